/* From the elements of a stored mesh to this rank's nodes of another, by the stored elements' interpolation.
 */
#ifndef RUNTIME_DATA_TRANSFER_H
#define RUNTIME_DATA_TRANSFER_H

#include "runtime/mesh/mesh.h"

typedef struct {
  const double *axis; /* with both copies of interface nodes */
  int32_t elements, nodes;
  int32_t width; /* how many of an element's nodes give a value */
} StoredLine;

/* Along one direction. Start from zeros, and free it after a failure too. */
typedef struct {
  Span wanted, needed; /* the indices of this rank's nodes on the new axis, and of their sources on the old */
  int32_t width;
  int32_t *firsts; /* for each wanted node, the first of its sources */
  double *weights; /* and `width` weights */
} Transfer;

/* Fails if the stored line does not cover the mesh. */
DpsbpStatus transfer_plan(Transfer *transfer, const StoredLine *line, const Mesh *mesh, int32_t direction);
void transfer_free(Transfer *transfer);

/* `box` holds the needed nodes, x fastest. There is a transfer for each direction. */
void transfer_apply(const Transfer *transfers, const Mesh *mesh, const double *box, double *values);

#endif
