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

/* Above 0 where a node's values, each followed by its scale, differ by much from those of the inputs that
 * face it. Also gives the scales there. */
INLINE V jump_from(const Stage *stage, Sensed s, const V *own, const V *other, V *scale) {
  V value[MOST_SENSED], excess = splat(-1);
  s.evaluate(s.p, other, value, scale);
  UNROLLED(k, s.count)
    excess = v_max(v_abs(value[k] - own[2 * k]) - sensor_limit(stage->sensor, k, own[2 * k + 1] + scale[k]),
                   excess);
  return excess;
}

/* The same from the inputs on both sides. */
INLINE V jump_excess(const Stage *stage, Sensed s, const V *own, const V *other) {
  V value[MOST_SENSED], scale[MOST_SENSED], both[2 * MOST_SENSED];
  s.evaluate(s.p, own, value, scale);
  UNROLLED(k, s.count) both[2 * k] = value[k], both[2 * k + 1] = scale[k];
  return jump_from(stage, s, both, other, scale);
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
        for (int k = 0; k < s.count; k++) {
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

INLINE uint16_t sense_pack(const Stage *stage, Sensed s, int32_t pack, V *restrict room) {
  const Sensor *sensor = stage->sensor;
  const int n = stage->layout->mesh->nodes[0], lines = stage->layout->rows, inputs = input_count(s.inputs);
  const ptrdiff_t cell = (ptrdiff_t)s.inputs.state * LANES, origin = (ptrdiff_t)pack * n * lines * cell;
  V w[MOST_KERNEL_VALUES], value[MOST_SENSED], scale[MOST_SENSED], *facing = room + 2 * n * lines * s.count;
  Range range;
  range_begin(&range, s.count);
  for (int node = 0; node < n * lines; node++) {
    prefetch(stage->state, origin + (node + 2 * n * lines) * cell, 1);
    read_inputs(stage, origin + node * cell, s.inputs, w);
    s.evaluate(s.p, w, value, scale);
    UNROLLED(k, s.count)
      room[2 * (node * s.count + k)] = value[k], room[2 * (node * s.count + k) + 1] = scale[k];
    range_add(&range, s.count, scale);
  }
  V excess = lines_excess(sensor, s, n, n * lines, room), minus_depth = range.minus_least[0];
  UNROLLED(k, s.count) excess = v_max(steep_excess(range.most[k], range.minus_least[k]), excess);
  const int width = s.dimensions > 1 ? n : 1, height = s.dimensions > 2 ? n : 1;
  for (int side = 0, along = 1; side < 2 * s.dimensions; along *= side++ % 2 ? n : 1) {
    const Link link = stage->layout->links[pack][side];
    if (link.strides[0] == 0) read_facing(stage, pack, side, width, height, s.inputs, facing);
    for (int j = 0; j < height; j++)
      for (int i = 0, node = side % 2 * (n - 1) * along + j * (side < BOTTOM ? n * n : n); i < width;
           i++, node += along == 1 ? n : 1) {
        if (link.strides[0] == 0)
          UNROLLED(c, inputs) w[c] = facing[(j * width + i) * inputs + c];
        else
          read_linked(stage, &link, i, j, s.inputs, w);
        excess = v_max(jump_from(stage, s, room + 2 * node * s.count, w, scale), excess);
        minus_depth = v_max(-scale[0], minus_depth);
      }
  }
  return lanes_above_zero(v_max(sensor->thin + SENSOR_MARGIN * minus_depth, excess));
}

/* ---- Tiles: a window starts at each node ---- */

/* Marks the blocks that hold any of these nodes, which are counted from the tile's first. */
static NOINLINE __attribute__((unused)) void mark_blocks(const Tile *tile, Span columns, Span rows,
                                                         Troubled *troubled) {
  const int width = span_length(tile->chunks) * LANES, height = span_length(tile->rows);
  const int left = columns.first > 0 ? columns.first : 0, right = columns.end < width ? columns.end : width;
  const int bottom = rows.first > 0 ? rows.first : 0, top = rows.end < height ? rows.end : height;
  for (int j = bottom / BLOCK_SIDE; left < right && bottom < top && j <= (top - 1) / BLOCK_SIDE; j++)
    troubled->blocks[j] |= (uint16_t)((2U << (right - 1) / BLOCK_SIDE) - (1U << left / BLOCK_SIDE));
}

/* Each lane above 0 marks a window along d. The lanes run along `across` from node (i, j) of the element. */
static inline void mark_windows(const Tile *tile, V excess, int d, int width, int across, int i, int j,
                                Troubled *troubled) {
  i -= tile->chunks.first * LANES, j -= tile->rows.first;
  for (unsigned lanes = lanes_above_zero(excess); lanes; lanes >>= 1, i += !across, j += across)
    if (lanes & 1)
      mark_blocks(tile, (Span){i, i + (d ? 1 : width)}, (Span){j, j + (d == 1 ? width : 1)}, troubled);
}

INLINE void sense_strip_sides(const Stage *stage, Sensed s, const Tile *tile, const Tile *strip,
                              Troubled *troubled) {
  const int width = stage->sensor->width, n = stage->layout->mesh->nodes[0];
  V own[MOST_KERNEL_VALUES], other[MOST_KERNEL_VALUES];
  for (int side = 0; side < 2 * s.dimensions; side++) {
    if (!tile_touches(stage->layout, strip, side)) continue;
    const int start = side % 2 * (n - width);
    if (side < SOUTH) {
      read_column(stage, strip, side, s.inputs, own, other);
      mark_windows(tile, jump_excess(stage, s, own, other), 0, width, 1, start, strip->rows.first, troubled);
      continue;
    }
    const Span rows = rows_on_side(strip, side);
    for (int j = rows.first; j < rows.end; j++)
      for (int c = tile->chunks.first; c < tile->chunks.end; c++) {
        read_chunk(stage, strip, side, j, c, s.inputs, own, other);
        mark_windows(tile, jump_excess(stage, s, own, other), side / 2, width, 0, c * LANES,
                     side < BOTTOM ? start : j, troubled);
      }
  }
}

static inline Span widened(Span span, int by, int end) {
  return (Span){span.first > by ? span.first - by : 0, span.end + by < end ? span.end + by : end};
}

/* The windows along d that start at a chunk's nodes. `value` is where the first of them is in the room. */
INLINE V window_sum(const Sensor *sensor, int d, int width, ptrdiff_t start, const double *value,
                    ptrdiff_t step) {
  const double *weight = sensor->weights + start;
  V sum = {0};
  UNROLLED(i, width)
    sum += (d ? splat(weight[i * sensor->pitch]) : load(weight + i * sensor->pitch)) *
           (d ? load(value + i * step) : load_beside(value, i));
  return v_abs(sum);
}

/* `at` is where the first one's first value is. No sum under its `limit` is rough anywhere in the plane. */
INLINE void sense_windows(const Stage *stage, Sensed s, const Tile *tile, int d, int width, int plane,
                          Span chunks, Span rows, const double *at, const V *limit, Troubled *troubled) {
  const Sensor *sensor = stage->sensor;
  const int nodes = stage->layout->mesh->nodes[0];
  const ptrdiff_t row = 2 * (ptrdiff_t)s.count * SENSED_PITCH, step = d ? row : 1;
  for (int j = rows.first; j < rows.end; j++, at += row)
    for (ptrdiff_t c = chunks.first, x = 0; c < chunks.end; c++, x += LANES)
      for (int k = 0; k < s.count; k++) {
        const double *value = at + 2 * (ptrdiff_t)k * SENSED_PITCH + x, *scale = value + SENSED_PITCH;
        const V sum = window_sum(sensor, d, width, d ? j : c * LANES, value, step);
        if (!any_positive(sum - limit[k])) continue;
        const V middle = 0.5 * (load(scale + (width - 1) / 2 * step) + load(scale + width / 2 * step));
        V excess = sum - sensor_limit(sensor, k, middle);
        for (ptrdiff_t i = 0; i < width; i++)
          excess = v_max(steep_excess(middle, -load(scale + i * step)), excess);
        if (d == 0 && (c + 1) * LANES + width > nodes) /* those that would pass the element's end are none */
          UNROLLED(l, LANES) excess[l] = c * LANES + l + width > nodes ? -1 : excess[l];
        if (any_positive(excess))
          mark_windows(tile, excess, d, width, 0, (int)c * LANES, d == 2 ? plane : j, troubled);
      }
}

/* With d = 1, the windows along x and y in the layer `plane`. With 2, those along z through that row. */
INLINE void sense_plane(const Stage *stage, Sensed s, const Tile *tile, int d, int plane, int width,
                        double *room, Troubled *troubled) {
  const Layout *layout = stage->layout;
  const int reach = width - 1;
  const Span chunks = widened(tile->chunks, d == 1 ? (reach + LANES - 1) / LANES : 0, layout->chunks);
  const Span rows = widened(d == 1 ? tile->rows : tile->layers, reach, layout->mesh->nodes[d]);
  const int32_t step = d == 1 ? 1 : row_number(stage, 1, 0),
                first = d == 1 ? row_number(stage, plane, 0) : plane;
  const ptrdiff_t row = 2 * (ptrdiff_t)s.count * SENSED_PITCH;
  Range range;
  range_begin(&range, s.count);
  for (int j = rows.first; j < rows.end; j++)
    for (int c = chunks.first; c < chunks.end; c++) {
      V w[MOST_KERNEL_VALUES], value[MOST_SENSED], scale[MOST_SENSED];
      V *to = (V *)(room + (j - rows.first) * row) + (c - chunks.first);
      prefetch_inputs(stage, chunk_offset(stage, tile->element, first + (j + 2) * step, c), 1, s.inputs);
      read_inputs(stage, chunk_offset(stage, tile->element, first + j * step, c), s.inputs, w);
      s.evaluate(s.p, w, value, scale);
      UNROLLED(k, s.count)
        to[2 * k * SENSED_PITCH / LANES] = value[k], to[(2 * k + 1) * SENSED_PITCH / LANES] = scale[k];
      range_add(&range, s.count, scale);
    }
  V limit[MOST_SENSED];
  for (int k = 0; k < s.count; k++) {
    double most = 0, minus_least = -INFINITY;
    report_largest(&most, range.most[k]), report_largest(&minus_least, range.minus_least[k]);
    limit[k] = v_pick(steep_excess(splat(most), splat(minus_least)), splat(0), splat(-1),
                      sensor_limit(stage->sensor, k, splat(-minus_least)));
  }
  if (d == 1)
    sense_windows(stage, s, tile, 0, width, plane, (Span){chunks.first, tile->chunks.end}, tile->rows,
                  room + (tile->rows.first - rows.first) * row, limit, troubled);
  if (s.dimensions > 1)
    sense_windows(stage, s, tile, d, width, plane, tile->chunks, (Span){rows.first, rows.end - reach},
                  room + (ptrdiff_t)(tile->chunks.first - chunks.first) * LANES, limit, troubled);
}

INLINE void sense_tile(const Stage *stage, Sensed s, const Tile *tile, int width, double *room,
                       Troubled *troubled) {
  for (int layer = tile->layers.first; layer < tile->layers.end; layer++) {
    sense_plane(stage, s, tile, 1, layer, width, room, troubled);
    for (int j = tile->rows.first; j < tile->rows.end; j += LANES) {
      const Tile strip = strip_at(tile, layer, j);
      sense_strip_sides(stage, s, tile, &strip, troubled);
    }
  }
  for (int j = tile->rows.first; s.dimensions > 2 && j < tile->rows.end; j++)
    sense_plane(stage, s, tile, 2, j, width, room, troubled);
}

/* `kind` is a constant, so that a kernel compiles only its own. An element narrower than a window is one
 * block, and is always marked. */
INLINE void sense_tasks(const Stage *given, LayoutKind kind, Sensed s, const int32_t *tasks, size_t count,
                        void *room) {
  const Sensor sensor = *given->sensor;
  Stage copy = *given, *stage = &copy;
  copy.sensor = &sensor;
  for (size_t k = 0; k < count; k++) {
    Troubled *troubled = &stage->troubled[tasks[k]];
    *troubled = (Troubled){
        {kind == LAYOUT_PACKS ? sense_pack(stage, s, tasks[k], room) : sensor.width <= SENSOR_ORDER}};
    if (kind == LAYOUT_TILES && sensor.width > SENSOR_ORDER)
      sense_tile(stage, s, &stage->layout->tiles[tasks[k]], 1 + SENSOR_ORDER, room, troubled);
  }
}

#endif
