/* For the kernels of finite-difference operators, whose lanes are neighbouring nodes along x. */
#ifndef RUNTIME_KERNEL_TILES_H
#define RUNTIME_KERNEL_TILES_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/tiles.h"

/* The doubles in a tile's row of one value, with all that a closure of so many columns reads on either side.
 */
#define PITCH(columns) (TILE_WIDTH + 2 * (((columns) + LANES - 1) / LANES * LANES))

/* The most rows that one row needs. */
#define WINDOW(columns, reach) ((columns) > 2 * (reach) ? (columns) : 2 * (reach) + 1)

enum { ROWS_AHEAD = 3 };

INLINE ptrdiff_t chunk_offset(const Stage *stage, int32_t element, int32_t row, int32_t chunk) {
  const Layout *layout = stage->layout;
  return (((ptrdiff_t)element * layout->mesh->nodes[1] + row) * layout->chunks + chunk) *
         (ptrdiff_t)layout->cell;
}

/* The chunks that D and Ds read along a row of the tile. */
INLINE Span chunks_read(const Layout *layout, const Tile *tile) {
  const Line line = layout->mesh->line;
  const int32_t end = tile->chunks.end * LANES < line.nodes ? tile->chunks.end * LANES : line.nodes;
  return (Span){line_span(line, tile->chunks.first * LANES).first / LANES,
                (line_span(line, end - 1).end + LANES - 1) / LANES};
}

/* The inputs on both sides of the west or east interface, with the rows from `row` on as lanes. */
INLINE void read_column(const Stage *stage, const Tile *tile, int side, int32_t row, int fields, int inputs,
                        V *own, V *other) {
  const Layout *layout = stage->layout;
  const int32_t i = side == WEST ? 0 : layout->mesh->nodes[0] - 1;
  const Face faces[2] = {{chunk_offset(stage, tile->element, 0, i / LANES) + i % LANES,
                          layout->chunks * (ptrdiff_t)layout->cell},
                         layout->faces[tile->element][side]};
  for (int k = 0; k < 2; k++) {
    ptrdiff_t offsets[LANES];
    UNROLLED (l, LANES)
      offsets[l] = faces[k].offset + (row + l < tile->rows.end ? row + l : row) * faces[k].stride;
    gather_inputs(stage, offsets, fields, inputs, k ? other : own);
  }
}

/* Where a tile notes its largest speeds in `out`, set to 0. */
INLINE V *clear_speeds(const Stage *stage, int32_t tile, int speeds) {
  V *noted = (V *)(stage->out + stage->layout->speeds) + (ptrdiff_t)tile * speeds;
  UNROLLED (k, speeds) noted[k] = splat(0);
  return noted;
}

/* top = volume times the element's largest speeds in `in`, in every lane. */
INLINE void element_speeds(const Stage *stage, int32_t element, const int *chooser, int speeds, V *top) {
  const Layout *layout = stage->layout;
  const V *noted =
      (const V *)(stage->in + layout->speeds) + (ptrdiff_t)element * layout->element_tiles * speeds;
  V by_lane[MOST_KERNEL_VALUES], lane[MOST_KERNEL_VALUES];
  UNROLLED (k, speeds) by_lane[k] = top[k] = splat(0);
  for (int32_t tile = 0; tile < layout->element_tiles; tile++, noted += speeds)
    keep_largest(by_lane, noted, chooser, speeds);
  for (int l = 0; l < LANES; l++) {
    UNROLLED (k, speeds) lane[k] = splat(by_lane[k][l]);
    keep_largest(top, lane, chooser, speeds);
  }
  UNROLLED (k, speeds) top[k] *= stage->volume;
}

#endif
