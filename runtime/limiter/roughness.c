/* Which faces of a bundle are rough. */
#include "runtime/limiter/work.h"

#include <string.h>

/* 1 at each face that is in a rough window of the sensor, and otherwise 0. A ramp between them would feed
 * back on the state, and let round-off grow. */
static VECTORISED void find_roughness(const Work *w) {
  const Sensor *sensor = &w->limiter->sensor;
  const int32_t width = sensor->width, last = w->rows - width;
  const ptrdiff_t wide = w->wide;
  Eight *rough = row_of(w, w->at->rough, 0);
  memset(rough, 0, (size_t)((w->rows + 1) * wide) * sizeof *rough);
  for (int32_t j = 0; j <= last; j++)
    for (ptrdiff_t v = 0; v < wide; v++) {
      Eight here = j == 0 ? row_of(w, w->at->jump, 0)[v] : NOUGHT;
      if (j == last) here = LARGER(here, row_of(w, w->at->jump, w->rows)[v]);
      for (int32_t k = 0; k < w->limiter->sensing.values.count; k++) {
        const Eight *value = row_of(w, w->direction->sensed[k], 1 + j) + v,
                    *scale = row_of(w, w->direction->scales[k], 1 + j) + v;
        Eight sum = NOUGHT;
        for (ptrdiff_t i = 0; i < width; i++)
          sum += sensor->weights[i * sensor->pitch + w->window.first + j] * value[i * wide];
        Eight least = *scale;
        for (ptrdiff_t i = 1; i < width; i++) least = SMALLER(least, scale[i * wide]);
        const Eight middle = 0.5 * (scale[(width - 1) / 2 * wide] + scale[width / 2 * wide]);
        here = PICK(NEGATIVE(sensor->thresholds[k] * middle - ABS(sum)) | NEGATIVE(STEEP * least - middle),
                    NOUGHT + 1, here);
      }
      for (ptrdiff_t f = j + (j > 0); f < j + width + (j == last); f++)
        rough[f * wide + v] = LARGER(rough[f * wide + v], here);
    }
}

/* A line with a thin node has first order alone. */
static VECTORISED void find_shores(const Work *w, Eight *wet) {
  Eight *rough = row_of(w, w->at->rough, 0);
  for (ptrdiff_t v = 0; v < w->wide; v++) {
    wet[v] = NOUGHT + 1;
    if (w->limiter->request.film < 0) continue;
    const Eight *depth = row_of(w, w->direction->scales[0], 0) + v;
    Eight least = *depth;
    for (ptrdiff_t i = 1; i <= w->rows + 1; i++) least = SMALLER(least, depth[i * w->wide]);
    const Eight dry = PICK(NEGATIVE(least - w->limiter->sensor.thin), NOUGHT + 1, NOUGHT);
    wet[v] -= dry;
    for (ptrdiff_t f = 0; f <= w->rows; f++) rough[f * w->wide + v] = LARGER(rough[f * w->wide + v], dry);
  }
}

void roughness_find(const Work *w, Eight *wet) {
  find_roughness(w);
  find_shores(w, wet);
}
