/* The table `output` of a case. Wherever a list is due, one item stands for a list of one, and false for an
 * empty list, since both are easier to type after --set. */
#include "runtime/case/private.h"
#include "runtime/case/read_probes.h"
#include "runtime/solver/times.h"

#include <stdlib.h>
#include <string.h>

static const char *const output_keys[] = {"snapshots",   "fields",  "pictures", "totals",  "history",
                                          "checkpoint",  "formats", "units",    "spectra", "fluxes",
                                          "csv",         "ranges",  "palettes", "every",   "probes",
                                          "probe_every", "maxima",  "slice"};

static const double default_checkpoint_seconds = 60;

static DpsbpStatus list_length(Value list, size_t most, size_t *length) {
  bool on = true;
  if (value_type(list) == LUA_TTABLE) return value_list(list, 0, most, length);
  if (value_type(list) == LUA_TBOOLEAN) TRY(value_boolean(list, &on));
  *length = value_present(list) && on ? 1 : 0;
  return DPSBP_OK;
}

static Value list_item(Value list, size_t i) {
  return value_type(list) == LUA_TTABLE ? value_item(list, i) : list;
}

size_t quantities_find(const Quantities *set, const char *name) {
  size_t i = 0;
  while (i < set->count && strcmp(set->items[i], name) != 0) i++;
  return i;
}

static bool holds(const Quantities *set, const char *name) { return quantities_find(set, name) < set->count; }

static DpsbpStatus include(Quantities *set, const char *const *names, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (holds(set, names[i])) continue;
    if (set->count == MOST_NAMES)
      return FAIL(DPSBP_BAD_INPUT,
                  "a case can have at most %d fields, derived fields and maxima; define fewer",
                  MOST_NAMES - 4);
    set->items[set->count++] = names[i];
  }
  return DPSBP_OK;
}

/* Adds the names of a list, each of which must be known. */
static DpsbpStatus read_names(Value list, const Quantities *known, Quantities *set) {
  size_t length = 0;
  TRY(list_length(list, MOST_NAMES, &length));
  for (size_t i = 0; i < length; i++) {
    size_t choice = 0;
    TRY(value_choice(list_item(list, i), known->items, known->count, &choice));
    TRY(include(set, &known->items[choice], 1));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_units(Value units, int32_t dimensions, Quantities known) {
  static const char *const coordinates[] = {"x", "y", "time", "z"};
  TRY(include(&known, coordinates, COUNT(coordinates) - (dimensions < 3)));
  TRY(value_keys(units, known.items, known.count));
  for (size_t i = 0; i < known.count; i++) {
    const char *text = NULL;
    TRY(value_string(value_field(units, known.items[i]), &text));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_range(Value list, double range[2]) {
  size_t length = 0;
  TRY(value_list(list, 2, 2, &length));
  for (size_t i = 0; i < length; i++) TRY(value_number(value_item(list, i), &range[i]));
  if (length == 0 || range[0] < range[1]) return DPSBP_OK;
  return VALUE_FAIL(list, "%s is not below %s; give { lower, upper }", text_number(range[0]).text,
                    text_number(range[1]).text);
}

static DpsbpStatus read_scale(Value ranges, Value palettes, const char *name, ScaleChoice *scale) {
  const Value range = value_field(ranges, name), palette = value_field(palettes, name);
  size_t choice = 0;
  TRY(read_range(range, scale->range));
  TRY(value_choice(palette, palette_names, COUNT(palette_names), &choice));
  if (value_present(palette)) scale->palette = (Palette)(PALETTE_SEQUENTIAL + choice);
  value_release(range);
  return DPSBP_OK;
}

/* A quantity that is not drawn may have a scale too, so that `pictures` can be overridden alone. */
static DpsbpStatus read_scales(Value table, const Quantities *known, CaseOutput *output) {
  const Value ranges = value_field(table, "ranges"), palettes = value_field(table, "palettes");
  TRY(value_keys(ranges, known->items, known->count));
  TRY(value_keys(palettes, known->items, known->count));
  for (size_t i = 0; i < known->count; i++) {
    ScaleChoice scale = {0};
    TRY(read_scale(ranges, palettes, known->items[i], &scale));
    for (size_t k = 0; k < output->pictures.count; k++)
      if (strcmp(output->pictures.items[k], known->items[i]) == 0) output->scales[k] = scale;
  }
  return DPSBP_OK;
}

static DpsbpStatus read_pictures(Value list, const Quantities *known, CaseOutput *output) {
  bool all = !value_present(list);
  if (value_type(list) == LUA_TBOOLEAN) TRY(value_boolean(list, &all));
  if (!all) return read_names(list, known, &output->pictures);
  output->pictures = output->stored;
  return DPSBP_OK;
}

static DpsbpStatus read_maxima(Value list, const Quantities *known, CaseMaxima *maxima) {
  TRY(read_names(list, known, &maxima->of));
  for (size_t k = 0; k < maxima->of.count; k++) {
    snprintf(maxima->texts[k], sizeof maxima->texts[k], "max_%s", maxima->of.items[k]);
    if (holds(known, maxima->texts[k]))
      return VALUE_FAIL(
          list, "the maximum of %s would be called %s, as a field of the equation is; rename that field",
          maxima->of.items[k], maxima->texts[k]);
    maxima->names.items[maxima->names.count++] = maxima->texts[k];
  }
  return DPSBP_OK;
}

static DpsbpStatus read_quantities(Value table, const EquationSpec *equation, bool limiter,
                                   CaseOutput *output) {
  static const char *const entropy[] = {"entropy"};
  TRY(include(&output->fields, equation->field_names, (size_t)equation->fields));
  output->totals = output->fields;
  TRY(include(&output->totals, entropy, 1));
  Quantities known = output->totals;
  TRY(include(&known, equation->derived.names, (size_t)equation->derived.values.count));

  static const char *const limited[] = {LIMITED_FIELD};
  if (limiter && holds(&known, *limited))
    return VALUE_FAIL(table, "the limiter adds the field \"%s\", and the equation has one too; rename that",
                      *limited);
  TRY(include(&known, limited, limiter));

  TRY(read_names(value_field(table, "fields"), &known, &output->fields));
  TRY(read_names(value_field(table, "totals"), &known, &output->totals));
  TRY(read_maxima(value_field(table, "maxima"), &known, &output->maxima));
  TRY(read_units(value_field(table, "units"), equation->dimensions, known));

  const Quantities *maxima = &output->maxima.names;
  output->stored = output->fields;
  TRY(include(&output->stored, maxima->items, maxima->count));
  TRY(include(&known, maxima->items, maxima->count));
  TRY(read_pictures(value_field(table, "pictures"), &known, output));
  return read_scales(table, &known, output);
}

static DpsbpStatus read_formats(Value list, CaseOutput *output) {
  const Quantities known = {{"netcdf", "vtk"}, 2};
  Quantities chosen = value_present(list) ? (Quantities){0} : known;
  TRY(read_names(list, &known, &chosen));
  output->netcdf = holds(&chosen, "netcdf");
  output->vtk = holds(&chosen, "vtk");
  return DPSBP_OK;
}

/* The default is one snapshot, at time 0. */
static DpsbpStatus read_snapshots(Value list, CaseOutput *output) {
  size_t length = 1;
  if (value_present(list)) TRY(list_length(list, MOST_SNAPSHOTS, &length));
  double *times = output->snapshots = calloc(length + 1, sizeof *times);
  if (!times) return OUT_OF_MEMORY();
  for (size_t i = 0; i < length; i++) {
    const Value time = list_item(list, i);
    double *next = &times[output->snapshot_count];
    TRY(value_nonnegative(time, next));
    if (i > 0 && time_is_before(*next, next[-1]))
      return VALUE_FAIL(time, "%s comes after %s; list the times in ascending order", text_number(*next).text,
                        text_number(next[-1]).text);
    output->snapshot_count += i == 0 || time_is_before(next[-1], *next);
    value_release(time);
  }
  return DPSBP_OK;
}

/* Merges the multiples before the stop into the snapshots. Where one is a listed time too, that stands. */
static DpsbpStatus read_every(Value every, double stop, CaseOutput *output) {
  TRY(value_positive(every, &output->every));
  if (output->every == 0) return DPSBP_OK;
  double *listed = output->snapshots, *times = calloc(MOST_SNAPSHOTS + 1, sizeof *times);
  if (!times) return OUT_OF_MEMORY();
  size_t count = 0;
  for (size_t i = 0, k = 0; count <= MOST_SNAPSHOTS; count++) {
    const double multiple = (double)k * output->every;
    const bool multiples_left = time_is_before(multiple, stop), listed_left = i < output->snapshot_count;
    if (!multiples_left && !listed_left) break;
    const bool is_listed = listed_left && !(multiples_left && time_is_before(multiple, listed[i]));
    times[count] = is_listed ? listed[i++] : multiple;
    k += multiples_left && !time_is_before(times[count], multiple);
  }
  free(listed);
  output->snapshots = times, output->snapshot_count = count;
  if (count <= MOST_SNAPSHOTS) return DPSBP_OK;
  return VALUE_FAIL(every, "%s gives more than %d frames up to time.stop = %s; raise it",
                    text_number(output->every).text, MOST_SNAPSHOTS, text_number(stop).text);
}

static DpsbpStatus read_slice(Value table, const Box *box, Slice *slice) {
  static const char *const axes[] = {"x", "y", "z"};
  if (!value_present(table)) return DPSBP_OK;
  if (box->dimensions < 3) return VALUE_FAIL(table, "only a 3D mesh is sliced; remove the key");
  TRY(value_keys(table, axes, COUNT(axes)));
  for (int32_t d = 0; d < 3; d++) {
    const Value position = value_field(table, axes[d]);
    if (!value_present(position)) continue;
    if (slice->chosen) return VALUE_FAIL(table, "a slice is one plane; give one coordinate, as in { z = 0 }");
    *slice = (Slice){.chosen = true, .direction = d};
    TRY(value_number(position, &slice->position));
    if (slice->position < box->domain[d][0] || slice->position > box->domain[d][1])
      return VALUE_FAIL(position, "%s is outside the domain; give a number from %s to %s",
                        text_number(slice->position).text, text_number(box->domain[d][0]).text,
                        text_number(box->domain[d][1]).text);
  }
  return DPSBP_OK;
}

DpsbpStatus case_read_output(DpsbpCase *loaded) {
  CaseOutput *output = &loaded->output;
  const Value table = value_field(loaded->root, "output");
  TRY(value_keys(table, output_keys, COUNT(output_keys)));
  TRY(read_quantities(table, loaded->equation.spec, loaded->settings.limiter, output));
  TRY(read_formats(value_field(table, "formats"), output));
  output->csv = true;
  TRY(value_boolean(value_field(table, "csv"), &output->csv));
  TRY(read_snapshots(value_field(table, "snapshots"), output));
  TRY(read_every(value_field(table, "every"), loaded->stop, output));
  TRY(case_read_probes(table, &loaded->settings.box, &output->fields, &output->probes));
  TRY(read_slice(value_field(table, "slice"), &loaded->settings.box, &output->slice));
  TRY(value_positive(value_field(table, "history"), &output->history));
  output->checkpoint = default_checkpoint_seconds;
  TRY(value_positive(value_field(table, "checkpoint"), &output->checkpoint));
  value_release(table);
  return DPSBP_OK;
}
