/* Stands in for MPI, so that one process can play one rank of many: RANK of OMPI_COMM_WORLD_SIZE. It gets
 * back each message that it sends, and the others have nothing to add to a reduction. */
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MESSAGES = 64 };

/* Sends are listed in the order of their receives. */
static struct {
  const void *sent;
  void *received;
  size_t bytes;
} messages[MOST_MESSAGES];
static int sends, receives;

static int from_environment(const char *name, int *value) {
  const char *text = getenv(name);
  *value = text ? (int)strtol(text, NULL, 10) : 0;
  return MPI_SUCCESS;
}

#pragma GCC diagnostic ignored "-Wunused-parameter"

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
  return *provided = required, MPI_SUCCESS;
}
int MPI_Comm_rank(MPI_Comm comm, int *rank) { return from_environment("RANK", rank); }
int MPI_Comm_size(MPI_Comm comm, int *size) { return from_environment("OMPI_COMM_WORLD_SIZE", size); }
int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
  return MPI_SUCCESS;
}
int MPI_Allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf, int recvcount,
                  MPI_Datatype recvtype, MPI_Comm comm) {
  return MPI_SUCCESS;
}
int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm) { return MPI_SUCCESS; }
int MPI_Request_free(MPI_Request *request) { return MPI_SUCCESS; }
int MPI_Startall(int count, MPI_Request array_of_requests[]) { return MPI_SUCCESS; }

int MPI_Recv_init(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
                  MPI_Request *request) {
  if (receives == MOST_MESSAGES) abort();
  messages[receives].received = buf, messages[receives++].bytes = (size_t)count * sizeof(double);
  return MPI_SUCCESS;
}

int MPI_Send_init(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
                  MPI_Request *request) {
  messages[sends++].sent = buf;
  return MPI_SUCCESS;
}

int MPI_Waitall(int count, MPI_Request array_of_requests[], MPI_Status *array_of_statuses) {
  for (int k = 0; k < sends; k++) memcpy(messages[k].received, messages[k].sent, messages[k].bytes);
  return MPI_SUCCESS;
}
