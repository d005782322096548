#include "runtime/mesh/borders.h"

#include "common/error.h"
#include "runtime/mesh/packs.h"
#include "runtime/mesh/tiles.h"

#include <stdlib.h>

static bool span_has(Span span, int32_t i) { return i >= span.first && i < span.end; }

static void add_node(Layout *layout, int32_t side, Place place) {
  const Mesh *mesh = layout->mesh;
  if (layout->borders) {
    BorderNode node = {place, side, .offset = layout_offset(layout, place)};
    if (place.element >= mesh->owned) node.place.element = mesh->owned - 1, node.repeat = true;
    if (place.at[0] >= mesh->nodes[0]) node.place.at[0] = mesh->nodes[0] - 1, node.repeat = true;
    layout->borders[layout->border_count] = node;
  }
  layout->border_count++;
}

/* The part of a slot's side that belongs to the task. Lanes left over go with the last node along x. */
static void add_side(Layout *layout, int32_t task, int32_t slot, int32_t side) {
  const Mesh *mesh = layout->mesh;
  const Tile *tile = layout->kind == LAYOUT_TILES ? &layout->tiles[task] : NULL;
  const int32_t n = mesh->nodes[0], width = tile ? layout->chunks * layout->lanes : n;
  if (layout->faces[slot][side].kind != FACE_BOUNDARY || (tile && !tile_touches(layout, tile, side))) return;
  for (int32_t k = 0; k < (int32_t)mesh_element_nodes(mesh) / n; k++) {
    Place place = mesh_face_place(mesh, slot, side, k);
    if (tile && !(span_has(tile->chunks, place.at[0] / layout->lanes) && span_has(tile->rows, place.at[1]) &&
                  span_has(tile->layers, place.at[2])))
      continue;
    for (const int32_t end = place.at[0] == n - 1 ? width : place.at[0] + 1; place.at[0] < end; place.at[0]++)
      add_node(layout, side, place);
  }
}

static int compare_nodes(const void *left, const void *right) {
  const BorderNode *a = left, *b = right;
  return a->offset != b->offset ? (a->offset > b->offset ? 1 : -1) : a->side - b->side;
}

/* Counts them, and lists them too if there is room. */
static void add_all(Layout *layout) {
  layout->border_count = 0;
  for (int32_t k = 0; k < layout->task_count; k++) {
    const int32_t task = layout->tasks[k], first = layout->border_count;
    for (int32_t l = 0; l < (layout->kind == LAYOUT_PACKS ? layout->lanes : 1); l++)
      for (int32_t side = 0; side < 2 * layout->mesh->dimensions; side++)
        add_side(layout, task,
                 layout->kind == LAYOUT_PACKS   ? pack_slot(layout, task, l)
                 : layout->kind == LAYOUT_TILES ? layout->tiles[task].element
                                                : task,
                 side);
    if (!layout->borders) continue;
    layout->task_borders[task] = (Span){first, layout->border_count};
    qsort(layout->borders + first, (size_t)(layout->border_count - first), sizeof(BorderNode), compare_nodes);
  }
}

DpsbpStatus borders_list(Layout *layout) {
  add_all(layout);
  const size_t count = (size_t)layout->border_count;
  if (count == 0) return DPSBP_OK;
  layout->borders = calloc(count, sizeof *layout->borders);
  layout->border_offsets = calloc(count, sizeof *layout->border_offsets);
  layout->task_borders = calloc((size_t)layout->task_count, sizeof *layout->task_borders);
  if (!layout->borders || !layout->border_offsets || !layout->task_borders) return OUT_OF_MEMORY();
  add_all(layout);
  for (size_t k = 0; k < count; k++) layout->border_offsets[k] = layout->borders[k].offset;
  return DPSBP_OK;
}
