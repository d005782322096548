#include "runtime/study/curves.h"

#include "common/plot.h"
#include "runtime/output/picture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 64, MOST_MARKED = 50, LABEL_DIGITS = 12 };

typedef struct {
  const json_t *columns;
  size_t drawn;   /* the columns without that of `by` */
  json_t *groups; /* by label, the rows that make up a curve */
  Curve curves[MOST_CURVES];
  Text labels[MOST_CURVES];
  size_t count;
  double *points;
} Drawing;

static void add_to_label(Text *label, const char *key, const json_t *value) {
  text_printf(label, "%s%s = ", label->length ? ", " : "", key);
  cells_describe(value, LABEL_DIGITS, label);
}

/* Without `by`, the runs of a curve differ only in the varied key that is along x, if there is one. */
static void group_rows(Drawing *d, Jobs jobs, const char *along) {
  for (size_t row = 0; row < cells_rows(d->columns); row++) {
    json_t *varied = row < jobs.count ? jobs.first[row].varied : NULL, *value = NULL;
    const char *key = NULL;
    Text label = {0};
    if (json_array_size(d->columns) > d->drawn) {
      add_to_label(&label, cells_heading(d->columns, d->drawn), cells_at(d->columns, d->drawn, row));
    } else if (json_object_get(varied, along)) {
      json_object_foreach(varied, key, value) {
        if (strcmp(key, along) != 0) add_to_label(&label, key, value);
      }
    }
    if (!json_object_get(d->groups, text_string(&label)))
      json_object_set_new_nocheck(d->groups, text_string(&label), json_array());
    json_array_append_new(json_object_get(d->groups, text_string(&label)), json_integer((json_int_t)row));
    text_free(&label);
  }
}

static double number_at(const json_t *columns, size_t column, const json_t *row) {
  const json_t *cell = cells_at(columns, column, (size_t)json_integer_value(row));
  return json_is_number(cell) ? json_number_value(cell) : NAN;
}

static void make_curves(Drawing *d) {
  double *next = d->points;
  const char *label = NULL;
  json_t *rows = NULL;
  for (size_t column = 1; column < d->drawn; column++) {
    json_object_foreach(d->groups, label, rows) {
      const size_t count = json_array_size(rows);
      Text *name = &d->labels[d->count];
      if (d->drawn > 2) text_printf(name, "%s%s", cells_heading(d->columns, column), *label ? ", " : "");
      text_add(name, label);
      d->curves[d->count++] = (Curve){text_string(name),
                                      next,
                                      next + 1,
                                      count,
                                      2,
                                      count > MOST_MARKED ? PLOT_LINES : PLOT_LINES_AND_POINTS,
                                      0};
      for (size_t i = 0; i < count; i++, next += 2) {
        next[0] = number_at(d->columns, 0, json_array_get(rows, i));
        next[1] = number_at(d->columns, column, json_array_get(rows, i));
      }
    }
  }
}

static DpsbpStatus check_numbers(const Drawing *d, Value list) {
  for (size_t column = 0; column < d->drawn; column++)
    for (size_t row = 0; row < cells_rows(d->columns); row++) {
      const json_t *cell = cells_at(d->columns, column, row);
      if (!json_is_number(cell) && !json_is_null(cell))
        return VALUE_FAIL(value_item(list, column), "only numbers can be plotted; show this in a table, or "
                                                    "give it as by, for a curve of each value");
    }
  return DPSBP_OK;
}

static DpsbpStatus draw(Drawing *d, Value block, Jobs jobs, const char *path) {
  static const char *const axes[] = {"none", "x", "y", "xy"};
  size_t logarithmic = 0;
  TRY(value_choice(value_field(block, "log"), axes, COUNT(axes), &logarithmic));
  const Value list = value_field(block, "plot"), x = value_item(list, 0);
  const Value source = value_type(x) == LUA_TTABLE ? value_item(x, 1) : x;
  const char *along = "";
  if (value_type(source) == LUA_TSTRING) TRY(value_string(source, &along));
  TRY(check_numbers(d, list));
  group_rows(d, jobs, along);
  if (json_object_size(d->groups) * (d->drawn - 1) > MOST_CURVES)
    return VALUE_FAIL(block, "this plot has more than %d curves; split it", MOST_CURVES);
  d->points = calloc(2 * d->drawn * cells_rows(d->columns) + 1, sizeof *d->points);
  if (!d->points) return OUT_OF_MEMORY();
  make_curves(d);
  const LinePlot plot = {.x_label = cells_heading(d->columns, 0),
                         .y_label = d->drawn == 2 ? cells_heading(d->columns, 1) : NULL,
                         .log_x = strchr(axes[logarithmic], 'x'),
                         .log_y = strchr(axes[logarithmic], 'y'),
                         .curves = d->curves,
                         .curve_count = d->count};
  return path ? picture_excuse(plot_lines(path, &plot)) : DPSBP_OK;
}

DpsbpStatus curves_plot(Study *study, Value block, Jobs jobs, json_t *columns, const char *path) {
  TRY(cells_read(study, value_field(block, "plot"), 2, jobs, columns));
  Drawing drawing = {.columns = columns, .drawn = json_array_size(columns)};
  const Value by = value_field(block, "by");
  if (value_present(by)) TRY(cells_read_column(study, by, jobs, columns));
  drawing.groups = json_object();
  const DpsbpStatus status = draw(&drawing, block, jobs, path);
  for (size_t i = 0; i < drawing.count; i++) text_free(&drawing.labels[i]);
  json_decref(drawing.groups);
  free(drawing.points);
  return status;
}
