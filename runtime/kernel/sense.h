/* Finds where the limiter may have work to do. It may mark more places than that, but never fewer. An
 * equation brings its sensed values and their scales; nothing here depends on the operator or the scheme. */
#ifndef RUNTIME_KERNEL_SENSE_H
#define RUNTIME_KERNEL_SENSE_H

#include "runtime/kernel/packs.h"
#include "runtime/kernel/tiles.h"

typedef struct {
  int dimensions, count;
  Inputs inputs;
  void (*evaluate)(const V *p, const V *w, V *value, V *scale);
  const V *p;
} Sensed;

/* So that round-off cannot hide a place that the limiter finds. */
#define SENSOR_MARGIN 0.999

INLINE V sensor_limit(const Sensor *sensor, int k, V scale) {
  return SENSOR_MARGIN * sensor->thresholds[k] * scale;
}

/* Above 0 where the two sides of an interface differ by much. Also gives the scales on the other side. */
INLINE V jump_excess(const Stage *stage, Sensed s, const V *own, const V *other, V *scale) {
  V a[MOST_SENSED], b[MOST_SENSED], size[MOST_SENSED], excess = splat(-1);
  s.evaluate(s.p, own, a, size);
  s.evaluate(s.p, other, b, scale);
  UNROLLED(k, s.count)
    excess = v_max(v_abs(b[k] - a[k]) - sensor_limit(stage->sensor, k, size[k] + scale[k]), excess);
  return excess;
}

INLINE uint16_t lanes_above_zero(V a) {
  unsigned lanes = 0;
  UNROLLED(l, LANES) lanes |= (unsigned)(a[l] > 0) << l;
  return (uint16_t)lanes;
}

/* ---- Packs: a line of an element is one window ---- */

/* `room` holds each node's values and scales. */
INLINE V lines_excess(const Sensor *sensor, Sensed s, int n, int nodes, const V *room) {
  V excess = splat(-1);
  for (int d = 0, along = 1; d < s.dimensions; d++, along *= n)
    for (int block = 0; block < nodes; block += n * along)
      for (int first = block; first < block + along; first++)
        UNROLLED(k, s.count) {
          const V *node = room + 2 * (first * s.count + k);
          const ptrdiff_t step = 2 * (ptrdiff_t)along * s.count;
          V sum = {0};
          for (int i = 0; i < n; i++) sum += sensor->weights[i] * node[i * step];
          const V scale = 0.5 * (node[(n - 1) / 2 * step + 1] + node[n / 2 * step + 1]);
          excess = v_max(v_abs(sum) - sensor_limit(sensor, k, scale), excess);
        }
  return excess;
}

/* The largest of each scale so far, and of its negative. */
typedef struct {
  V most[MOST_SENSED], minus_least[MOST_SENSED];
} Range;

INLINE void range_begin(Range *range, int count) {
  UNROLLED(k, count) range->most[k] = splat(0), range->minus_least[k] = splat(-INFINITY);
}

INLINE void range_add(Range *range, int count, const V *scale) {
  UNROLLED(k, count)
    range->most[k] = v_max(scale[k], range->most[k]),
    range->minus_least[k] = v_max(-scale[k], range->minus_least[k]);
}

INLINE V steep_excess(V most, V minus_least) { return most + STEEP * SENSOR_MARGIN * minus_least; }

INLINE uint16_t sense_pack(const Stage *stage, Sensed s, int32_t pack, V *room) {
  const Sensor *sensor = stage->sensor;
  const int n = stage->layout->mesh->nodes[0], lines = stage->layout->rows, inputs = input_count(s.inputs);
  const ptrdiff_t cell = (ptrdiff_t)s.inputs.state * LANES, origin = (ptrdiff_t)pack * n * lines * cell;
  V w[MOST_KERNEL_VALUES], value[MOST_SENSED], scale[MOST_SENSED], *facing = room + 2 * n * lines * s.count;
  Range range;
  range_begin(&range, s.count);
  for (int node = 0; node < n * lines; node++) {
    read_inputs(stage, origin + node * cell, s.inputs, w);
    s.evaluate(s.p, w, value, scale);
    UNROLLED(k, s.count)
      room[2 * (node * s.count + k)] = value[k], room[2 * (node * s.count + k) + 1] = scale[k];
    range_add(&range, s.count, scale);
  }
  V excess = lines_excess(sensor, s, n, n * lines, room), minus_depth = range.minus_least[0];
  UNROLLED(k, s.count) excess = v_max(steep_excess(range.most[k], range.minus_least[k]), excess);
  for (int side = 0, along = 1; side < 2 * s.dimensions; along *= side++ % 2 ? n : 1) {
    read_facing(stage, pack, side, lines, s.inputs, facing);
    const V *other = facing;
    for (int block = side % 2 * (n - 1) * along; block < n * lines; block += n * along)
      for (int node = block; node < block + along; node++, other += inputs) {
        read_inputs(stage, origin + node * cell, s.inputs, w);
        excess = v_max(jump_excess(stage, s, w, other, scale), excess);
        minus_depth = v_max(-scale[0], minus_depth);
      }
  }
  return lanes_above_zero(v_max(sensor->thin + SENSOR_MARGIN * minus_depth, excess));
}

/* ---- Tiles: a window starts at each node ---- */

/* Marks the blocks that hold any of these nodes, which are counted from the tile's first. */
static inline void mark_blocks(const Tile *tile, Span columns, Span rows, Troubled *troubled) {
  const int width = span_length(tile->chunks) * LANES, height = span_length(tile->rows);
  for (int j = rows.first > 0 ? rows.first : 0; j < rows.end && j < height; j++)
    for (int i = columns.first > 0 ? columns.first : 0; i < columns.end && i < width; i++)
      troubled->blocks[j / BLOCK_SIDE] |= (uint16_t)(1U << i / BLOCK_SIDE);
}

/* Each lane above 0 marks a window along d. The lanes run along `across` from node (i, j) of the element. */
INLINE void mark_windows(const Tile *tile, V excess, int d, int width, int across, int i, int j,
                         Troubled *troubled) {
  i -= tile->chunks.first * LANES, j -= tile->rows.first;
  for (unsigned lanes = lanes_above_zero(excess); lanes; lanes >>= 1, i += !across, j += across)
    if (lanes & 1)
      mark_blocks(tile, (Span){i, i + (d ? 1 : width)}, (Span){j, j + (d ? width : 1)}, troubled);
}

INLINE void sense_tile_sides(const Stage *stage, Sensed s, const Tile *tile, Troubled *troubled) {
  const Layout *layout = stage->layout;
  const int width = stage->sensor->width, n = layout->mesh->nodes[0];
  V own[MOST_KERNEL_VALUES], other[MOST_KERNEL_VALUES], scale[MOST_SENSED];
  for (int side = 0; side < 2 * s.dimensions; side++) {
    if (!tile_touches(layout, tile, side)) continue;
    const int start = side % 2 * (n - width);
    const Face face = layout->faces[tile->element][side];
    for (int j = tile->rows.first; side < SOUTH && j < tile->rows.end; j += LANES) {
      const Tile strip = {
          tile->element, {j, j + LANES < tile->rows.end ? j + LANES : tile->rows.end}, tile->chunks};
      read_column(stage, &strip, side, s.inputs, own, other);
      mark_windows(tile, jump_excess(stage, s, own, other, scale), 0, width, 1, start, j, troubled);
    }
    for (int c = tile->chunks.first; side >= SOUTH && c < tile->chunks.end; c++) {
      read_inputs(stage, chunk_offset(stage, tile->element, side % 2 * (n - 1), c), s.inputs, own);
      read_inputs(stage, face.offset + c * face.strides[0], s.inputs, other);
      mark_windows(tile, jump_excess(stage, s, own, other, scale), 1, width, 0, c * LANES, start, troubled);
    }
  }
}

static inline Span widened(Span span, int by, int end) {
  return (Span){span.first > by ? span.first - by : 0, span.end + by < end ? span.end + by : end};
}

/* The windows along d that start at these nodes. `at` is where the first one's first value is in the room. */
INLINE void sense_windows(const Stage *stage, Sensed s, const Tile *tile, int d, Span chunks, Span rows,
                          const double *at, bool steep, Troubled *troubled) {
  const Sensor *sensor = stage->sensor;
  const int width = sensor->width, nodes = stage->layout->mesh->nodes[0];
  const ptrdiff_t row = 2 * (ptrdiff_t)s.count * SENSED_PITCH, step = d ? row : 1;
  for (int j = rows.first; j < rows.end; j++, at += row)
    for (ptrdiff_t c = chunks.first, x = 0; c < chunks.end; c++, x += LANES) {
      V excess = splat(-1);
      UNROLLED(k, s.count) {
        const double *value = at + 2 * (ptrdiff_t)k * SENSED_PITCH + x,
                     *weight = sensor->weights + (d ? j : c * LANES);
        V sum = {0};
        for (ptrdiff_t i = 0; i < width; i++, weight += sensor->pitch)
          sum += (d ? splat(*weight) : load(weight)) * load(value + i * step);
        const V scale = load(value + SENSED_PITCH + (width - 1) / 2 * step) +
                        load(value + SENSED_PITCH + width / 2 * step);
        excess = v_max(v_abs(sum) - sensor_limit(sensor, k, 0.5 * scale), excess);
        for (ptrdiff_t i = 0; steep && i < width; i++)
          excess = v_max(steep_excess(0.5 * scale, -load(value + SENSED_PITCH + i * step)), excess);
      }
      if (d == 0 && (c + 1) * LANES + width > nodes) /* those that would pass the element's end are none */
        UNROLLED(l, LANES) excess[l] = c * LANES + l + width > nodes ? -1 : excess[l];
      if (any_positive(excess)) mark_windows(tile, excess, d, width, 0, (int)c * LANES, j, troubled);
    }
}

INLINE void sense_tile(const Stage *stage, Sensed s, const Tile *tile, double *room, Troubled *troubled) {
  const Layout *layout = stage->layout;
  const int reach = stage->sensor->width - 1;
  const Span chunks = widened(tile->chunks, (reach + LANES - 1) / LANES, layout->chunks);
  const Span rows = widened(tile->rows, reach, layout->rows);
  const ptrdiff_t row = 2 * (ptrdiff_t)s.count * SENSED_PITCH;
  Range range;
  range_begin(&range, s.count);
  for (int j = rows.first; j < rows.end; j++)
    for (int c = chunks.first; c < chunks.end; c++) {
      V w[MOST_KERNEL_VALUES], value[MOST_SENSED], scale[MOST_SENSED];
      V *to = (V *)(room + (j - rows.first) * row) + (c - chunks.first);
      prefetch_inputs(stage, chunk_offset(stage, tile->element, j + 2, c), 1, s.inputs);
      read_inputs(stage, chunk_offset(stage, tile->element, j, c), s.inputs, w);
      s.evaluate(s.p, w, value, scale);
      UNROLLED(k, s.count)
        to[2 * k * SENSED_PITCH / LANES] = value[k], to[(2 * k + 1) * SENSED_PITCH / LANES] = scale[k];
      range_add(&range, s.count, scale);
    }
  bool steep = false;
  UNROLLED(k, s.count) {
    double most = 0;
    report_largest(&most, range.most[k]);
    steep |= any_positive(steep_excess(splat(most), range.minus_least[k]));
  }
  sense_windows(stage, s, tile, 0, (Span){chunks.first, tile->chunks.end}, tile->rows,
                room + (tile->rows.first - rows.first) * row, steep, troubled);
  if (s.dimensions > 1)
    sense_windows(stage, s, tile, 1, tile->chunks, (Span){rows.first, rows.end - reach},
                  room + (ptrdiff_t)(tile->chunks.first - chunks.first) * LANES, steep, troubled);
  sense_tile_sides(stage, s, tile, troubled);
}

INLINE void sense_tasks(const Stage *stage, Sensed s, const int32_t *tasks, size_t count, void *room) {
  for (size_t k = 0; k < count; k++) {
    Troubled *troubled = &stage->troubled[tasks[k]];
    *troubled = (Troubled){{0}};
    if (stage->layout->kind == LAYOUT_PACKS)
      troubled->blocks[0] = sense_pack(stage, s, tasks[k], room);
    else
      sense_tile(stage, s, &stage->layout->tiles[tasks[k]], room, troubled);
  }
}

#endif
