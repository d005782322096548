/* How a state lies in memory, and how the work on it is cut into tasks.
 *
 * An array is a sequence of cells, and a cell is one vector for each field. What the lanes hold differs:
 *
 *   packs (DG)   the same node of several elements. A task is a pack of elements, one to a lane.
 *   tiles (FD)   neighbouring nodes along x, a chunk of a row. A task is a rectangle within an element.
 *   plain        there is one lane, and a task is an element.
 *
 * Lanes left over repeat the last element or node. They evolve with it, so kernels need no masks.
 * After the cells of the mesh come the halo, for other ranks' faces, and each tile's largest speeds. */
#ifndef RUNTIME_MESH_LAYOUT_H
#define RUNTIME_MESH_LAYOUT_H

#include "runtime/mesh/mesh.h"

typedef enum { LAYOUT_PACKS, LAYOUT_TILES, LAYOUT_PLAIN } LayoutKind;

/* The largest tile, in nodes: its rows of values have to stay in the nearest cache. */
enum { TILE_WIDTH = 72, TILE_HEIGHT = 128, MOST_LANES = 8 };

/* The nodes that face one side of an element: the k-th is at offset + k stride. Between tiles along y, the
 * stride leads from chunk to chunk instead. */
typedef struct {
  ptrdiff_t offset, stride;
} Face;

/* The same for all lanes of a pack, if they find their nodes in at most two cells. */
typedef struct {
  ptrdiff_t offsets[2], stride; /* the stride is 0 if there are more */
  uint8_t lanes[MOST_LANES];    /* counted through both cells */
  bool straight;                /* lane for lane, from the first cell */
} Link;

typedef struct {
  int32_t element;
  Span rows, chunks;
} Tile;

/* The rows of D and Ds for a chunk that reaches into a closure: a vector for each column. */
typedef struct {
  Span columns;
  double *entries; /* [column][D, Ds][lane] */
} EdgeChunk;

typedef struct {
  const Mesh *mesh;
  LayoutKind kind;
  int32_t lanes, fields;
  int32_t packs, group; /* see packs.h */
  int32_t chunks;       /* cells in a row of an element */

  size_t cell;                    /* in doubles, as are the next */
  size_t mesh_size, speeds, size; /* the mesh ends, the tiles' speeds start, the array ends */

  int32_t slots;        /* this rank's elements, and the repeats that fill the last lanes */
  Face (*faces)[SIDES]; /* [slots] */
  Link (*links)[SIDES]; /* [packs] */

  int32_t task_count, inner_tasks; /* the inner ones come first, and need nothing from other ranks */
  int32_t *tasks;
  int32_t lag; /* an inner task is at most this far, in that list, from its neighbours or else from an end */

  Tile *tiles;
  int32_t element_tiles;
  Span inner_chunks;                /* those with the interior stencil in every lane */
  EdgeChunk *edges;                 /* the others, in order */
  double *closure_rows;             /* of both closures, over line_span(): [row][column][D, Ds] */
  double side_lanes[2][MOST_LANES]; /* 1 where the first chunk holds the west node, and the last the east */
} Layout;

/* `speeds` is how many each tile notes. */
DpsbpStatus layout_create(Layout *layout, const Mesh *mesh, LayoutKind kind, int32_t lanes, int32_t fields,
                          int32_t speeds);
void layout_destroy(Layout *layout);

/* Zeroed and aligned; NULL without memory. */
double *layout_allocate(const Layout *layout);

/* Of the group that starts at this pack; the last may be short. */
static inline int32_t layout_group_size(const Layout *layout, int32_t first) {
  return layout->packs - first < layout->group ? layout->packs - first : layout->group;
}

/* Of a node's first field; the others follow `lanes` apart. The place may be in a lane left over. */
static inline ptrdiff_t layout_offset(const Layout *layout, Place place) {
  const int32_t *nodes = layout->mesh->nodes;
  const ptrdiff_t cell = (ptrdiff_t)layout->cell;
  if (layout->kind == LAYOUT_PACKS) {
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): this kind has at least one pack */
    const int32_t first = place.element / (layout->group * layout->lanes) * layout->group;
    const int32_t size = layout_group_size(layout, first), within = place.element - first * layout->lanes;
    const ptrdiff_t pack = first + within % size;
    return ((pack * nodes[1] + place.j) * nodes[0] + place.i) * cell + within / size;
  }
  const ptrdiff_t row = (ptrdiff_t)place.element * nodes[1] + place.j;
  return (row * layout->chunks + place.i / layout->lanes) * cell + place.i % layout->lanes;
}

/* The nodes on a side, with those in lanes left over, and the offset of the one that faces the k-th. */
int32_t layout_face_nodes(const Layout *layout, int32_t side);
ptrdiff_t layout_facing(const Layout *layout, int32_t element, int32_t side, int32_t k);

/* Between an array and a state in the order of the public interface. */
void layout_import(const Layout *layout, const double *state, double *array);
void layout_export(const Layout *layout, const double *array, double *state);

/* Brings the lanes left over in line with the nodes that they repeat. */
void layout_fill_lanes(const Layout *layout, double *array);

#endif
