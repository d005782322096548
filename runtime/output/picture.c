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

/* Rank 0 gets the points. */
static DpsbpStatus trace(const DpsbpSolver *solver, const double *values, double *points, Curve *curve) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  Envelope envelope = {info, (info->shape[0] + BUCKETS - 1) / BUCKETS, .points = (double(*)[2])points};
  TRY(stream_out(solver, values, 1, add_to_envelope, &envelope));
  curve->x = points, curve->y = points + 1, curve->count = envelope.count, curve->stride = 2;
  return DPSBP_OK;
}

static DpsbpStatus draw_curve(const DpsbpSolver *solver, const GridPicture *picture) {
  const size_t room = (size_t)BUCKETS * 2 * 2;
  double *points = NULL;
  TRY(grid_allocate_values(2 * room, &points));
  Curve curves[] = {{.label = picture->exact ? "computed" : NULL}, {.label = "exact", .style = PLOT_DASHES}};
  DpsbpStatus status = trace(solver, picture->values, points, &curves[0]);
  if (status == DPSBP_OK && picture->exact) status = trace(solver, picture->exact, points + room, &curves[1]);
  const LinePlot plot = {.title = picture->title,
                         .x_label = "x",
                         .curves = curves,
                         .curve_count = picture->exact ? 2 : 1,
                         .commands = "set autoscale xfix\n",
                         .choice = picture->choice,
                         .round_off = picture->round_off,
                         .follows = picture->follows};
  if (status == DPSBP_OK && ranks_self() == 0) status = plot_lines(picture->path, &plot);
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
  const Mesh *mesh;
  int32_t directions[2];            /* across and up */
  int64_t through[MOST_DIMENSIONS]; /* a node of its plane, by the indices on the axes */
  int32_t pixels[2];
  double width[2]; /* of a pixel */
  Extent extent;
  double *values; /* row by row */
  size_t count;
} Image;

/* It shows the plane of nodes nearest to the slice. Pixels are square, unless the domain is too slender to
 * see that way. */
static Image image_for(const Mesh *mesh, Slice slice) {
  if (!slice.chosen) slice = (Slice){true, 2, (mesh->domain[2][0] + mesh->domain[2][1]) / 2};
  Image image = {mesh, .extent = extent_empty()};
  const double *axis = mesh->axis[slice.direction];
  int64_t *nearest = &image.through[slice.direction];
  for (int64_t i = 1; i < mesh_axis_nodes(mesh, slice.direction); i++)
    if (fabs(axis[i] - slice.position) < fabs(axis[*nearest] - slice.position)) *nearest = i;
  double extent[2];
  for (int k = 0; k < 2; k++) {
    const int32_t d = image.directions[k] = mesh_along_side(2 * slice.direction, k);
    extent[k] = mesh->domain[d][1] - mesh->domain[d][0];
  }
  for (int k = 0; k < 2; k++) {
    image.pixels[k] =
        (int32_t)fmax(LEAST_PIXELS, round(extent[k] / fmax(extent[0], extent[1]) * MOST_PIXELS));
    image.width[k] = extent[k] / image.pixels[k];
  }
  return image;
}

static int64_t nodes_along(const Image *image, int k) {
  return mesh_axis_nodes(image->mesh, image->directions[k]);
}

/* Moves `node` on to the last one before a pixel's centre, and gives the weight of the next. */
static double locate(const Image *image, int k, int32_t pixel, int64_t *node) {
  const double *axis = image->mesh->axis[image->directions[k]],
               centre = axis[0] + (pixel + 0.5) * image->width[k];
  while (*node + 2 < nodes_along(image, k) && axis[*node + 1] <= centre) ++*node;
  return (centre - axis[*node]) / (axis[*node + 1] - axis[*node]);
}

static double blend(const double *pair, double weight) { return pair[0] + weight * (pair[1] - pair[0]); }

/* Bilinear, between two rows of nodes. */
static void add_pixel_row(Image *image, const double *rows, double upper_weight) {
  int64_t i = 0;
  for (int32_t pixel = 0; pixel < image->pixels[0]; pixel++) {
    const double weight = locate(image, 0, pixel, &i);
    const double sides[] = {blend(&rows[i], weight), blend(&rows[nodes_along(image, 0) + i], weight)};
    image->values[image->count] = blend(sides, upper_weight);
    extent_add(&image->extent, image->values[image->count++]);
  }
}

static DpsbpStatus resample(Image *image, const DpsbpSolver *solver, const double *values) {
  double *rows = NULL;
  TRY(grid_allocate_values(2 * (size_t)nodes_along(image, 0), &rows));
  int64_t j = 0, gathered = -1;
  for (int32_t pixel = 0; pixel < image->pixels[1]; pixel++) {
    const double weight = locate(image, 1, pixel, &j);
    for (int64_t k = 0; j != gathered && k < 2; k++) {
      image->through[image->directions[1]] = j + k;
      solver_gather_line(solver, values, image->directions[0], image->through,
                         rows + k * nodes_along(image, 0));
    }
    gathered = j;
    if (ranks_self() == 0) add_pixel_row(image, rows, weight);
  }
  free(rows);
  return DPSBP_OK;
}

/* The size that only a few pixels exceed. A scale that reached the last spike would wash out all else. */
static double typical_peak(const Image *image) {
  enum { BINS = 256, PIXELS_AN_OUTLIER = 500 };
  const double size = fmax(-image->extent.least, image->extent.greatest);
  if (!(size > 0)) return 0;
  size_t histogram[BINS + 1] = {0}, bin = BINS, outliers = 0;
  for (size_t i = 0; i < image->count; i++)
    histogram[(size_t)fmin(BINS, ceil(fabs(image->values[i]) / size * BINS))]++;
  while (bin > BINS / 8 && (outliers += histogram[bin]) <= image->count / PIXELS_AN_OUTLIER) bin--;
  return size / BINS * (double)bin;
}

/* Pixels are floats, unless those could not hold them or tell them apart. Returns gnuplot's name for the
 * type.
 */
static const char *add_pixels(Text *data, const Image *image, const ScaleChoice *choice) {
  const double range[] = {image->extent.least, image->extent.greatest}, size = fmax(-range[0], range[1]);
  const bool close = range[0] == range[1] || scale_needs_offset(range) || scale_needs_offset(choice->range);
  if (size > 0 && (close || size > 1e30 || size < 1e-30)) {
    text_add_bytes(data, image->values, image->count * sizeof *image->values);
    return "float64";
  }
  for (size_t i = 0; i < image->count; i++)
    text_add_bytes(data, &(float){(float)image->values[i]}, sizeof(float));
  return "float32";
}

static DpsbpStatus draw_image(const Image *image, const GridPicture *picture) {
  static const char *const labels[] = {"'x'", "'y'", "'z'"};
  const int32_t width = MARGIN_LEFT + image->pixels[0] + MARGIN_RIGHT;
  const int32_t height = image->pixels[1] + 2 * MARGIN_VERTICAL;
  const int32_t *directions = image->directions, normal = 3 - directions[0] - directions[1];
  const double *domain[] = {image->mesh->domain[directions[0]], image->mesh->domain[directions[1]]};
  Text commands = {0}, data = {0}, title = {0};
  text_add(&title, picture->title);
  if (image->mesh->dimensions == 3)
    text_printf(&title, ", on %c = %.6g", "xyz"[normal],
                image -> mesh -> axis[normal][image->through[normal]]);
  text_add(&commands, "set title ");
  text_add_gnuplot(&commands, text_string(&title));
  text_add(&commands, "\nunset grid\nunset key\nset tics out\n");
  text_printf(&commands, "set margins at screen %.6f, at screen %.6f, at screen %.6f, at screen %.6f\n",
              (double)MARGIN_LEFT / width, 1 - (double)MARGIN_RIGHT / width, (double)MARGIN_VERTICAL / height,
              1 - (double)MARGIN_VERTICAL / height);
  scale_add_axis(&commands, "x", labels[directions[0]], domain[0], (double)image->pixels[0] / PIXELS_A_TICK);
  scale_add_axis(&commands, "y", labels[directions[1]], domain[1], (double)image->pixels[1] / PIXELS_A_TICK);
  Scale scale = {SCALE_COLOURS, picture->choice, .own = image->extent};
  scale.own.peak = typical_peak(image), scale.own.round_off = picture->round_off;
  plot_add_scale(&commands, scale, picture->follows);
  text_printf(&commands,
              "plot data binary array=(%d,%d) format='%%%s' dx=%.17g dy=%.17g origin=(%.17g,%.17g) "
              "with image\n",
              image->pixels[0], image->pixels[1], add_pixels(&data, image, &picture->choice), image->width[0],
              image->width[1], domain[0][0] + image->width[0] / 2, domain[1][0] + image->width[1] / 2);
  const DpsbpStatus status = plot_picture(picture->path, &(Picture){&commands, &data, width, height});
  text_free(&commands), text_free(&data), text_free(&title);
  return status;
}

DpsbpStatus picture_grid_function(const DpsbpSolver *solver, const GridPicture *picture) {
  if (solver_mesh(solver)->dimensions == 1) return draw_curve(solver, picture);
  Image image = image_for(solver_mesh(solver), picture->slice);
  TRY(grid_allocate_values((size_t)image.pixels[0] * (size_t)image.pixels[1], &image.values));
  DpsbpStatus status = resample(&image, solver, picture->values);
  if (status == DPSBP_OK && ranks_self() == 0) status = draw_image(&image, picture);
  free(image.values);
  return ranks_agree(status);
}

DpsbpStatus picture_excuse(DpsbpStatus status) {
  if (status != DPSBP_FAILED) return status;
  console_note("note: a picture is missing: %s\n", dpsbp_error_message());
  return DPSBP_OK;
}
