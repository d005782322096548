#define _DEFAULT_SOURCE /* NOLINT: for madvise */
#include "runtime/mesh/layout.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, LARGE_ARRAY = 8 * HUGE_PAGE };

size_t layout_release(const Layout *layout, double *array) {
  const size_t bytes = layout->size * sizeof *array / HUGE_PAGE * HUGE_PAGE;
  return array && bytes >= LARGE_ARRAY && madvise(array, bytes, MADV_DONTNEED) == 0 ? bytes : 0;
}

double *layout_allocate(const Layout *layout) {
  const size_t bytes = layout->size * sizeof(double);
  void *array = NULL;
  if (posix_memalign(&array, bytes >= HUGE_PAGE ? HUGE_PAGE : 64, bytes) != 0) return NULL;
  if (bytes >= HUGE_PAGE) madvise(array, bytes, MADV_HUGEPAGE);
  const size_t zeroed = layout_release(layout, array);
  memset((char *)array + zeroed, 0, bytes - zeroed);
  return array;
}

ptrdiff_t layout_offset(const Layout *layout, Place place) {
  const ptrdiff_t cell = (ptrdiff_t)layout->cell, row = place.at[2] * layout->mesh->nodes[1] + place.at[1];
  if (layout->kind != LAYOUT_PACKS)
    return (((ptrdiff_t)place.element * layout->rows + row) * layout->chunks + place.at[0] / layout->lanes) *
               cell +
           place.at[0] % layout->lanes;
  const int32_t first = place.element / (layout->group * layout->lanes) * layout->group;
  const int32_t size = layout_group_size(layout, first), within = place.element - first * layout->lanes;
  const ptrdiff_t pack = first + within % size;
  return ((pack * layout->rows + row) * layout->chunks + place.at[0]) * cell + within / size;
}

/* The nodes of a side's first direction. */
static int32_t face_width(const Layout *layout, int32_t side) {
  return layout_faces_by_chunks(layout, side) ? layout->chunks * layout->lanes
                                              : layout->mesh->nodes[mesh_along_side(side, 0)];
}

int32_t layout_face_nodes(const Layout *layout, int32_t side) {
  return face_width(layout, side) * layout->mesh->nodes[mesh_along_side(side, 1)];
}

static Place face_place(const Layout *layout, int32_t element, int32_t side, int32_t k) {
  Place place = mesh_face_place(layout->mesh, element, side, 0);
  place.at[mesh_along_side(side, 0)] = k % face_width(layout, side);
  place.at[mesh_along_side(side, 1)] = k / face_width(layout, side);
  return place;
}

ptrdiff_t layout_face_offset(const Layout *layout, int32_t element, int32_t side, int32_t k) {
  return layout_offset(layout, face_place(layout, element, side, k));
}

ptrdiff_t layout_facing_place(const Layout *layout, Place place, int32_t side) {
  const Face *face = &layout->faces[place.element][side];
  const int32_t run = layout_faces_by_chunks(layout, side) ? layout->lanes : 1;
  const int32_t i = place.at[mesh_along_side(side, 0)], j = place.at[mesh_along_side(side, 1)];
  return face->offset + i / run * face->strides[0] + i % run + j * face->strides[1];
}

ptrdiff_t layout_facing(const Layout *layout, int32_t element, int32_t side, int32_t k) {
  return layout_facing_place(layout, face_place(layout, element, side, k), side);
}

int32_t layout_find_border(const Layout *layout, int32_t task, ptrdiff_t offset, int32_t side) {
  Span left = layout_task_borders(layout, task);
  while (left.first < left.end) {
    const int32_t middle = left.first + span_length(left) / 2;
    const BorderNode *node = &layout->borders[middle];
    if (node->offset == offset && node->side == side) return middle;
    if (node->offset < offset || (node->offset == offset && node->side < side))
      left.first = middle + 1;
    else
      left.end = middle;
  }
  return -1;
}

void layout_fill_lanes(const Layout *layout, double *array) {
  const Mesh *mesh = layout->mesh;
  const int32_t n = mesh->nodes[0], width = layout->kind == LAYOUT_PACKS ? n : layout->chunks * layout->lanes;
  for (int32_t slot = width == n ? mesh->owned : 0; slot < layout->slots; slot++)
    for (int32_t row = 0; row < layout->rows; row++)
      for (int32_t i = slot < mesh->owned ? n : 0; i < width; i++) {
        Place to = mesh_row_place(mesh, slot, row), from = to;
        from.element = slot < mesh->owned ? slot : mesh->owned - 1;
        to.at[0] = i, from.at[0] = i < n ? i : n - 1;
        double *target = array + layout_offset(layout, to);
        const double *source = array + layout_offset(layout, from);
        for (size_t k = 0; k < layout->cell; k += (size_t)layout->lanes) target[k] = source[k];
      }
}

/* Between the first `fields` of an array and as many grid functions. */
static void reorder(const Layout *layout, int32_t fields, const double *from, double *to, bool into_layout) {
  const Mesh *mesh = layout->mesh;
  const size_t nodes = mesh_owned_nodes(mesh), n = (size_t)mesh->nodes[0];
  for (int32_t e = 0; e < mesh->owned; e++) {
    ptrdiff_t offset = layout_offset(layout, (Place){.element = e});
    for (int32_t row = 0; row < layout->rows; row++, offset += layout->chunks * (ptrdiff_t)layout->cell) {
      size_t node = mesh_node_at(mesh, mesh_row_place(mesh, e, row));
      for (ptrdiff_t c = 0, at = offset; c < fields; c++, node += nodes, at += layout->lanes) {
        for (size_t i = 0; into_layout && i < n; i++) to[at + layout->columns[i]] = from[node + i];
        for (size_t i = 0; !into_layout && i < n; i++) to[node + i] = from[at + layout->columns[i]];
      }
    }
  }
}

void layout_import(const Layout *layout, const double *state, double *array) {
  reorder(layout, layout->fields, state, array, true);
  layout_fill_lanes(layout, array);
}

void layout_import_field(const Layout *layout, const double *values, int32_t field, double *array) {
  reorder(layout, 1, values, array + (ptrdiff_t)field * layout->lanes, true);
  layout_fill_lanes(layout, array);
}

void layout_export(const Layout *layout, const double *array, double *state) {
  reorder(layout, layout->fields, array, state, false);
}

void layout_export_field(const Layout *layout, const double *array, int32_t field, double *values) {
  reorder(layout, 1, array + (ptrdiff_t)field * layout->lanes, values, false);
}
