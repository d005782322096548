#include "common/plot.h"

#include "common/file.h"
#include "common/gnuplot.h"
#include "common/process.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

/* The colours are Okabe and Ito's. */
static const char house_style[] =
    "set encoding utf8\n"
    "set linetype 1 lc rgb '#0072b2' lw 2 pt 7\n"
    "set linetype 2 lc rgb '#d55e00' lw 2 pt 5\n"
    "set linetype 3 lc rgb '#009e73' lw 2 pt 9\n"
    "set linetype 4 lc rgb '#cc79a7' lw 2 pt 13\n"
    "set linetype 5 lc rgb '#e69f00' lw 2 pt 11\n"
    "set linetype 6 lc rgb '#56b4e9' lw 2 pt 6\n"
    "set linetype 7 lc rgb '#000000' lw 2 pt 4\n"
    "set linetype 8 lc rgb '#999999' lw 2 pt 8\n"
    "set linetype cycle 8\n"
    "set border lc rgb '#555555'\n"
    "set tics out nomirror\n"
    "set format '%g'\n"
    "set pointsize 0.8\n"
    "set key Left reverse height 1\n"
    "sequential = \"set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\"\n"
    "diverging = \"set palette defined (0 '#053061', 1 '#4393c3', 2 '#f7f7f7', 3 '#d6604d', 4 '#67001f')\"\n"
    "grey = \"set palette defined (0 '#000000', 1 '#ffffff')\"\n"
    "eval sequential\n";

bool plot_available(void) { return process_available("gnuplot"); }

/* In a script, a picture's own commands follow this. */
static const char output_line[] = "\nset output picture\n";

static void add_output(Text *script, const char *stem, const char *extension) {
  text_add(script, "\nif (!exists('picture')) picture = ");
  gnuplot_add_file_name(script, stem, extension);
  text_add(script, output_line);
}

static DpsbpStatus write_script(const char *path, const char *stem, const Picture *picture) {
  Text script = {0};
  text_printf(&script, "set terminal pngcairo noenhanced font 'sans,11' size %d,%d\n%s",
              picture->width ? picture->width : 900, picture->height ? picture->height : 600, house_style);
  text_add(&script, "data = ");
  gnuplot_add_file_name(&script, stem, ".dat");
  add_output(&script, stem, ".png");
  text_printf(&script, "\n%s\n", text_string(picture->commands));
  const DpsbpStatus status = file_write(path, &script);
  text_free(&script);
  return status;
}

DpsbpStatus plot_picture(const char *png_path, const Picture *picture) {
  static atomic_flag noted = ATOMIC_FLAG_INIT;
  const Path folder = path_folder(png_path), stem = path_stem(png_path);
  Path path;
  TRY(text_status(picture->commands));
  gnuplot_await(png_path);
  TRY(path_format(&path, "%s/%s.dat", folder.text, stem.text));
  if (picture->data) TRY(file_write(path.text, picture->data));
  TRY(path_format(&path, "%s/%s.gp", folder.text, stem.text));
  TRY(write_script(path.text, stem.text, picture));
  if (plot_available()) {
    TRY(path_format(&path, "./%s.gp", stem.text));
    return gnuplot_draw(png_path, path.text);
  }
  if (!atomic_flag_test_and_set(&noted))
    fprintf(stderr,
            "note: gnuplot is missing, so no pictures are drawn. Their data and scripts are in %s: install "
            "gnuplot (Debian: gnuplot-nox) and run it there on each .gp file.\n",
            folder.text);
  return DPSBP_OK;
}

/* ---- Shared scales ---- */

typedef struct {
  Path path;
  Text text;
  Scale scale;
  size_t block[2];
} ScaledScript;

/* Free its text in either case. */
static bool read_scaled(ScaledScript *script, const char *png_path) {
  script->text = (Text){0};
  return *png_path &&
         path_format(&script->path, "%s/%s.gp", path_folder(png_path).text, path_stem(png_path).text) ==
             DPSBP_OK &&
         file_exists(script->path.text) && text_read(&script->text, script->path.text) == DPSBP_OK &&
         scale_find_block(text_string(&script->text), &script->scale, script->block);
}

void plot_add_scale(Text *commands, Scale scale, const char *follows) {
  ScaledScript earlier = {0};
  scale.shown = scale.own;
  if (follows && read_scaled(&earlier, follows) && earlier.scale.kind == scale.kind)
    scale.shown = extent_union(scale.own, earlier.scale.shown);
  text_free(&earlier.text);
  scale_add_block(commands, &scale);
}

static bool draws_alike(const Scale *a, const Scale *b) {
  Text first = {0}, second = {0};
  scale_add_commands(&first, a);
  scale_add_commands(&second, b);
  const bool alike = strcmp(text_string(&first), text_string(&second)) == 0;
  text_free(&first), text_free(&second);
  return alike;
}

static DpsbpStatus replace_block(const ScaledScript *script, const Scale *scale) {
  Text text = {0};
  text_add_bytes(&text, script->text.data, script->block[0]);
  scale_add_block(&text, scale);
  text_add(&text, script->text.data + script->block[1]);
  const DpsbpStatus status = file_write(script->path.text, &text);
  text_free(&text);
  return status;
}

/* The old picture goes first, so that none is ever at odds with its script. Without gnuplot it stays as it
 * is, and its script too. */
static DpsbpStatus rescale(const char *png_path, const ScaledScript *script, const Scale *shared) {
  Scale scale = *shared;
  scale.own = script->scale.own;
  const bool can_draw = plot_available();
  if (!draws_alike(&scale, &script->scale) && (can_draw || !file_exists(png_path))) {
    gnuplot_await(png_path);
    unlink(png_path);
    TRY(replace_block(script, &scale));
  }
  if (!can_draw || gnuplot_is_drawing(png_path) || file_exists(png_path)) return DPSBP_OK;
  Path name;
  TRY(path_format(&name, "./%s", path_name(script->path.text)));
  return gnuplot_draw(png_path, name.text);
}

DpsbpStatus plot_share_scale(Path (*path)(const void *context, size_t i), const void *context, size_t count) {
  Scale shared = {.shown = extent_empty()};
  ScaledScript script;
  for (size_t i = 0; i < count; i++) {
    if (read_scaled(&script, path(context, i).text)) {
      script.scale.shown = extent_union(shared.shown, script.scale.own);
      shared = script.scale;
    }
    text_free(&script.text);
  }
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; i < count && status == DPSBP_OK; i++) {
    const Path png = path(context, i);
    if (read_scaled(&script, png.text) && script.scale.kind == shared.kind)
      status = rescale(png.text, &script, &shared);
    text_free(&script.text);
  }
  return status;
}

/* ---- Animations ---- */

enum { MOST_ANIMATED = 200, CENTISECONDS_A_FRAME = 10 };

/* The first frame gives the size. Returns false if the picture has no script of ours. */
static bool add_frame(Text *animation, const char *stem, const char *png_path) {
  ScaledScript script;
  const char *commands = read_scaled(&script, png_path) ? strstr(script.text.data, output_line) : NULL;
  const char *size = commands ? strstr(script.text.data, " size ") : NULL;
  if (size && animation->length == 0) {
    text_printf(animation, "set terminal gif animate delay %d noenhanced font 'sans,11'%.*s\n%s",
                CENTISECONDS_A_FRAME, (int)strcspn(size, "\n"), size, house_style);
    text_add(animation,
             "set linetype 2 lw 1\n"); /* a GIF has no dashes for one curve to show through another */
    add_output(animation, stem, ".gif");
  }
  if (size) {
    text_add(animation, "\ndata = ");
    gnuplot_add_file_name(animation, path_stem(png_path).text, ".dat");
    text_add(animation, commands + strlen(output_line));
  }
  text_free(&script.text);
  return size != NULL;
}

DpsbpStatus plot_animation(const char *gif_path, Path (*path)(const void *context, size_t i),
                           const void *context, size_t count) {
  if (count < 2) return DPSBP_OK;
  const Path stem = path_stem(gif_path);
  const size_t stride = (count - 2) / MOST_ANIMATED + 1;
  Path script;
  TRY(path_format(&script, "%s/%s.gp", path_folder(gif_path).text, stem.text));
  Text animation = {0};
  size_t frames = 0;
  for (size_t i = 0; i < count; i++)
    if (i % stride == 0 || i + 1 == count) frames += add_frame(&animation, stem.text, path(context, i).text);
  const DpsbpStatus status = frames < 2 ? DPSBP_OK : file_write(script.text, &animation);
  text_free(&animation);
  if (status != DPSBP_OK || frames < 2 || !plot_available()) return status;
  TRY(path_format(&script, "./%s.gp", stem.text));
  return gnuplot_draw(gif_path, script.text);
}

/* ---- Line plots ---- */

static bool can_show(double value, bool logarithmic) {
  return isfinite(value) && (!logarithmic || value > 0);
}

/* Appends the curve as one data set, where a blank line is a gap. Returns false if it has no point to show.
 */
static bool add_points(Text *data, const LinePlot *plot, const Curve *curve) {
  const size_t stride = curve->stride ? curve->stride : 1;
  bool any = false, gap = false;
  for (size_t i = 0; i < curve->count; i++) {
    const double x = curve->x[i * stride], y = curve->y[i * stride];
    if (can_show(x, plot->log_x) && can_show(y, plot->log_y)) {
      text_printf(data, "%s%.17g %.17g\n", gap && any ? "\n" : "", x, y);
      any = true;
      gap = false;
    } else {
      gap = true;
    }
  }
  if (any) text_add(data, "\n\n");
  return any;
}

static void add_variable(Text *commands, const char *name, const char *string) {
  text_printf(commands, "%s = ", name);
  text_add_gnuplot(commands, string ? string : "");
  text_add(commands, "\n");
}

static void add_curves(Text *commands, Text *data, const LinePlot *plot) {
  static const char *const styles[] = {[PLOT_LINES] = "lines",
                                       [PLOT_DASHES] = "lines dashtype 2",
                                       [PLOT_POINTS] = "points",
                                       [PLOT_LINES_AND_POINTS] = "linespoints"};
  size_t shown = 0;
  for (size_t i = 0; i < plot->curve_count; i++) {
    const Curve *curve = &plot->curves[i];
    if (!add_points(data, plot, curve)) continue;
    text_printf(commands, "%s data index %zu with %s linetype %zu title ", shown ? ", \\\n    " : "plot",
                shown, styles[curve->style], curve->colour ? (size_t)curve->colour : i + 1);
    text_add_gnuplot(commands, curve->label ? curve->label : "");
    shown++;
  }
  if (!shown)
    text_add(commands, "set label 'no values to show' at graph 0.5, 0.5 center\n"
                       "plot [1:10] NaN notitle");
}

static void add_axes(Text *commands, const LinePlot *plot) {
  enum { X_TICKS = 6 };
  Extent x = extent_empty(), y = extent_empty();
  for (const Curve *curve = plot->curves; curve < plot->curves + plot->curve_count; curve++)
    for (size_t i = 0, at = 0; i < curve->count; i++, at += curve->stride ? curve->stride : 1)
      if (can_show(curve->x[at], plot->log_x) && can_show(curve->y[at], plot->log_y))
        extent_add(&x, curve->x[at]), extent_add(&y, curve->y[at]);
  add_variable(commands, "abscissa", plot->x_label);
  add_variable(commands, "quantity", plot->y_label);
  const bool given = plot->x_range[0] < plot->x_range[1];
  const double range[] = {given ? plot->x_range[0] : x.least, given ? plot->x_range[1] : x.greatest};
  if (!plot->log_x && (given || scale_needs_offset(range)))
    scale_add_axis(commands, "x", "abscissa", range, X_TICKS);
  else
    text_printf(commands, "set xlabel abscissa\n%s", plot->log_x ? "set logscale x\n" : "");
  y.round_off = plot->round_off;
  plot_add_scale(commands, (Scale){plot->log_y ? SCALE_LOGARITHMIC : SCALE_LINEAR, plot->choice, .own = y},
                 plot->follows);
}

DpsbpStatus plot_lines(const char *png_path, const LinePlot *plot) {
  Text commands = {0}, data = {0};
  add_variable(&commands, "heading", plot->title);
  text_add(&commands, "set title heading\n");
  add_axes(&commands, plot);
  text_add(&commands, "set grid lc rgb '#dddddd' dashtype solid\nset key below\n");
  if (plot->commands) text_printf(&commands, "%s\n", plot->commands);
  add_curves(&commands, &data, plot);
  const DpsbpStatus status = plot_picture(png_path, &(Picture){.commands = &commands, .data = &data});
  text_free(&commands);
  text_free(&data);
  return status;
}
