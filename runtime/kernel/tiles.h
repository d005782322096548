/* For the kernels of finite-difference operators, whose lanes are neighbouring nodes along x. */
#ifndef RUNTIME_KERNEL_TILES_H
#define RUNTIME_KERNEL_TILES_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/tiles.h"

/* The doubles in a tile's row of one value, with all that a closure of so many columns reads on either side.
 */
#define PITCH(columns) (TILE_WIDTH + 2 * (((columns) + LANES - 1) / LANES * LANES))

#define STRIP_HEIGHT(dimensions) ((dimensions) > 1 ? LANES : 1)

/* A strip's rows, and those that it needs beyond them; it may reach into both closures at once. */
#define RING_DEPTH(dimensions, rows, reach)                                                                  \
  ((dimensions) > 1 ? LANES + 2 * ((rows) > (reach) ? (rows) : (reach)) : 1)

/* A tile is done in strips of LANES rows. This is where one of a strip's rows finds values. */
typedef struct {
  const double *own;
  const double *const *window; /* the rows that D and Ds read along y */
  int window_length;
  const double *closure; /* or NULL */
} StripRow;

/* Points a strip's rows into a ring of `depth` rows, and gives the rows of the element that must be in it. */
INLINE Span lay_out_strip(const Layout *layout, Span strip, const double *ring, int depth, ptrdiff_t row_size,
                          const double **window, StripRow *rows) {
  if (depth == 1) {
    rows[0] = (StripRow){.own = ring};
    return strip;
  }
  const Line line = layout->mesh->line;
  const Span needed = {line_span(line, strip.first).first, line_span(line, strip.end - 1).end};
  for (int j = needed.first; j < needed.end; j++) window[j - needed.first] = ring + j % depth * row_size;
  for (int j = strip.first; j < strip.end; j++) {
    const Span span = line_span(line, j);
    rows[j - strip.first] = (StripRow){ring + j % depth * row_size, window + (span.first - needed.first),
                                       span_length(span), closure_row(layout, j)};
  }
  return needed;
}

INLINE ptrdiff_t chunk_offset(const Stage *stage, int32_t element, int32_t row, int32_t chunk) {
  const Layout *layout = stage->layout;
  return (((ptrdiff_t)element * layout->rows + row) * layout->chunks + chunk) * (ptrdiff_t)layout->cell;
}

/* Where the inputs start that will be needed after this strip, when its tile's rows up to `ready` are read.
 */
INLINE ptrdiff_t next_inputs(const Stage *stage, const Tile *strip, int32_t ready, int32_t next_task) {
  if (ready < stage->layout->rows) return chunk_offset(stage, strip->element, ready, strip->chunks.first);
  const Tile *next = &stage->layout->tiles[next_task];
  return chunk_offset(stage, next->element, next->rows.first, next->chunks.first);
}

/* The chunks that D and Ds read along a row of the tile. */
INLINE Span chunks_read(const Layout *layout, const Tile *tile) {
  const Line line = layout->mesh->line;
  const int32_t end = tile->chunks.end * LANES < line.nodes ? tile->chunks.end * LANES : line.nodes;
  return (Span){line_span(line, tile->chunks.first * LANES).first / LANES,
                (line_span(line, end - 1).end + LANES - 1) / LANES};
}

/* The nodes that face a strip to the west and the east. */
INLINE void prefetch_columns(const Stage *stage, const Tile *strip, Inputs inputs) {
  for (int side = WEST; side <= EAST; side++) {
    const Face face = stage->layout->faces[strip->element][side];
    for (int32_t j = strip->rows.first; tile_touches(stage->layout, strip, side) && j < strip->rows.end; j++)
      prefetch_inputs(stage, face.offset + j * face.strides[0], 1, inputs);
  }
}

/* The inputs on both sides of the west or east interface, with the strip's rows as lanes. */
INLINE void read_column(const Stage *stage, const Tile *strip, int side, Inputs inputs, V *own, V *other) {
  const Layout *layout = stage->layout;
  const int32_t i = side == WEST ? 0 : layout->mesh->nodes[0] - 1;
  const Face faces[2] = {{.offset = chunk_offset(stage, strip->element, 0, i / LANES) + i % LANES,
                          .strides = {layout->chunks * (ptrdiff_t)layout->cell}},
                         layout->faces[strip->element][side]};
  const int32_t row = strip->rows.first;
  for (int k = 0; k < 2; k++) {
    ptrdiff_t offsets[LANES];
    UNROLLED(l, LANES)
      offsets[l] = faces[k].offset + (row + l < strip->rows.end ? row + l : row) * faces[k].strides[0];
    gather_inputs(stage, offsets, inputs, k ? other : own);
  }
}

/* Takes the limiter's rate in the troubled chunks of a tile's row, which is counted from its first. */
INLINE void limit_row(const Stage *stage, int32_t tile, int row, ptrdiff_t offset, V *rate, int chunks,
                      int fields) {
  const unsigned blocks = stage->troubled ? stage->troubled[tile].blocks[row / BLOCK_SIDE] : 0;
  for (int c = 0; blocks && c < chunks; c++)
    for (int i = c * fields; (blocks >> c * LANES / BLOCK_SIDE & 1) && i < (c + 1) * fields; i++)
      rate[i] = stage->limited ? ((const V *)(stage->limited + offset))[i] : splat(0);
}

/* Where a tile's largest speeds are noted. */
INLINE V *noted_speeds(const Stage *stage, ptrdiff_t tile, int speeds) {
  return (V *)(stage->in + stage->layout->speeds) + tile * speeds;
}

INLINE V *clear_speeds(const Stage *stage, int32_t tile, int speeds) {
  V *noted = noted_speeds(stage, tile, speeds);
  UNROLLED(k, speeds) noted[k] = splat(0);
  return noted;
}

/* top = volume times the element's largest speeds in `in`, in every lane. */
INLINE void element_speeds(const Stage *stage, int32_t element, const int *chooser, int speeds, V *top) {
  const Layout *layout = stage->layout;
  const V *noted = noted_speeds(stage, (ptrdiff_t)element * layout->element_tiles, speeds);
  V by_lane[MOST_KERNEL_VALUES], lane[MOST_KERNEL_VALUES];
  UNROLLED(k, speeds) by_lane[k] = top[k] = splat(0);
  if (stage->volume == 0) return; /* and none were noted */
  for (int32_t tile = 0; tile < layout->element_tiles; tile++, noted += speeds)
    keep_largest(by_lane, noted, chooser, speeds);
  for (int l = 0; l < LANES; l++) {
    UNROLLED(k, speeds) lane[k] = splat(by_lane[k][l]);
    keep_largest(top, lane, chooser, speeds);
  }
  UNROLLED(k, speeds) top[k] = top[k] * stage->volume * (stage->volumes ? stage->volumes[element] : 1);
}

#endif
