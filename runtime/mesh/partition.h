/* Shares a box's elements among the ranks by recursive bisection, each time across the longest side. A cut
 * may have one step in it, so that no two ranks differ by more than an element, for any number of them. A
 * share is convex: it has at most one run of each row. */
#ifndef RUNTIME_MESH_PARTITION_H
#define RUNTIME_MESH_PARTITION_H

#include <dpsbp.h>

/* Elements go to the lower ranks if their index along the direction, and then their number, is below the
 * key's. */
typedef struct {
  int32_t direction;
  int64_t key;
} Cut;

typedef struct {
  int32_t elements[3], ranks;
  Cut *cuts; /* [k]: between rank k - 1 and rank k */
  int32_t owned;
  int32_t *numbers; /* of one rank's elements, ascending */
} Partition;

/* Destroy it even after a failure. */
DpsbpStatus partition_create(Partition *partition, const int32_t elements[3], int32_t ranks, int32_t rank);
void partition_destroy(Partition *partition);

int32_t partition_owner(const Partition *partition, int32_t number);

/* An element's position among `numbers`, or -1. */
int32_t partition_find(const Partition *partition, int32_t number);

#endif
