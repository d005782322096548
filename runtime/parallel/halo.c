#include "runtime/parallel/halo.h"

#include "common/error.h"

#ifdef DPSBP_MPI
#include <mpi.h>
#include <stdlib.h>

/* One way of the exchange: the nodes in the order of the messages, and their fields. */
typedef struct {
  size_t nodes;
  ptrdiff_t *offsets;
  double *buffer;
} Traffic;

struct Halo {
  const Layout *layout;
  Traffic sent, received;
  int request_count;
  MPI_Request *requests;
};

/* A side of an element that faces another rank. Both ranks sort by the receiver's element and side. */
typedef struct {
  int32_t rank, element, side;
  int64_t key;
} Frontier;

static int compare_frontiers(const void *left, const void *right) {
  const Frontier *a = left, *b = right;
  return a->rank != b->rank ? a->rank - b->rank : (a->key > b->key) - (a->key < b->key);
}

/* Counts them, and lists them too if there is a list. */
static size_t find_frontiers(const Mesh *mesh, bool sending, Frontier *frontiers) {
  size_t count = 0;
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t side = 0; side < 2 * mesh->dimensions; side++) {
      const Neighbour neighbour = mesh_neighbour(mesh, e, side);
      if (neighbour.kind != FACE_RANK) continue;
      const int32_t own = mesh_element_number(mesh, e), other = neighbour.element;
      const int64_t key = sending ? (int64_t)other * SIDES + (side ^ 1) : (int64_t)own * SIDES + side;
      if (frontiers) frontiers[count] = (Frontier){partition_owner(&mesh->partition, other), e, side, key};
      count++;
    }
  if (frontiers) qsort(frontiers, count, sizeof *frontiers, compare_frontiers);
  return count;
}

static DpsbpStatus plan_traffic(Halo *halo, bool sending, Frontier *frontiers) {
  const Layout *layout = halo->layout;
  Traffic *traffic = sending ? &halo->sent : &halo->received;
  const size_t count = find_frontiers(layout->mesh, sending, frontiers), fields = (size_t)layout->fields;
  for (size_t b = 0; b < count; b++) traffic->nodes += (size_t)layout_face_nodes(layout, frontiers[b].side);
  traffic->offsets = calloc(traffic->nodes + 1, sizeof *traffic->offsets);
  traffic->buffer = calloc(traffic->nodes * fields + 1, sizeof *traffic->buffer);
  if (!traffic->offsets || !traffic->buffer) return OUT_OF_MEMORY();

  for (size_t b = 0, node = 0, start = 0; b < count; b++) {
    const Frontier at = frontiers[b];
    for (int32_t k = 0; k < layout_face_nodes(layout, at.side); k++)
      traffic->offsets[node++] = sending ? layout_face_offset(layout, at.element, at.side, k)
                                         : layout_facing(layout, at.element, at.side, k);
    if (b + 1 < count && frontiers[b + 1].rank == at.rank) continue;
    double *message = traffic->buffer + start * fields;
    const int length = (int)((node - start) * fields);
    MPI_Request *request = &halo->requests[halo->request_count++];
    if (sending)
      MPI_Send_init(message, length, MPI_DOUBLE, at.rank, 0, MPI_COMM_WORLD, request);
    else
      MPI_Recv_init(message, length, MPI_DOUBLE, at.rank, 0, MPI_COMM_WORLD, request);
    start = node;
  }
  return DPSBP_OK;
}

DpsbpStatus halo_create(const Layout *layout, Halo **halo) {
  *halo = NULL;
  const size_t count = find_frontiers(layout->mesh, false, NULL);
  if (count == 0) return DPSBP_OK;
  Halo *made = *halo = calloc(1, sizeof *made);
  if (!made) return OUT_OF_MEMORY();
  made->layout = layout;
  made->requests = calloc(2 * count, sizeof(MPI_Request));
  Frontier *frontiers = calloc(count, sizeof *frontiers);
  DpsbpStatus status = frontiers && made->requests ? plan_traffic(made, false, frontiers) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) status = plan_traffic(made, true, frontiers);
  free(frontiers);
  return status;
}

void halo_destroy(Halo *halo) {
  if (!halo) return;
  for (int k = 0; k < halo->request_count; k++) MPI_Request_free(&halo->requests[k]);
  free(halo->requests);
  free(halo->sent.offsets);
  free(halo->sent.buffer);
  free(halo->received.offsets);
  free(halo->received.buffer);
  free(halo);
}

size_t halo_bytes(const Halo *halo) {
  return halo ? halo->sent.nodes * (size_t)halo->layout->fields * sizeof(double) : 0;
}

int32_t halo_neighbours(const Halo *halo) { return halo ? halo->request_count / 2 : 0; }

void halo_begin(Halo *halo, const double *array) {
  if (!halo) return;
  const ptrdiff_t cell = (ptrdiff_t)halo->layout->cell, lanes = halo->layout->lanes;
  double *value = halo->sent.buffer;
  for (size_t node = 0; node < halo->sent.nodes; node++)
    for (ptrdiff_t k = 0; k < cell; k += lanes) *value++ = array[halo->sent.offsets[node] + k];
  MPI_Startall(halo->request_count, halo->requests);
}

void halo_end(Halo *halo, double *array) {
  if (!halo) return;
  MPI_Waitall(halo->request_count, halo->requests, MPI_STATUSES_IGNORE);
  const ptrdiff_t cell = (ptrdiff_t)halo->layout->cell, lanes = halo->layout->lanes;
  const double *value = halo->received.buffer;
  for (size_t node = 0; node < halo->received.nodes; node++)
    for (ptrdiff_t k = 0; k < cell; k += lanes) array[halo->received.offsets[node] + k] = *value++;
}

#else

DpsbpStatus halo_create(const Layout *layout, Halo **halo) {
  (void)layout;
  *halo = NULL;
  return DPSBP_OK;
}

void halo_destroy(Halo *halo) { (void)halo; }
size_t halo_bytes(const Halo *halo) { return (void)halo, 0; }
int32_t halo_neighbours(const Halo *halo) { return (void)halo, 0; }
void halo_begin(Halo *halo, const double *array) { (void)halo, (void)array; }
void halo_end(Halo *halo, double *array) { (void)halo, (void)array; }

#endif
