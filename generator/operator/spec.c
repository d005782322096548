#include "generator/operator/spec.h"

#include "common/kinds.h"
#include "common/script.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_PRECISION = 256, DEFAULT_STARTS = 4, MOST_STARTS = 1000, LARGEST_COEFFICIENT = 1000000 };

const char *const family_names[] = {"fd", "drp", "central", "dg"};
const char *const objective_names[] = {"truncation", "wave", "radius"};

static void each_rational(OperatorSpec *spec, void (*visit)(mpq_ptr)) {
  for (size_t i = 0; i < COUNT(spec->dissipation); i++) visit(spec->dissipation[i]);
  for (size_t i = 0; i < COUNT(spec->stencil); i++) visit(spec->stencil[i]);
  for (size_t i = 0; i < COUNT(spec->gaps); i++) visit(spec->gaps[i]);
  for (size_t i = 0; i < COUNT(spec->pins); i++) visit(spec->pins[i].value);
}

void operator_spec_destroy(OperatorSpec *spec) {
  if (!spec) return;
  each_rational(spec, mpq_clear);
  text_free(&spec->source);
  text_free(&spec->request);
  free(spec);
}

/* A Lua number stands for its shortest decimal, so that -0.1 is -1/10. */
static DpsbpStatus read_rational(Value value, mpq_t rational) {
  Digits digits;
  const char *string = "";
  if (value_type(value) == LUA_TNUMBER) {
    double number = 0;
    TRY(value_number(value, &number));
    digits = text_number(number);
    string = digits.text;
  } else if (value_type(value) == LUA_TSTRING) {
    TRY(value_string(value, &string));
  }
  if (!rational_parse(rational, string))
    return VALUE_FAIL(value, "must be a number, or a fraction or decimal in quotes, such as \"-13/16\"");
  if (rational_magnitude(rational) > LARGEST_COEFFICIENT)
    return VALUE_FAIL(value, "is too large; coefficients are for unit spacing, and at most %d in size",
                      LARGEST_COEFFICIENT);
  return DPSBP_OK;
}

static DpsbpStatus read_rationals(Value list, size_t count, mpq_t *rationals) {
  for (size_t i = 0; i < count; i++) TRY(read_rational(value_item(list, i), rationals[i]));
  return DPSBP_OK;
}

/* ---- DG ---- */

static DpsbpStatus read_dg(Value root, OperatorSpec *spec) {
  TRY(value_require(root, "degree", "4"));
  TRY(value_integer(value_field(root, "degree"), 1, MOST_DG_DEGREE, &spec->order));
  const Value dissipation = value_field(root, "dissipation");
  mpq_set_si(spec->dissipation[spec->order], -1, 10);
  if (!value_present(dissipation)) return DPSBP_OK;
  if (value_type(dissipation) != LUA_TTABLE)
    return read_rational(dissipation, spec->dissipation[spec->order]);

  const size_t modes = (size_t)spec->order + 1;
  size_t count = 0;
  TRY(value_list(dissipation, 1, modes, &count));
  TRY(read_rationals(dissipation, count, spec->dissipation + (modes - count)));
  if (mpq_sgn(spec->dissipation[0]) == 0) return DPSBP_OK;
  return VALUE_FAIL(value_item(dissipation, 0),
                    "this is mode 0, and damping it would change constants; use 0");
}

/* ---- Finite differences ---- */

static DpsbpStatus read_order(Value root, OperatorSpec *spec) {
  static const int32_t range[][2] = {
      [FAMILY_FD] = {1, 12}, [FAMILY_DRP] = {3, 9}, [FAMILY_CENTRAL] = {2, 12}};
  TRY(value_require(root, "order", "4"));
  const Value order = value_field(root, "order");
  TRY(value_integer(order, range[spec->family][0], range[spec->family][1], &spec->order));
  if (spec->family != FAMILY_CENTRAL || spec->order % 2 == 0) return DPSBP_OK;
  return VALUE_FAIL(order, "a central stencil has even order; use %d or %d, or family = \"fd\"",
                    spec->order - 1, spec->order + 1);
}

static DpsbpStatus read_stencil(Value root, OperatorSpec *spec) {
  const Value width = value_field(root, "width"), stencil = value_field(root, "stencil");
  const int32_t needed = spec->order + 1;
  const bool drp = spec->family == FAMILY_DRP;
  spec->width = drp ? 2 * spec_boundary_order(spec) + 4 : needed;
  TRY(value_integer(width, 2, MOST_WIDTH, &spec->width));
  spec->has_stencil = value_present(stencil);
  if (spec->has_stencil) {
    size_t count = 0;
    TRY(value_list(stencil, 2, MOST_WIDTH, &count));
    if (value_present(width) && (int32_t)count != spec->width)
      return VALUE_FAIL(width, "is %d, but the stencil has %zu points; leave width out", spec->width, count);
    spec->width = (int32_t)count;
    TRY(read_rationals(stencil, count, spec->stencil));
  }
  const Value cause = spec->has_stencil ? stencil : width;
  if (drp && spec->width <= needed)
    return VALUE_FAIL(cause, "%d points leave order %d no freedom against dispersion; use %d or more",
                      spec->width, spec->order, needed + 1);
  if (!drp && spec->width != needed)
    return VALUE_FAIL(cause,
                      "order %d of this family has %d points, not %d; wider stencils are family = \"drp\"",
                      spec->order, needed, spec->width);
  return DPSBP_OK;
}

static DpsbpStatus read_gaps(Value gaps, OperatorSpec *spec) {
  const int32_t most = MOST_ROWS - spec_reach(spec);
  if (value_type(gaps) != LUA_TTABLE) {
    TRY(value_integer(gaps, 0, most, &spec->gap_count));
    spec->has_gaps = spec->gap_count == 0;
    return DPSBP_OK;
  }
  size_t count = 0;
  TRY(value_list(gaps, 0, (size_t)most, &count));
  TRY(read_rationals(gaps, count, spec->gaps));
  for (size_t i = 0; i < count; i++)
    if (mpq_cmp_ui(spec->gaps[i], 1, 100) < 0 || mpq_cmp_ui(spec->gaps[i], 10, 1) > 0)
      return VALUE_FAIL(value_item(gaps, i), "a gap is in units of the interior spacing; use 0.01 to 10");
  spec->gap_count = (int32_t)count;
  spec->has_gaps = true;
  return DPSBP_OK;
}

static DpsbpStatus read_index(Value value, int32_t rows, int32_t *index) {
  TRY(value_integer(value, 1, rows, index));
  --*index;
  return DPSBP_OK;
}

static DpsbpStatus read_pin(Value item, int32_t rows, Pin *pin) {
  static const char *const weight[] = {"h"};
  size_t count = 0, choice = 0;
  if (value_list(item, 3, 3, &count) != DPSBP_OK)
    return VALUE_FAIL(item,
                      "a pin is { row, column, value } or { \"h\", row, value }, as in { 4, 4, \"-13/16\" }");
  const Value head = value_item(item, 0);
  if (value_type(head) == LUA_TSTRING) {
    TRY(value_choice(head, weight, COUNT(weight), &choice));
    TRY(read_index(value_item(item, 1), rows, &pin->row));
    pin->column = PIN_WEIGHT;
  } else {
    TRY(read_index(head, rows, &pin->row));
    TRY(read_index(value_item(item, 1), rows, &pin->column));
  }
  return read_rational(value_item(item, 2), pin->value);
}

static DpsbpStatus read_pins(Value pins, OperatorSpec *spec) {
  spec->has_pins = value_present(pins);
  size_t count = 0;
  TRY(value_list(pins, 0, MOST_PINS, &count));
  for (size_t i = 0; i < count; i++) {
    const Value item = value_item(pins, i);
    TRY(read_pin(item, spec->rows ? spec->rows : MOST_ROWS, &spec->pins[i]));
    value_release(item);
  }
  spec->pin_count = (int32_t)count;
  return DPSBP_OK;
}

static DpsbpStatus read_search(Value root, OperatorSpec *spec) {
  const Value objective = value_field(root, "objective");
  size_t choice = spec->has_gaps ? OBJECTIVE_TRUNCATION : OBJECTIVE_WAVE;
  TRY(value_choice(objective, objective_names, COUNT(objective_names), &choice));
  spec->objective = (Objective)choice;
  if (spec->objective == OBJECTIVE_TRUNCATION && !spec->has_gaps)
    return VALUE_FAIL(objective,
                      "only a search chooses gaps; use \"wave\", or list them: gaps = { 0.5, 0.9 }");
  TRY(value_positive(value_field(root, "max_radius"), &spec->max_radius));
  TRY(value_integer(value_field(root, "seed"), 0, INT32_MAX, &spec->seed));
  return value_integer(value_field(root, "starts"), 1, MOST_STARTS, &spec->starts);
}

static DpsbpStatus read_differences(Value root, OperatorSpec *spec) {
  TRY(read_order(root, spec));
  TRY(read_stencil(root, spec));
  TRY(value_integer(value_field(root, "rows"), 1, MOST_ROWS, &spec->rows));
  TRY(read_gaps(value_field(root, "gaps"), spec));
  TRY(read_pins(value_field(root, "pins"), spec));
  return read_search(root, spec);
}

/* ---- Every family ---- */

static DpsbpStatus read_family(Value root, OperatorSpec *spec) {
  static const char *const keys[] = {"degree", "dissipation",                            /* DG */
                                     "name",   "family",      "source",     "precision", /* all */
                                     "order",  "rows",        "width",      "stencil",   "gaps",
                                     "pins",   "objective",   "max_radius", "seed",      "starts"};
  enum { DG_KEYS = 2, SHARED_KEYS = 4 };
  TRY(value_keys(root, keys, COUNT(keys)));
  TRY(value_require(root, "family", "\"fd\""));
  size_t family = 0;
  TRY(value_choice(value_field(root, "family"), family_names, COUNT(family_names), &family));
  spec->family = (Family)family;
  const bool dg = spec->family == FAMILY_DG;
  for (size_t i = dg ? DG_KEYS + SHARED_KEYS : 0; i < (dg ? COUNT(keys) : DG_KEYS); i++) {
    const Value foreign = value_field(root, keys[i]);
    if (value_present(foreign))
      return VALUE_FAIL(foreign, "is no key of the family \"%s\", which takes %s", family_names[family],
                        dg ? "degree and dissipation" : "order, and derives its dissipation");
  }
  return DPSBP_OK;
}

static DpsbpStatus read_spec(Script *script, const char *path, OperatorSpec *spec) {
  Value root;
  TRY(script_run_file(script, path, &root));
  TRY(kind_require(root, KIND_OPERATOR));
  TRY(read_family(root, spec));
  const char *name = NULL, *source = "";
  TRY(value_require(root, "name", "\"mine\""));
  TRY(value_name(value_field(root, "name"), &name));
  (void)snprintf(spec->name, sizeof spec->name, "%s", name);
  TRY(value_string(value_field(root, "source"), &source));
  text_add(&spec->source, source);
  TRY(text_status(&spec->source));
  TRY(value_integer(value_field(root, "precision"), 64, MOST_PRECISION, &spec->precision));
  return spec->family == FAMILY_DG ? read_dg(root, spec) : read_differences(root, spec);
}

DpsbpStatus operator_spec_read(const char *path, OperatorSpec **spec) {
  OperatorSpec *fresh = calloc(1, sizeof *fresh);
  if (!fresh) return OUT_OF_MEMORY();
  each_rational(fresh, mpq_init);
  fresh->precision = DEFAULT_PRECISION;
  fresh->seed = 1;
  fresh->starts = DEFAULT_STARTS;
  Script *script = NULL;
  DpsbpStatus status = script_open(&script);
  if (status == DPSBP_OK) {
    status = read_spec(script, path, fresh);
    script_close(script);
  }
  if (status == DPSBP_OK) *spec = fresh;
  if (status != DPSBP_OK) operator_spec_destroy(fresh);
  return status;
}
