#include "runtime/output/probe_picture.h"

#include "common/plot.h"
#include "runtime/output/round_off.h"

#include <math.h>
#include <string.h>

enum { MOST_CURVES = 16, COLOURS = 8, STRETCHES = 1000, WIDTH = 1100, PANEL_HEIGHT = 260, TIME_TICKS = 8 };

static double value_at(const ProbePicture *picture, size_t row, size_t column) {
  return picture->values[row * (1 + picture->output->probes.count * picture->output->fields.count) + column];
}

/* The least and the greatest value of each stretch of rows, so that no crest is lost. Tells if there is any.
 */
static bool add_curve(Text *data, const ProbePicture *picture, size_t column, Extent *extent) {
  const size_t length = (picture->rows + STRETCHES - 1) / STRETCHES, before = data->length;
  for (size_t first = 0; first < picture->rows; first += length) {
    size_t low = first, high = first;
    const size_t end = first + length < picture->rows ? first + length : picture->rows;
    for (size_t i = first; i < end; i++) {
      const double value = value_at(picture, i, column);
      if (isfinite(value) && !(value >= value_at(picture, low, column))) low = i;
      if (isfinite(value) && !(value < value_at(picture, high, column))) high = i;
    }
    for (size_t i = first; i < end; i++) {
      const double value = value_at(picture, i, column);
      if ((i != low && i != high) || !isfinite(value)) continue;
      text_printf(data, "%.17g %.17g\n", value_at(picture, i, 0), value);
      extent_add(extent, value);
    }
  }
  if (data->length > before) text_add(data, "\n\n");
  return data->length > before;
}

/* A long name loses its middle, or the key would leave no room for the curves. */
static void add_label(Text *commands, const char *name) {
  enum { END_BYTES = 12 };
  const size_t length = strlen(name);
  if (length <= 2 * END_BYTES + 1) {
    text_add_gnuplot(commands, name);
    return;
  }
  size_t head = END_BYTES, tail = length - END_BYTES;
  while (((uint8_t)name[head] & 0xC0) == 0x80) head--;
  while (((uint8_t)name[tail] & 0xC0) == 0x80) tail++;
  char label[PROBE_NAME_SIZE];
  snprintf(label, sizeof label, "%.*s…%s", (int)head, name, name + tail);
  text_add_gnuplot(commands, label);
}

/* `sets` counts the curves in the data. */
static void add_panel(Text *commands, Text *data, const ProbePicture *picture, size_t field, size_t *sets) {
  const CaseOutput *output = picture->output;
  Text curves = {0};
  Extent extent = extent_empty();
  for (size_t p = 0; p < output->probes.count && p < MOST_CURVES; p++) {
    if (!add_curve(data, picture, 1 + p * output->fields.count + field, &extent)) continue;
    text_printf(&curves, "%sdata index %zu with %s linetype %zu dashtype %zu title ",
                curves.length ? ", \\\n    " : "", (*sets)++, picture->rows > 1 ? "lines" : "points",
                p % COLOURS + 1, p / COLOURS + 1);
    add_label(&curves, output->probes.names[p]);
  }
  extent.round_off = round_off_in_number(fmax(0, fmax(-extent.least, extent.greatest)), picture->steps);
  text_add(commands, "set ytics autofreq\nquantity = ");
  text_add_gnuplot(commands, output->fields.items[field]);
  text_add(commands, "\n");
  scale_add_commands(commands, &(Scale){SCALE_LINEAR, .own = extent, .shown = extent});
  text_printf(commands, "plot %s\n", curves.length ? text_string(&curves) : "NaN notitle");
  text_free(&curves);
}

DpsbpStatus probe_picture(const char *path, const ProbePicture *picture) {
  const size_t panels = picture->output->fields.count, probes = picture->output->probes.count;
  Text commands = {0}, data = {0};
  text_printf(&commands, "set multiplot layout %zu, 1", panels);
  if (probes > MOST_CURVES)
    text_printf(&commands, " title 'the first %d of %zu probes'", MOST_CURVES, probes);
  text_add(&commands,
           "\nset lmargin 13\nset key outside right top\nset grid lc rgb '#dddddd' dashtype solid\n");
  const double first = value_at(picture, 0, 0), last = value_at(picture, picture->rows - 1, 0);
  scale_add_axis(&commands, "x", "'time'", (double[]){first, last > first ? last : 2 * first + 1},
                 TIME_TICKS);
  for (size_t field = 0, sets = 0; field < panels; field++)
    add_panel(&commands, &data, picture, field, &sets);
  text_add(&commands, "unset multiplot\n");
  const DpsbpStatus status = plot_picture(
      path, &(Picture){&commands, &data, WIDTH, (int32_t)panels * PANEL_HEIGHT + PANEL_HEIGHT / 4});
  text_free(&commands), text_free(&data);
  return status;
}
