#include "runtime/mesh/arrange.h"

#include "common/error.h"
#include "runtime/mesh/borders.h"
#include "runtime/mesh/packs.h"
#include "runtime/mesh/tiles.h"

#include <stdlib.h>
#include <string.h>

/* The halo grows at its end. Faces that take one lane share their cells. */
typedef struct {
  ptrdiff_t end, shared;
  int32_t lanes_taken;
} HaloSpace;

static Face reserve_halo(const Layout *layout, int32_t side, HaloSpace *space) {
  const int32_t *nodes = layout->mesh->nodes;
  const bool chunked = layout_faces_by_chunks(layout, side);
  const ptrdiff_t cell = (ptrdiff_t)layout->cell, start = space->end;
  const ptrdiff_t line = (chunked ? layout->chunks : nodes[mesh_along_side(side, 0)]) * cell;
  if (chunked || space->lanes_taken % layout->lanes == 0)
    space->end += nodes[mesh_along_side(side, 1)] * line;
  if (chunked) return (Face){FACE_RANK, start, {cell, line}};
  if (space->lanes_taken % layout->lanes == 0) space->shared = start;
  return (Face){FACE_RANK, space->shared + space->lanes_taken++ % layout->lanes, {cell, line}};
}

static Face face_within(const Layout *layout, Neighbour other, int32_t side) {
  const ptrdiff_t cell = (ptrdiff_t)layout->cell, row = layout->chunks * cell;
  const ptrdiff_t strides[MOST_DIMENSIONS] = {cell, row, layout->mesh->nodes[1] * row};
  return (Face){other.kind,
                layout_face_offset(layout, other.element, other.kind == FACE_BOUNDARY ? side : side ^ 1, 0),
                {strides[mesh_along_side(side, 0)], strides[mesh_along_side(side, 1)]}};
}

/* Returns where the halo ends. */
static size_t connect_faces(Layout *layout) {
  const Mesh *mesh = layout->mesh;
  HaloSpace space = {.end = (ptrdiff_t)layout->mesh_size};
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t side = 0; side < 2 * mesh->dimensions; side++) {
      const Neighbour other = mesh_neighbour(mesh, e, side);
      layout->faces[e][side] =
          other.kind == FACE_RANK ? reserve_halo(layout, side, &space) : face_within(layout, other, side);
    }
  for (int32_t slot = mesh->owned; slot < layout->slots; slot++)
    memcpy(layout->faces[slot], layout->faces[mesh->owned - 1], sizeof *layout->faces);
  return (size_t)space.end;
}

static bool is_remote(const Layout *layout, int32_t slot, int32_t side) {
  return layout->faces[slot][side].kind == FACE_RANK;
}

static bool needs_halo(const Layout *layout, int32_t task) {
  for (int32_t side = 0; side < 2 * layout->mesh->dimensions; side++) {
    if (layout->kind == LAYOUT_TILES) {
      const Tile *tile = &layout->tiles[task];
      if (tile_touches(layout, tile, side) && is_remote(layout, tile->element, side)) return true;
    } else {
      for (int32_t l = 0; l < layout->lanes; l++)
        if (is_remote(layout, layout->kind == LAYOUT_PACKS ? pack_slot(layout, task, l) : task, side))
          return true;
    }
  }
  return false;
}

static DpsbpStatus order_tasks(Layout *layout) {
  layout->tasks = calloc((size_t)layout->task_count + 1, sizeof *layout->tasks);
  if (!layout->tasks) return OUT_OF_MEMORY();
  int32_t count = 0;
  for (int32_t task = 0; task < layout->task_count; task++)
    if (!needs_halo(layout, task)) layout->tasks[count++] = task;
  layout->inner_tasks = count;
  for (int32_t task = 0; task < layout->task_count; task++)
    if (needs_halo(layout, task)) layout->tasks[count++] = task;
  return DPSBP_OK;
}

DpsbpStatus layout_create(Layout *layout, const Mesh *mesh, LayoutKind kind, int32_t lanes, int32_t fields,
                          int32_t speeds) {
  const bool packed = kind == LAYOUT_PACKS;
  *layout = (Layout){.mesh = mesh, .kind = kind, .lanes = lanes, .fields = fields};
  layout->packs = packed ? (mesh->owned + lanes - 1) / lanes : 0;
  layout->group = packed ? packs_group(mesh, lanes) : 1;
  layout->slots = packed ? layout->packs * lanes : mesh->owned;
  layout->rows = mesh->nodes[1] * mesh->nodes[2];
  layout->chunks = packed ? mesh->nodes[0] : (mesh->nodes[0] + lanes - 1) / lanes;
  layout->task_count = packed ? layout->packs : mesh->owned;
  layout->cell = (size_t)fields * (size_t)lanes;
  layout->mesh_size =
      (size_t)layout->task_count * (size_t)layout->rows * (size_t)layout->chunks * layout->cell;

  layout->faces = calloc((size_t)layout->slots, sizeof *layout->faces);
  layout->columns = calloc((size_t)mesh->nodes[0], sizeof *layout->columns);
  if (!layout->faces || !layout->columns) return OUT_OF_MEMORY();
  for (int32_t i = 0; i < mesh->nodes[0]; i++) layout->columns[i] = layout_offset(layout, (Place){0, {i}});
  layout->size = layout->speeds = connect_faces(layout);
  if (packed) TRY(packs_link(layout));
  if (kind == LAYOUT_TILES) {
    TRY(tiles_create(layout));
    layout->size += (size_t)layout->task_count * (size_t)speeds * (size_t)lanes;
  }
  TRY(order_tasks(layout));
  TRY(borders_list(layout));
  /* A tile depends on its whole element, and on those around it: too far for a lag to be of use. */
  layout->lag = layout->task_count;
  return packed ? packs_find_lag(layout) : DPSBP_OK;
}

void layout_destroy(Layout *layout) {
  tiles_destroy(layout);
  free(layout->columns);
  free(layout->faces);
  free(layout->links);
  free(layout->tasks);
  free(layout->borders), free(layout->border_offsets), free(layout->task_borders);
}
