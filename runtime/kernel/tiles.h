/* For the kernels of finite-difference operators, whose lanes are neighbouring nodes along x. */
#ifndef RUNTIME_KERNEL_TILES_H
#define RUNTIME_KERNEL_TILES_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/tiles.h"

/* The doubles in a tile's row of one value, with all that a closure of so many columns reads on either side.
 * It is an odd number of cache lines, so that the values of one node fall into different sets. */
#define PITCH(columns) (((TILE_WIDTH + 2 * (((columns) + LANES - 1) / LANES * LANES) + 7) / 8 | 1) * 8)

#define STRIP_HEIGHT(dimensions) ((dimensions) > 1 ? LANES : 1)

/* The ring holds the rows of a strip, in 3D of a tile, and those that it needs beyond them; it may reach into
 * both closures at once. In 3D it holds those for each layer that a row of D can span. */
#define FURTHER(rows, reach) ((rows) > (reach) ? (rows) : (reach))
#define RING_ROWS(dimensions, rows, reach)                                                                   \
  ((dimensions) > 1 ? ((dimensions) > 2 ? SOLID_TILE_HEIGHT : LANES) + 2 * FURTHER(rows, reach) : 1)
#define RING_LAYERS(dimensions, rows, reach) ((dimensions) > 2 ? FURTHER(rows, (reach) + 1) + (reach) : 1)

/* The values of the rows that were last used. A row's place in the element decides its slot. */
typedef struct {
  int rows, layers;
  ptrdiff_t row_size;
  double *values;
  int32_t *held; /* [slot]: the number of its row in the element, or -1 */
} Ring;

/* The rows that D and Ds read along y or z. */
typedef struct {
  const double *const *rows;
  int length;
  const double *closure; /* or NULL */
} Window;

/* A tile is done in strips of LANES rows of one layer. This is where one of a strip's rows finds values. */
typedef struct {
  const double *own;
  Window windows[MOST_DIMENSIONS - 1];
} StripRow;

/* A row that the ring lacks is added to those at `missing`, by its slot. */
INLINE const double *claim_row(Ring ring, int nodes, int layer, int row, int32_t **missing) {
  const int32_t slot = layer % ring.layers * ring.rows + row % ring.rows, number = layer * nodes + row;
  if (ring.held[slot] != number) ring.held[slot] = number, *(*missing)++ = slot;
  return ring.values + slot * ring.row_size;
}

/* Points a strip's rows into the ring, through `pointers`. Lists the slots that must be filled first, and
 * gives the list's end. */
INLINE int32_t *lay_out_strip(const Layout *layout, const Tile *strip, Ring ring, const double **pointers,
                              StripRow *rows, int32_t *missing) {
  const Line line = layout->mesh->line;
  const int layer = ring.layers > 1 ? strip->layers.first : 0;
  if (ring.rows == 1) {
    rows[0].own = claim_row(ring, 1, 0, 0, &missing);
    return missing;
  }
  const Span needed = {line_span(line, strip->rows.first).first, line_span(line, strip->rows.end - 1).end};
  for (int j = needed.first; j < needed.end; j++)
    pointers[j - needed.first] = claim_row(ring, line.nodes, layer, j, &missing);
  const double **next = pointers + span_length(needed);
  for (int j = strip->rows.first; j < strip->rows.end; j++, rows++) {
    const Span span = line_span(line, j), layers = line_span(line, layer);
    rows->own = pointers[j - needed.first];
    rows->windows[0] =
        (Window){pointers + (span.first - needed.first), span_length(span), closure_row(layout, j)};
    if (ring.layers == 1) continue;
    rows->windows[1] = (Window){next, span_length(layers), closure_row(layout, layer)};
    for (int k = layers.first; k < layers.end; k++) *next++ = claim_row(ring, line.nodes, k, j, &missing);
  }
  return missing;
}

/* A row is counted through its element's layers. */
INLINE int32_t row_number(const Stage *stage, int32_t layer, int32_t row) {
  return layer * stage->layout->mesh->nodes[1] + row;
}

INLINE ptrdiff_t chunk_offset(const Stage *stage, int32_t element, int32_t row, int32_t chunk) {
  const Layout *layout = stage->layout;
  return (((ptrdiff_t)element * layout->rows + row) * layout->chunks + chunk) * (ptrdiff_t)layout->cell;
}

/* Where the inputs start that will be needed after this strip: those next along the last direction. */
INLINE ptrdiff_t next_inputs(const Stage *stage, int dimensions, const Tile *strip, int32_t next_task) {
  const Line line = stage->layout->mesh->line;
  const int32_t row = dimensions > 2
                          ? row_number(stage, line_span(line, strip->layers.first).end, strip->rows.first)
                      : dimensions > 1 ? line_span(line, strip->rows.end - 1).end
                                       : 1;
  if (row < stage->layout->rows) return chunk_offset(stage, strip->element, row, strip->chunks.first);
  const Tile *next = &stage->layout->tiles[next_task];
  return chunk_offset(stage, next->element, row_number(stage, next->layers.first, next->rows.first),
                      next->chunks.first);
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
      prefetch_inputs(stage, face.offset + j * face.strides[0] + strip->layers.first * face.strides[1], 1,
                      inputs);
  }
}

/* The inputs on both sides of the west or east interface, with the strip's rows as lanes. */
INLINE void read_column(const Stage *stage, const Tile *strip, int side, Inputs inputs, V *own, V *other) {
  const Layout *layout = stage->layout;
  const int32_t i = side == WEST ? 0 : layout->mesh->nodes[0] - 1;
  const ptrdiff_t pitch = layout->chunks * (ptrdiff_t)layout->cell;
  const Face faces[2] = {{.offset = chunk_offset(stage, strip->element, 0, i / LANES) + i % LANES,
                          .strides = {pitch, layout->mesh->nodes[1] * pitch}},
                         layout->faces[strip->element][side]};
  const int32_t row = strip->rows.first;
  for (int k = 0; k < 2; k++) {
    ptrdiff_t offsets[LANES];
    UNROLLED(l, LANES)
      offsets[l] = faces[k].offset + strip->layers.first * faces[k].strides[1] +
                   (row + l < strip->rows.end ? row + l : row) * faces[k].strides[0];
    gather_inputs(stage, offsets, inputs, k ? other : own);
  }
}

/* The same for a chunk of one of a strip's rows, on a side across y or z. */
INLINE void read_chunk(const Stage *stage, const Tile *strip, int side, int row, int chunk, Inputs inputs,
                       V *own, V *other) {
  const Face face = stage->layout->faces[strip->element][side];
  const int layer = strip->layers.first;
  read_inputs(stage, chunk_offset(stage, strip->element, row_number(stage, layer, row), chunk), inputs, own);
  read_inputs(stage, face.offset + chunk * face.strides[0] + (side < BOTTOM ? layer : row) * face.strides[1],
              inputs, other);
}

/* Those of a strip's rows that lie on such a side, if it touches that. */
INLINE Span rows_on_side(const Tile *strip, int side) {
  const int32_t row = side == SOUTH ? strip->rows.first : strip->rows.end - 1;
  return side < BOTTOM ? (Span){row, row + 1} : strip->rows;
}

/* The strip that starts at a row of one of a tile's layers. */
INLINE Tile strip_at(const Tile *tile, int layer, int row) {
  return (Tile){tile->element,
                {layer, layer + 1},
                {row, row + LANES < tile->rows.end ? row + LANES : tile->rows.end},
                tile->chunks};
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
