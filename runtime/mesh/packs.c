#include "runtime/mesh/packs.h"

#include "common/error.h"

#include <stdlib.h>

int32_t packs_group(const Mesh *mesh, int32_t lanes) {
  int32_t group = mesh->elements[0];
  if (mesh->dimensions == 1) return (mesh->owned + lanes - 1) / lanes;
  for (; lanes % 2 == 0 && group % 2 == 0; lanes /= 2) group /= 2;
  return group;
}

static Link link_of(const Layout *layout, int32_t pack, int32_t side) {
  Link link = {.straight = true};
  int32_t cells = 0;
  for (int32_t l = 0; l < layout->lanes; l++) {
    const Face face = layout->faces[pack_slot(layout, pack, l)][side];
    const int32_t lane = (int32_t)(face.offset % layout->lanes);
    int32_t which = 0;
    while (which < cells && link.offsets[which] != face.offset - lane) which++;
    if (which == 2 || (l > 0 && face.stride != link.stride)) return (Link){.stride = 0};
    cells += which == cells;
    link.offsets[which] = face.offset - lane, link.stride = face.stride;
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
    for (int32_t side = 0; side < 2 * layout->mesh->dimensions; side++) layout->links[pack][side] = link_of(layout, pack, side);
  return DPSBP_OK;
}
