/* Deals DG elements into the lanes of packs. A group of packs takes a run of elements, about a row, and each
 * lane takes an equal stretch of that run. A pack's neighbours are then near in memory, mostly in the same
 * lanes, and threads share only the rows at which their packs meet. */
#ifndef RUNTIME_MESH_PACKS_H
#define RUNTIME_MESH_PACKS_H

#include "runtime/mesh/layout.h"

/* The fewest packs that hold whole rows if those are few, and otherwise about one row's. */
int32_t packs_group(const Mesh *mesh, int32_t lanes);

/* Makes the links from the faces. */
DpsbpStatus packs_link(Layout *layout);

/* Sets the lag, once the tasks are in order. */
DpsbpStatus packs_find_lag(Layout *layout);

/* The element in a lane, or the slot of a repeat. */
static inline int32_t pack_slot(const Layout *layout, int32_t pack, int32_t lane) {
  const int32_t first = pack - pack % layout->group;
  return first * layout->lanes + lane * layout_group_size(layout, first) + (pack - first);
}

#endif
