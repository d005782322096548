#define _DEFAULT_SOURCE /* NOLINT: for madvise */
#include "runtime/mesh/layout.h"

#include "common/error.h"
#include "runtime/mesh/packs.h"
#include "runtime/mesh/tiles.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static int32_t element_in_slot(const Layout *layout, int32_t slot) {
  return slot < layout->mesh->owned ? slot : layout->mesh->owned - 1;
}

static bool faces_by_chunks(const Layout *layout, int32_t side) {
  return layout->kind != LAYOUT_PACKS && side >= SOUTH;
}

int32_t layout_face_nodes(const Layout *layout, int32_t side) {
  return faces_by_chunks(layout, side) ? layout->chunks * layout->lanes : layout->mesh->nodes[1 - side / 2];
}

ptrdiff_t layout_facing(const Layout *layout, int32_t element, int32_t side, int32_t k) {
  const Face face = layout->faces[element][side];
  const int32_t run = faces_by_chunks(layout, side) ? layout->lanes : 1;
  return face.offset + k / run * face.stride + k % run;
}

/* The halo grows at its end. Faces that take one lane share their cells. */
typedef struct {
  ptrdiff_t end, shared;
  int32_t lanes_taken;
} HaloSpace;

static Face reserve_halo(const Layout *layout, int32_t side, HaloSpace *space) {
  const ptrdiff_t cell = (ptrdiff_t)layout->cell, start = space->end;
  if (faces_by_chunks(layout, side)) {
    space->end += layout->chunks * cell;
    return (Face){start, cell};
  }
  if (space->lanes_taken % layout->lanes == 0) {
    space->shared = start;
    space->end += layout->mesh->nodes[1] * cell;
  }
  return (Face){space->shared + space->lanes_taken++ % layout->lanes, cell};
}

/* Returns where the halo ends. */
static size_t connect_faces(Layout *layout) {
  const Mesh *mesh = layout->mesh;
  HaloSpace space = {.end = (ptrdiff_t)layout->mesh_size};
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t side = 0; side < 2 * mesh->dimensions; side++) {
      const int32_t other = mesh_neighbour(mesh, mesh->first + e, side) - mesh->first;
      if (other < 0 || other >= mesh->owned)
        layout->faces[e][side] = reserve_halo(layout, side, &space);
      else
        layout->faces[e][side] = (Face){layout_offset(layout, mesh_face_place(mesh, other, side ^ 1, 0)),
                                        (side < SOUTH ? layout->chunks : 1) * (ptrdiff_t)layout->cell};
    }
  for (int32_t slot = mesh->owned; slot < layout->slots; slot++)
    memcpy(layout->faces[slot], layout->faces[mesh->owned - 1], sizeof *layout->faces);
  return (size_t)space.end;
}

static bool is_remote(const Layout *layout, int32_t slot, int32_t side) {
  return layout->faces[slot][side].offset >= (ptrdiff_t)layout->mesh_size;
}

static bool needs_halo(const Layout *layout, int32_t task) {
  for (int32_t side = 0; side < SIDES; side++) {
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
  layout->tasks = calloc((size_t)layout->task_count, sizeof *layout->tasks);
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
  layout->chunks = packed ? mesh->nodes[0] : (mesh->nodes[0] + lanes - 1) / lanes;
  layout->task_count = packed ? layout->packs : mesh->owned;
  layout->cell = (size_t)fields * (size_t)lanes;
  layout->mesh_size =
      (size_t)layout->task_count * (size_t)mesh->nodes[1] * (size_t)layout->chunks * layout->cell;

  layout->faces = calloc((size_t)layout->slots, sizeof *layout->faces);
  if (!layout->faces) return OUT_OF_MEMORY();
  layout->size = layout->speeds = connect_faces(layout);
  if (packed) TRY(packs_link(layout));
  if (kind == LAYOUT_TILES) {
    TRY(tiles_create(layout));
    layout->size += (size_t)layout->task_count * (size_t)speeds * (size_t)lanes;
  }
  TRY(order_tasks(layout));
  /* A tile depends on its whole element, and on those around it: too far for a lag to be of use. */
  layout->lag = layout->task_count;
  return packed ? packs_find_lag(layout) : DPSBP_OK;
}

void layout_destroy(Layout *layout) {
  tiles_destroy(layout);
  free(layout->faces);
  free(layout->links);
  free(layout->tasks);
}

double *layout_allocate(const Layout *layout) {
  const size_t huge_page = (size_t)2 << 20, bytes = layout->size * sizeof(double);
  void *array = NULL;
  if (posix_memalign(&array, bytes >= huge_page ? huge_page : 64, bytes) != 0) return NULL;
#ifdef MADV_HUGEPAGE
  if (bytes >= huge_page) madvise(array, bytes, MADV_HUGEPAGE);
#endif
  return memset(array, 0, bytes);
}

static void copy_node(const Layout *layout, double *array, Place to, Place from) {
  double *target = array + layout_offset(layout, to);
  const double *source = array + layout_offset(layout, from);
  for (size_t k = 0; k < layout->cell; k += (size_t)layout->lanes) target[k] = source[k];
}

void layout_fill_lanes(const Layout *layout, double *array) {
  const int32_t *nodes = layout->mesh->nodes;
  const int32_t width = layout->kind == LAYOUT_PACKS ? nodes[0] : layout->chunks * layout->lanes;
  for (int32_t slot = 0; slot < layout->slots; slot++) {
    const int32_t e = element_in_slot(layout, slot);
    for (int32_t j = 0; j < nodes[1]; j++)
      for (int32_t i = e == slot ? nodes[0] : 0; i < width; i++)
        copy_node(layout, array, (Place){slot, i, j}, (Place){e, i < nodes[0] ? i : nodes[0] - 1, j});
  }
}

static void reorder(const Layout *layout, const double *from, double *to, bool into_layout) {
  const Mesh *mesh = layout->mesh;
  const size_t nodes = (size_t)mesh->owned * mesh_element_nodes(mesh);
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t j = 0; j < mesh->nodes[1]; j++) {
      const size_t row = mesh_node_at(mesh, (Place){e, 0, j});
      for (int32_t i = 0; i < mesh->nodes[0]; i++) {
        size_t node = row + (size_t)i, offset = (size_t)layout_offset(layout, (Place){e, i, j});
        for (int32_t c = 0; c < layout->fields; c++, node += nodes, offset += (size_t)layout->lanes)
          to[into_layout ? offset : node] = from[into_layout ? node : offset];
      }
    }
}

void layout_import(const Layout *layout, const double *state, double *array) {
  reorder(layout, state, array, true);
  layout_fill_lanes(layout, array);
}

void layout_export(const Layout *layout, const double *array, double *state) {
  reorder(layout, array, state, false);
}
