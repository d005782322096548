#include "runtime/parallel/shared_file.h"

#include "runtime/parallel/ranks.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* To MPI-IO, what precedes a colon is the kind of file system. */
bool shared_file_find(Path *path) {
  if (ranks_count() == 1) return false;
  ranks_broadcast(path, sizeof *path);
  return ranks_max(strchr(path->text, ':') || access(path->text, R_OK | W_OK) != 0) == 0;
}

#ifdef DPSBP_MPI
#include <mpi.h>

/* Gives their size, or -1 if MPI cannot have them. */
static int describe(const Extent *extents, size_t count, MPI_Datatype *type) {
  int *lengths = calloc(count + 1, sizeof *lengths);
  MPI_Aint *starts = calloc(count + 1, sizeof *starts);
  int64_t size = 0;
  for (size_t k = 0; lengths && starts && k < count; size += extents[k++].length)
    starts[k] = extents[k].start, lengths[k] = (int)extents[k].length;
  const bool ready = lengths && starts && size <= INT32_MAX;
  MPI_Type_create_hindexed(ready ? (int)count : 0, lengths, starts, MPI_BYTE, type);
  MPI_Type_commit(type);
  free(lengths), free(starts);
  return ready ? (int)size : -1;
}

static bool everywhere(bool here) { return ranks_max(!here) == 0; }

bool shared_file_write(const Path *path, const Extent *extents, size_t count, const void *bytes) {
  MPI_Datatype type;
  MPI_File file = MPI_FILE_NULL;
  MPI_Status status;
  const int size = describe(extents, count, &type);
  const bool opened =
      everywhere(size >= 0) && everywhere(MPI_File_open(MPI_COMM_WORLD, path->text, MPI_MODE_WRONLY,
                                                        MPI_INFO_NULL, &file) == MPI_SUCCESS);
  bool written =
      opened &&
      everywhere(MPI_File_set_view(file, 0, MPI_BYTE, type, "native", MPI_INFO_NULL) == MPI_SUCCESS) &&
      everywhere(MPI_File_write_all(file, bytes, size, MPI_BYTE, &status) == MPI_SUCCESS) &&
      MPI_File_sync(file) == MPI_SUCCESS;
  if (opened) written &= MPI_File_close(&file) == MPI_SUCCESS;
  MPI_Type_free(&type);
  return everywhere(written);
}

#else

bool shared_file_write(const Path *path, const Extent *extents, size_t count, const void *bytes) {
  return (void)path, (void)extents, (void)count, (void)bytes, false;
}

#endif
