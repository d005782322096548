#include "runtime/output/picture.h"

#include "common/plot.h"
#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/stream.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>

/* ---- Curves ---- */

enum { BUCKETS = 2048 };

/* Consecutive nodes share a bucket, which keeps its least and its greatest value. Unlike skipping nodes, that
 * cannot hide noise at the grid scale. */
typedef struct {
  const DpsbpInfo *info;
  int64_t bucket_nodes;
  int64_t node[2]; /* of the least and the greatest value in the present bucket */
  double value[2];
  double (*points)[2];
  size_t count;
} Envelope;

static void close_bucket(Envelope *envelope) {
  const int64_t *node = envelope->node;
  for (int k = node[0] == node[1] ? 1 : 0; k < 2; k++) {
    const int which = node[0] < node[1] ? k : 1 - k;
    envelope->points[envelope->count][0] = envelope->info->axis[0][node[which]];
    envelope->points[envelope->count++][1] = envelope->value[which];
  }
}

static DpsbpStatus add_to_envelope(void *context, const Piece *piece) {
  Envelope *envelope = context;
  for (size_t i = 0; i < piece->count; i++) {
    const int64_t node = piece->first + (int64_t)i, place = node % envelope->bucket_nodes;
    const double value = piece->values[i];
    if (place == 0 || value < envelope->value[0]) envelope->node[0] = node, envelope->value[0] = value;
    if (place == 0 || value >= envelope->value[1]) envelope->node[1] = node, envelope->value[1] = value;
    if (place + 1 == envelope->bucket_nodes || node + 1 == envelope->info->shape[0]) close_bucket(envelope);
  }
  return DPSBP_OK;
}

static DpsbpStatus draw_curve(const char *path, const DpsbpSolver *solver, const double *values,
                              const char *title) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *points = NULL;
  TRY(grid_allocate_values((size_t)BUCKETS * 2 * 2, &points));
  Envelope envelope = {info, (info->shape[0] + BUCKETS - 1) / BUCKETS, .points = (double(*)[2])points};
  DpsbpStatus status = stream_out(solver, values, 1, add_to_envelope, &envelope);
  if (status == DPSBP_OK && ranks_self() == 0) {
    const Curve curve = {.x = points, .y = points + 1, .count = envelope.count, .stride = 2};
    const LinePlot plot = {.title = title,
                           .x_label = "x",
                           .curves = &curve,
                           .curve_count = 1,
                           .commands = "set autoscale xfix\n"};
    status = plot_lines(path, &plot);
  }
  free(points);
  return ranks_agree(status);
}

/* ---- Colour maps ---- */

/* gnuplot takes over 100 bytes a pixel, which is what bounds the picture. */
enum {
  MOST_PIXELS = 512,
  LEAST_PIXELS = 128,
  MARGIN_LEFT = 110,
  MARGIN_RIGHT = 160,
  MARGIN_VERTICAL = 64,
  PIXELS_A_TICK = 75
};

typedef struct {
  int32_t pixels[2];
  double width[2]; /* of a pixel */
  double least, greatest;
  Text data; /* floats, x fastest */
} Image;

/* Pixels are square, unless the domain is too slender to see that way. */
static Image image_for(const DpsbpProblem *problem) {
  Image image = {.least = INFINITY, .greatest = -INFINITY};
  const double extent[] = {problem->domain[0][1] - problem->domain[0][0],
                           problem->domain[1][1] - problem->domain[1][0]};
  for (int d = 0; d < 2; d++) {
    image.pixels[d] =
        (int32_t)fmax(LEAST_PIXELS, round(extent[d] / fmax(extent[0], extent[1]) * MOST_PIXELS));
    image.width[d] = extent[d] / image.pixels[d];
  }
  return image;
}

/* Moves `node` on to the last one before a pixel's centre, and gives the weight of the next. */
static double locate(const DpsbpInfo *info, const Image *image, int d, int32_t pixel, int64_t *node) {
  const double *axis = info->axis[d], centre = axis[0] + (pixel + 0.5) * image->width[d];
  while (*node + 2 < info->shape[d] && axis[*node + 1] <= centre) ++*node;
  return (centre - axis[*node]) / (axis[*node + 1] - axis[*node]);
}

static double blend(const double *pair, double weight) { return pair[0] + weight * (pair[1] - pair[0]); }

/* Bilinear, between two rows of nodes. */
static void add_pixel_row(Image *image, const DpsbpInfo *info, const double *rows, double upper_weight) {
  int64_t i = 0;
  for (int32_t pixel = 0; pixel < image->pixels[0]; pixel++) {
    const double weight = locate(info, image, 0, pixel, &i);
    const double sides[] = {blend(&rows[i], weight), blend(&rows[info->shape[0] + i], weight)};
    const float value = (float)blend(sides, upper_weight);
    text_add_bytes(&image->data, &value, sizeof value);
    if (isfinite(value))
      image->least = fmin(image->least, value), image->greatest = fmax(image->greatest, value);
  }
}

static DpsbpStatus resample(Image *image, const DpsbpSolver *solver, const double *values) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const size_t count = 2 * (size_t)info->shape[0];
  double *rows = NULL;
  TRY(grid_allocate_values(count, &rows));
  int64_t j = 0, gathered = -1;
  for (int32_t pixel = 0; pixel < image->pixels[1]; pixel++) {
    const double weight = locate(info, image, 1, pixel, &j);
    if (j != gathered) solver_gather(solver, values, j * info->shape[0], count, rows);
    gathered = j;
    if (ranks_self() == 0) add_pixel_row(image, info, rows, weight);
  }
  free(rows);
  return DPSBP_OK;
}

/* The size that only a few pixels exceed. A scale that reached the last spike would wash out all else. */
static double typical_peak(const Image *image, double size) {
  enum { BINS = 256, PIXELS_AN_OUTLIER = 500 };
  const float *pixels = (const float *)image->data.data;
  const size_t count = image->data.length / sizeof *pixels;
  size_t histogram[BINS + 1] = {0}, bin = BINS, outliers = 0;
  for (size_t i = 0; i < count; i++) histogram[(size_t)fmin(BINS, ceil(fabsf(pixels[i]) / size * BINS))]++;
  while (bin > BINS / 8 && (outliers += histogram[bin]) <= count / PIXELS_AN_OUTLIER) bin--;
  return size * (double)bin / BINS;
}

/* A field with a fair share of both signs gets the diverging palette, centred on zero. */
static void choose_colours(Text *commands, const Image *image) {
  double least = image->least, greatest = image->greatest;
  if (least > greatest) least = greatest = 0;
  const double size = fmax(-least, greatest);
  if (least == greatest) {
    const double spread = size > 0 ? 0.01 * size : 1;
    least -= spread, greatest += spread;
  } else if (fmin(-least, greatest) > 0.05 * size) {
    text_printf(commands, "eval diverging\nset cblabel 'pixels range from %.3g to %.3g'\n", least, greatest);
    greatest = typical_peak(image, size), least = -greatest;
  }
  text_printf(commands, "set cbrange [%.17g:%.17g]\n", least, greatest);
}

/* To 1, 2 or 5 times a power of ten. */
static double round_up(double length) {
  const double unit = pow(10, floor(log10(length)));
  return unit * (length <= 2 * unit ? 2 : length <= 5 * unit ? 5 : 10);
}

static DpsbpStatus draw_image(const char *path, const Image *image, const DpsbpProblem *problem,
                              const char *title) {
  const int32_t width = MARGIN_LEFT + image->pixels[0] + MARGIN_RIGHT;
  const int32_t height = image->pixels[1] + 2 * MARGIN_VERTICAL;
  const double(*domain)[2] = problem->domain;
  Text commands = {0};
  text_add(&commands, "set title ");
  text_add_gnuplot(&commands, title);
  text_add(&commands, "\nset xlabel 'x'\nset ylabel 'y'\nunset grid\nunset key\nset tics out\n");
  text_printf(&commands, "set margins at screen %.6f, at screen %.6f, at screen %.6f, at screen %.6f\n",
              (double)MARGIN_LEFT / width, 1 - (double)MARGIN_RIGHT / width, (double)MARGIN_VERTICAL / height,
              1 - (double)MARGIN_VERTICAL / height);
  for (int d = 0; d < 2; d++) {
    text_printf(&commands, "set %crange [%.17g:%.17g]\n", "xy"[d], domain[d][0], domain[d][1]);
    text_printf(&commands, "set %ctics %g\n", "xy"[d], round_up(PIXELS_A_TICK * image->width[d]));
  }
  choose_colours(&commands, image);
  text_printf(&commands,
              "plot data binary array=(%d,%d) format='%%float32' dx=%.17g dy=%.17g origin=(%.17g,%.17g) "
              "with image\n",
              image->pixels[0], image->pixels[1], image->width[0], image->width[1],
              domain[0][0] + image->width[0] / 2, domain[1][0] + image->width[1] / 2);
  const DpsbpStatus status = plot_picture(path, &(Picture){&commands, &image->data, width, height});
  text_free(&commands);
  return status;
}

DpsbpStatus picture_grid_function(const char *png_path, const DpsbpSolver *solver, const double *values,
                                  const char *title) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  if (problem->dimensions == 1) return draw_curve(png_path, solver, values, title);
  Image image = image_for(problem);
  DpsbpStatus status = resample(&image, solver, values);
  if (status == DPSBP_OK && ranks_self() == 0) status = draw_image(png_path, &image, problem, title);
  text_free(&image.data);
  return ranks_agree(status);
}

DpsbpStatus picture_excuse(DpsbpStatus status) {
  if (status != DPSBP_FAILED) return status;
  console_note("note: a picture is missing: %s\n", dpsbp_error_message());
  return DPSBP_OK;
}
