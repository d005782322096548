/* Which faces of a bundle are rough. */
#include "runtime/limiter/work.h"

#include <string.h>

/* 1 at each face that is in a rough window of the sensor, and otherwise 0. A ramp between them would feed
 * back on the state, and let round-off grow. */
static void find_roughness(const Work *w) {
  const Sensor *sensor = &w->limiter->sensor;
  const int32_t width = sensor->width, last = w->rows - width;
  const ptrdiff_t wide = w->wide;
  V *rough = row_of(w, w->at->rough, 0);
  memset(rough, 0, (size_t)((w->rows + 1) * wide) * sizeof *rough);
  for (int32_t j = 0; j <= last; j++)
    for (ptrdiff_t v = 0; v < wide; v++) {
      V here = j == 0 ? row_of(w, w->at->jump, 0)[v] : splat(0);
      if (j == last) here = v_max(here, row_of(w, w->at->jump, w->rows)[v]);
      for (int32_t k = 0; k < w->limiter->sensing.values.count; k++) {
        const V *value = row_of(w, w->direction->sensed[k], 1 + j) + v,
                *scale = row_of(w, w->direction->scales[k], 1 + j) + v;
        V sum = splat(0);
        for (ptrdiff_t i = 0; i < width; i++)
          sum += sensor->weights[i * sensor->pitch + w->window.first + j] * value[i * wide];
        V least = *scale;
        for (ptrdiff_t i = 1; i < width; i++) least = v_min(least, scale[i * wide]);
        const V middle = 0.5 * (scale[(width - 1) / 2 * wide] + scale[width / 2 * wide]);
        here = v_pick(v_abs(sum), sensor->thresholds[k] * middle, splat(1), here);
        here = v_pick(middle, (double)STEEP * least, splat(1), here);
      }
      for (ptrdiff_t f = j + (j > 0); f < j + width + (j == last); f++)
        rough[f * wide + v] = v_max(rough[f * wide + v], here);
    }
}

/* A line with a thin node has first order alone. */
static void find_shores(const Work *w, V *wet) {
  V *rough = row_of(w, w->at->rough, 0);
  for (ptrdiff_t v = 0; v < w->wide; v++) {
    wet[v] = splat(1);
    if (w->limiter->request.film < 0) continue;
    const V *depth = row_of(w, w->direction->scales[0], 0) + v;
    V least = *depth;
    for (ptrdiff_t i = 1; i <= w->rows + 1; i++) least = v_min(least, depth[i * w->wide]);
    const V dry = v_pick(splat(w->limiter->sensor.thin), least, splat(1), splat(0));
    wet[v] -= dry;
    for (ptrdiff_t f = 0; f <= w->rows; f++) rough[f * w->wide + v] = v_max(rough[f * w->wide + v], dry);
  }
}

void FOR_ISA(roughness_find)(const Work *w, V *wet) {
  find_roughness(w);
  find_shores(w, wet);
}
