/* How a state lies in memory, and how the work on it is cut into tasks.
 *
 * An array is a sequence of cells, and a cell is one vector for each field. What the lanes hold differs:
 *
 *   packs (DG)   the same node of several elements. A task is a pack of elements, one to a lane.
 *   tiles (FD)   neighbouring nodes along x, a chunk of a row. A task is a box within an element.
 *   plain        there is one lane, and a task is an element.
 *
 * Lanes left over repeat the last element or node. They evolve with it, so kernels need no masks.
 * After the cells of the mesh come the halo, for the faces of other ranks, and each tile's largest
 * speeds. */
#ifndef RUNTIME_MESH_LAYOUT_H
#define RUNTIME_MESH_LAYOUT_H

#include "runtime/mesh/mesh.h"

typedef enum { LAYOUT_PACKS, LAYOUT_TILES, LAYOUT_PLAIN } LayoutKind;

/* The largest tile, in nodes: its rows of values have to stay in the nearest cache. In 3D, so have those of
 * several layers in the second. A tile starts at a multiple of MOST_LANES rows, and of TILE_LAYERS layers. */
enum { TILE_WIDTH = 72, TILE_HEIGHT = 128, SOLID_TILE_HEIGHT = 16, TILE_LAYERS = 8, MOST_LANES = 8 };

/* The nodes that face one side of an element, with a stride for each direction along that side. In tiles, a
 * stride along x leads from chunk to chunk. At a boundary they are the element's own, so that nothing jumps.
 */
typedef struct {
  FaceKind kind;
  ptrdiff_t offset, strides[MOST_DIMENSIONS - 1];
} Face;

/* The same for all lanes of a pack, if they find their nodes in at most two cells. */
typedef struct {
  ptrdiff_t offsets[2], strides[MOST_DIMENSIONS - 1]; /* the strides are 0 if there are more */
  uint8_t lanes[MOST_LANES];                          /* counted through both cells */
  bool straight;                                      /* lane for lane, from the first cell */
} Link;

typedef struct {
  int32_t element;
  Span layers, rows, chunks; /* along z, y and x */
} Tile;

/* The rows of D and Ds for a chunk that reaches into a closure: a vector for each column. */
typedef struct {
  Span columns;
  double *entries; /* [column][D, Ds][lane] */
} EdgeChunk;

/* A node on a boundary. One in a corner is listed for each of its sides. */
typedef struct {
  Place place;
  int32_t side;
  bool repeat; /* it is in a lane left over, and the place is that of the node it repeats */
  ptrdiff_t offset;
} BorderNode;

typedef struct {
  const Mesh *mesh;
  LayoutKind kind;
  int32_t lanes, fields;
  int32_t packs, group; /* see packs.h */
  int32_t rows, chunks; /* the lines along x of an element, and the cells in one */
  ptrdiff_t *columns;   /* [nodes along x]: a node's offset from the first of its row */

  size_t cell;                    /* in doubles, as are the next */
  size_t mesh_size, speeds, size; /* the mesh ends, the tiles' speeds start, the array ends */

  int32_t slots;        /* this rank's elements, and the repeats that fill the last lanes */
  Face (*faces)[SIDES]; /* [slots] */
  Link (*links)[SIDES]; /* [packs] */

  int32_t task_count, inner_tasks; /* the inner ones come first, and need nothing from other ranks */
  int32_t *tasks;                  /* with one more at the end, for kernels that look ahead */
  int32_t lag; /* an inner task is at most this far, in that list, from its neighbours or else from an end */

  int32_t border_count;
  BorderNode *borders;       /* in the order of the tasks, and in each by offset */
  ptrdiff_t *border_offsets; /* the same, for kernels */
  Span *task_borders;        /* [task], or NULL if this rank has no boundary */

  Tile *tiles;
  int32_t element_tiles;
  Span inner_chunks;                /* those with the interior stencil in every lane */
  EdgeChunk *edges;                 /* the others, in order */
  double side_lanes[2][MOST_LANES]; /* 1 where the first chunk holds the west node, and the last the east */
  double *entries;                  /* beyond one dimension, line_tabulate() with this pitch */
  size_t pitch;
} Layout;

/* Zeroed and aligned; NULL without memory. */
double *layout_allocate(const Layout *layout);

/* Hands a large array's pages back to the system until they are next used. Gives how many of its first bytes
 * that has zeroed. */
size_t layout_release(const Layout *layout, double *array);

/* Of the group that starts at this pack; the last may be short. */
static inline int32_t layout_group_size(const Layout *layout, int32_t first) {
  return layout->packs - first < layout->group ? layout->packs - first : layout->group;
}

/* Of a node's first field; the others follow `lanes` apart. The place may be in a lane left over. */
ptrdiff_t layout_offset(const Layout *layout, Place place);

/* Whole cells: `rows` runs of `count`, in layers of `height`. */
typedef struct {
  ptrdiff_t offset, pitch, layer_pitch;
  int32_t count, rows, height;
} Cells;

static inline ptrdiff_t cells_row(Cells cells, int32_t row) {
  return cells.offset + row % cells.height * cells.pitch + row / cells.height * cells.layer_pitch;
}

static inline Cells layout_task_cells(const Layout *layout, int32_t task) {
  const ptrdiff_t cell = (ptrdiff_t)layout->cell, pitch = layout->chunks * cell,
                  layer_pitch = layout->mesh->nodes[1] * pitch;
  if (layout->kind != LAYOUT_TILES)
    return (Cells){(ptrdiff_t)task * layout->rows * pitch, 0, 0, layout->rows * layout->chunks, 1, 1};
  const Tile *tile = &layout->tiles[task];
  return (Cells){((ptrdiff_t)tile->element * layout->rows + tile->rows.first) * pitch +
                     tile->layers.first * layer_pitch + tile->chunks.first * cell,
                 pitch,
                 layer_pitch,
                 span_length(tile->chunks),
                 span_length(tile->rows) * span_length(tile->layers),
                 span_length(tile->rows)};
}

static inline Span layout_task_borders(const Layout *layout, int32_t task) {
  return layout->task_borders ? layout->task_borders[task] : (Span){0};
}

/* The number of one of a task's border nodes, or -1 if another task has it. */
int32_t layout_find_border(const Layout *layout, int32_t task, ptrdiff_t offset, int32_t side);

/* Whether the nodes on a side lie in whole cells. */
static inline bool layout_faces_by_chunks(const Layout *layout, int32_t side) {
  return layout->kind != LAYOUT_PACKS && side / 2 > 0;
}

/* The nodes on a side, with those in lanes left over; the offset of the k-th, and of the one that faces it.
 */
int32_t layout_face_nodes(const Layout *layout, int32_t side);
ptrdiff_t layout_face_offset(const Layout *layout, int32_t element, int32_t side, int32_t k);
ptrdiff_t layout_facing(const Layout *layout, int32_t element, int32_t side, int32_t k);

/* The offset of the node that faces one on a side of its element. */
ptrdiff_t layout_facing_place(const Layout *layout, Place place, int32_t side);

/* Between an array and a state in the order of the public interface, or one of its grid functions. */
void layout_export_field(const Layout *layout, const double *array, int32_t field, double *values);
void layout_import_field(const Layout *layout, const double *values, int32_t field, double *array);
void layout_import(const Layout *layout, const double *state, double *array);
void layout_export(const Layout *layout, const double *array, double *state);

/* Brings the lanes left over in line with the nodes that they repeat. */
void layout_fill_lanes(const Layout *layout, double *array);

#endif
