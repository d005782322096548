/* For the kernels of finite-difference operators, whose lanes are neighbouring nodes along x. */
#ifndef RUNTIME_KERNEL_TILES_H
#define RUNTIME_KERNEL_TILES_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/tiles.h"

/* The doubles in a tile's row of one value, with all that a closure of so many columns reads on either side.
 * It is an odd number of cache lines, so that the values of one node fall into different sets. */
#define PITCH(columns) (((TILE_WIDTH + 2 * (((columns) + LANES - 1) / LANES * LANES) + 7) / 8 | 1) * 8)

/* A tile is done in bricks, whose sides along y and z are these. A stencil is applied to a whole side at
 * once, or along x to a run of chunks, so that neighbours share what they load. */
#define BRICK_SIDE(d) ((d) == 1 && LANES > 4 ? LANES : 4)
#define BRICK_HEIGHT(dimensions) ((dimensions) > 1 ? BRICK_SIDE(1) : 1)
#define BRICK_DEPTH(dimensions) ((dimensions) > 2 ? BRICK_SIDE(2) : 1)
enum { RUN = 3, LONGEST_RUN = BRICK_SIDE(1) };

/* The ring holds the rows of a brick, in 3D of a tile's height, and those that it needs beyond them; it may
 * reach into both closures at once. It wraps between bricks, never within one. */
#define RING_SIDE(own, d, rows, reach)                                                                       \
  (((own) + 2 * ((rows)-1 > (reach) ? (rows)-1 : (reach)) + BRICK_SIDE(d) - 1) / BRICK_SIDE(d) *             \
   BRICK_SIDE(d))
#define RING_ROWS(dimensions, rows, reach)                                                                   \
  ((dimensions) > 1 ? RING_SIDE((dimensions) > 2 ? SOLID_TILE_HEIGHT : BRICK_SIDE(1), 1, rows, reach) : 1)
#define RING_LAYERS(dimensions, rows, reach) ((dimensions) > 2 ? RING_SIDE(BRICK_SIDE(2), 2, rows, reach) : 1)

/* The values of the rows that were last used. A row's place in the element decides its slot. */
typedef struct {
  int rows, layers;
  ptrdiff_t row_size;
  double *values;
  int32_t *held; /* [slot]: the number of its row in the element, or -1 */
} Ring;

INLINE int32_t ring_slot(Ring ring, int layer, int row) {
  return (int32_t)((unsigned)layer % (unsigned)ring.layers * (unsigned)ring.rows +
                   (unsigned)row % (unsigned)ring.rows);
}

INLINE const double *ring_row(Ring ring, int layer, int row) {
  return ring.values + ring_slot(ring, layer, row) * ring.row_size;
}

/* The nodes that D and Ds read along a line, for a span of its rows. */
INLINE Span span_read(Line line, Span own) {
  return (Span){line_span(line, own.first).first, line_span(line, own.end - 1).end};
}

/* Takes the slots of some rows. Lists at `missing` those that must be filled, and gives the list's end. */
INLINE int32_t *claim_rows(Ring ring, int nodes, Span layers, Span rows, int32_t *missing) {
  for (int k = layers.first; k < layers.end; k++)
    for (int j = rows.first; j < rows.end; j++) {
      const int32_t slot = ring_slot(ring, k, j);
      if (ring.held[slot] != k * nodes + j) ring.held[slot] = k * nodes + j, *missing++ = slot;
    }
  return missing;
}

/* The same for all that a brick reads. */
INLINE int32_t *claim_brick(Line line, const Tile *brick, Ring ring, int32_t *missing) {
  missing = claim_rows(ring, line.nodes, brick->layers,
                       ring.rows > 1 ? span_read(line, brick->rows) : brick->rows, missing);
  return ring.layers > 1 ? claim_rows(ring, line.nodes, span_read(line, brick->layers), brick->rows, missing)
                         : missing;
}

/* A row is counted through its element's layers. */
INLINE int32_t row_number(const Stage *stage, int32_t layer, int32_t row) {
  return layer * stage->layout->mesh->nodes[1] + row;
}

INLINE ptrdiff_t chunk_offset(const Stage *stage, int32_t element, int32_t row, int32_t chunk) {
  const Layout *layout = stage->layout;
  return (((ptrdiff_t)element * layout->rows + row) * layout->chunks + chunk) * (ptrdiff_t)layout->cell;
}

/* Where the inputs start that will be needed after this brick: those next along the last direction. */
INLINE ptrdiff_t next_inputs(const Stage *stage, int dimensions, const Tile *brick, int32_t next_task) {
  const Line line = stage->layout->mesh->line;
  const int32_t row = dimensions > 2
                          ? row_number(stage, span_read(line, brick->layers).end, brick->rows.first)
                      : dimensions > 1 ? span_read(line, brick->rows).end
                                       : 1;
  if (row < stage->layout->rows) return chunk_offset(stage, brick->element, row, brick->chunks.first);
  const Tile *next = &stage->layout->tiles[next_task];
  return chunk_offset(stage, next->element, row_number(stage, next->layers.first, next->rows.first),
                      next->chunks.first);
}

/* What the updates of a row's chunk will touch, and the inputs of one that comes later. */
INLINE void prefetch_cell(const Stage *stage, Targets targets, ptrdiff_t row, ptrdiff_t next, int chunk,
                          Inputs inputs) {
  prefetch(targets.written, row + chunk * inputs.state * LANES, inputs.state);
  prefetch(targets.read, row + chunk * inputs.state * LANES, inputs.state);
  prefetch_inputs(stage, next + chunk * inputs.state * LANES, 1, inputs);
}

/* The chunks that D and Ds read along a row of the tile. */
INLINE Span chunks_read(const Layout *layout, const Tile *tile) {
  const Line line = layout->mesh->line;
  const int32_t end = tile->chunks.end * LANES < line.nodes ? tile->chunks.end * LANES : line.nodes;
  const Span read = span_read(line, (Span){tile->chunks.first * LANES, end});
  return (Span){read.first / LANES, (read.end + LANES - 1) / LANES};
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

/* The part of a tile that starts at a layer and a row, and has at most so many of each. */
INLINE Tile part_at(const Tile *tile, int layer, int row, int depth, int height) {
  return (Tile){tile->element,
                {layer, layer + depth < tile->layers.end ? layer + depth : tile->layers.end},
                {row, row + height < tile->rows.end ? row + height : tile->rows.end},
                tile->chunks};
}

/* Interfaces are done by strips, whose rows fill a vector. */
INLINE Tile strip_at(const Tile *tile, int layer, int row) { return part_at(tile, layer, row, 1, LANES); }

/* Those of a tile's penalties that lie at an offset or beyond. */
INLINE Span penalties_from(const Layout *layout, Span all, ptrdiff_t offset) {
  for (int32_t end = all.end; all.first < end;) {
    const int32_t middle = all.first + (end - all.first) / 2;
    if (layout->border_offsets[middle] < offset)
      all.first = middle + 1;
    else
      end = middle;
  }
  return all;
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
