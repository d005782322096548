#include "common/interpolate.h"

Interpolation interpolation_at(const double *nodes, int32_t count, int32_t width, double x) {
  if (width > count) width = count;
  if (width > MOST_INTERPOLATED) width = MOST_INTERPOLATED;
  int32_t first = 0;
  for (int32_t last = count - width; first < last;) {
    const int32_t middle = first + (last - first) / 2;
    if (x - nodes[middle] > nodes[middle + width] - x)
      first = middle + 1;
    else
      last = middle;
  }
  Interpolation result = {.first = first, .count = width};
  nodes += first;
  for (int32_t i = 0; i < width; i++) {
    result.weights[i] = 1;
    for (int32_t j = 0; j < width; j++)
      result.weights[i] *= j == i ? 1 : (x - nodes[j]) / (nodes[i] - nodes[j]);
  }
  return result;
}
