/* Pictures, drawn by gnuplot in one style. FOLDER/NAME.png has its script NAME.gp and its data NAME.dat
 * beside it, and `gnuplot NAME.gp` in that folder draws it again. Without gnuplot those two are still
 * written, the status is DPSBP_OK, and the first picture prints one note to standard error. */
#ifndef COMMON_PLOT_H
#define COMMON_PLOT_H

#include "common/file.h"
#include "common/scale.h"

/* Whether pictures get drawn. */
bool plot_available(void);

/* Any picture. The house style comes before `commands`, and defines:
 *   data                           the name of the data file: plot data using 1:2
 *   line types 1 to 8              colours that the colour-blind can tell apart
 *   sequential, diverging, grey    palettes: eval diverging (the first is the default)
 * Text is not "enhanced", so write UTF-8. Quote users' text with text_add_gnuplot(). `data` may be binary.
 * A size of 0 takes the default, 900 by 600 pixels. */
typedef struct {
  const Text *commands, *data;
  int32_t width, height;
} Picture;

DpsbpStatus plot_picture(const char *png_path, const Picture *picture);

/* Appends the block of a scale whose `own` extent is set. It also covers what the picture `follows` shows,
 * if that is a path with a script beside it. */
void plot_add_scale(Text *commands, Scale scale, const char *follows);

/* Puts pictures on one scale, with the choices of the last, and draws those again that it changes. `path`
 * names each PNG file. Pictures whose script is absent or has no such block are passed over. */
DpsbpStatus plot_share_scale(Path (*path)(const void *context, size_t i), const void *context, size_t count);

/* An animated GIF of pictures of one size in its own folder, from their scripts as they stand, with its
 * script beside it. Of very many, it takes every so many and the last. Pictures are passed over as above, and
 * fewer than two make no animation. */
DpsbpStatus plot_animation(const char *gif_path, Path (*path)(const void *context, size_t i),
                           const void *context, size_t count);

typedef enum { PLOT_LINES, PLOT_DASHES, PLOT_POINTS, PLOT_LINES_AND_POINTS } PlotStyle;

typedef struct {
  const char *label; /* NULL: not in the key */
  const double *x, *y;
  size_t count;
  size_t stride; /* between values, in doubles; 0 means 1 */
  PlotStyle style;
  int32_t colour; /* a line type; 0: by position */
} Curve;

/* Curves on one pair of axes. Points that are not finite, or not positive on a logarithmic axis, leave gaps.
 * Any of the strings may be NULL. */
typedef struct {
  const char *title, *x_label, *y_label;
  bool log_x, log_y;
  const Curve *curves;
  size_t curve_count;
  const char *commands; /* more gnuplot, run just before plotting; never users' text */
  double x_range[2];    /* {0, 0}: that of the points */
  ScaleChoice choice;   /* of a linear y axis */
  double round_off;     /* of y; see Extent */
  const char *follows;  /* see plot_add_scale() */
} LinePlot;

DpsbpStatus plot_lines(const char *png_path, const LinePlot *plot);

#endif
