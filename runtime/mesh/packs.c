#include "runtime/mesh/packs.h"

#include "common/error.h"

#include <stdlib.h>
#include <string.h>

/* A kernel is called for a lag of packs at a time, which has to be worth the call. */
enum { LEAST_LAG_CELLS = 256 };

/* The lag is about a group, and several lags have to stay in the cache. */
enum { LARGEST_WHOLE_GROUP = 16 };

int32_t packs_group(const Mesh *mesh, int32_t lanes) {
  const int32_t row = span_length(mesh->levels[mesh->owned / 2][0]);
  int32_t group = row;
  if (mesh->dimensions == 1) return (mesh->owned + lanes - 1) / lanes;
  for (int32_t left = lanes; left % 2 == 0 && group % 2 == 0; left /= 2) group /= 2;
  return group <= LARGEST_WHOLE_GROUP ? group : row / lanes;
}

static Link link_of(const Layout *layout, int32_t pack, int32_t side) {
  Link link = {.straight = true};
  int32_t cells = 0;
  for (int32_t l = 0; l < layout->lanes; l++) {
    const Face face = layout->faces[pack_slot(layout, pack, l)][side];
    const int32_t lane = (int32_t)(face.offset % layout->lanes);
    int32_t which = 0;
    while (which < cells && link.offsets[which] != face.offset - lane) which++;
    if (which == 2 || (l > 0 && memcmp(face.strides, link.strides, sizeof link.strides) != 0))
      return (Link){0};
    cells += which == cells;
    link.offsets[which] = face.offset - lane;
    memcpy(link.strides, face.strides, sizeof link.strides);
    link.lanes[l] = (uint8_t)(which * layout->lanes + lane);
    link.straight &= link.lanes[l] == l;
  }
  if (cells == 1) link.offsets[1] = link.offsets[0];
  return link;
}

DpsbpStatus packs_link(Layout *layout) {
  layout->links = calloc((size_t)layout->packs, sizeof *layout->links);
  if (!layout->links) return OUT_OF_MEMORY();
  for (int32_t pack = 0; pack < layout->packs; pack++)
    for (int32_t side = 0; side < 2 * layout->mesh->dimensions; side++)
      layout->links[pack][side] = link_of(layout, pack, side);
  return DPSBP_OK;
}

static int32_t smaller(int32_t a, int32_t b) { return a < b ? a : b; }

DpsbpStatus packs_find_lag(Layout *layout) {
  const int32_t inner = layout->inner_tasks, pack_nodes = (int32_t)mesh_element_nodes(layout->mesh);
  int32_t *position = calloc((size_t)layout->packs, sizeof *position);
  if (!position) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < layout->packs; k++) position[layout->tasks[k]] = k;
  layout->lag = 1 + LEAST_LAG_CELLS / pack_nodes;
  for (int32_t k = 0; k < inner; k++)
    for (int32_t l = 0; l < layout->lanes; l++)
      for (int32_t side = 0; side < 2 * layout->mesh->dimensions; side++) {
        const Face face = layout->faces[pack_slot(layout, layout->tasks[k], l)][side];
        const int32_t other = position[(size_t)face.offset / layout->cell / (size_t)pack_nodes];
        const int32_t distance = smaller(other < inner ? abs(other - k) : inner, smaller(k + 1, inner - k));
        if (distance > layout->lag) layout->lag = distance;
      }
  free(position);
  return DPSBP_OK;
}
