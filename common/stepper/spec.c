#include "common/stepper/spec.h"

#include "common/file.h"
#include "common/kinds.h"
#include "common/stepper/order.h"

#include <math.h>
#include <stdio.h>

static bool has(Value table, const char *key) {
  const Value field = value_field(table, key);
  const bool present = value_present(field);
  value_release(field);
  return present;
}

/* A row may stop short, or go on with zeros past its first `count` entries. */
static DpsbpStatus read_row(Value list, int32_t count, double *row) {
  size_t length = 0;
  TRY(value_list(list, 0, MOST_STAGES, &length));
  for (size_t k = 0; k < length; k++) {
    const Value item = value_item(list, k);
    double entry = 0;
    TRY(value_number(item, &entry));
    if (k >= (size_t)count && entry != 0)
      return VALUE_FAIL(item,
                        "uses a stage that is not yet known; only explicit methods run, so this row "
                        "may have %d entries that are not 0",
                        count);
    row[k] = entry;
    value_release(item);
  }
  return DPSBP_OK;
}

static DpsbpStatus read_convex_row(Value alpha, Value beta, int32_t count, int32_t row, Tableau *tableau) {
  TRY(read_row(alpha, count, tableau->alpha[row]));
  TRY(read_row(beta, count, tableau->beta[row]));
  double sum = 0;
  for (int32_t k = 0; k < count; k++) sum += tableau->alpha[row][k];
  if (fabs(sum - 1) <= ORDER_TOLERANCE) return DPSBP_OK;
  value_explain(alpha, "sums to %.16g; a row of alpha must sum to 1, so check its entries", sum);
  return DPSBP_FAILED;
}

static DpsbpStatus read_shu_osher(Value root, Tableau *tableau) {
  TRY(value_require(root, "alpha", "{ { 1 }, { 1/2, 1/2 } }"));
  TRY(value_require(root, "beta", "{ { 1 }, { 0, 1/2 } }"));
  const Value alpha = value_field(root, "alpha"), beta = value_field(root, "beta");
  size_t rows = 0;
  TRY(value_list(alpha, 1, MOST_STAGES, &rows));
  TRY(value_list(beta, rows, rows, NULL));
  tableau->stages = (int32_t)rows;
  for (int32_t i = 1; i <= tableau->stages; i++)
    TRY(read_convex_row(value_item(alpha, (size_t)i - 1), value_item(beta, (size_t)i - 1), i, i, tableau));
  return DPSBP_OK;
}

/* The first row of A is zero, and may be left out. */
static DpsbpStatus read_butcher(Value root, Tableau *tableau) {
  TRY(value_require(root, "a", "{ { 1 } }"));
  TRY(value_require(root, "b", "{ 1/2, 1/2 }"));
  const Value a = value_field(root, "a"), b = value_field(root, "b");
  size_t stages = 0, rows = 0;
  TRY(value_list(b, 1, MOST_STAGES, &stages));
  TRY(value_list(a, stages - 1, stages, &rows));
  tableau->stages = (int32_t)stages;
  for (size_t i = stages - rows; i < stages; i++)
    TRY(read_row(value_item(a, i - (stages - rows)), (int32_t)i, tableau->beta[i]));
  for (size_t i = 1; i <= stages; i++) tableau->alpha[i][0] = 1;
  return read_row(b, tableau->stages, tableau->beta[stages]);
}

static DpsbpStatus check_one_form(Value table) {
  if (!(has(table, "a") || has(table, "b")) || !(has(table, "alpha") || has(table, "beta"))) return DPSBP_OK;
  return VALUE_FAIL(table, "mixes two forms; give Butcher's a and b, or Shu and Osher's alpha and beta");
}

static DpsbpStatus read_embedded(Value table, Tableau *tableau) {
  static const char *const keys[] = {"order", "b", "alpha", "beta"};
  if (!value_present(table)) return DPSBP_OK;
  TRY(value_keys(table, keys, COUNT(keys)));
  TRY(check_one_form(table));
  TRY(value_require(table, "order", "3"));
  TRY(value_integer(value_field(table, "order"), 1, MOST_TIME_ORDER, &tableau->embedded_order));
  const int32_t stages = tableau->stages, row = stages + 1;
  if (has(table, "alpha")) {
    TRY(value_require(table, "beta", "{ 0, 1/2 }"));
    return read_convex_row(value_field(table, "alpha"), value_field(table, "beta"), stages, row, tableau);
  }
  TRY(value_require(table, "b", "{ 1, 0 }"));
  tableau->alpha[row][0] = 1;
  return read_row(value_field(table, "b"), stages, tableau->beta[row]);
}

static void convert_to_butcher(Tableau *tableau) {
  for (int32_t i = 1; i <= tableau->stages + 1; i++)
    for (int32_t j = 0; j < tableau->stages; j++) {
      double entry = tableau->beta[i][j];
      for (int32_t k = 0; k < i && k < tableau->stages; k++) entry += tableau->alpha[i][k] * tableau->a[k][j];
      tableau->a[i][j] = entry;
      tableau->c[i] += entry;
    }
}

static DpsbpStatus check_nodes(Value list, const Tableau *tableau) {
  double c[MOST_STAGES] = {0};
  if (!value_present(list)) return DPSBP_OK;
  TRY(value_list(list, (size_t)tableau->stages, (size_t)tableau->stages, NULL));
  TRY(read_row(list, tableau->stages, c));
  for (int32_t i = 0; i < tableau->stages; i++) {
    if (fabs(c[i] - tableau->c[i]) <= ORDER_TOLERANCE) continue;
    value_explain(value_item(list, (size_t)i), "is %.16g, but its row sums to %.16g; check both", c[i],
                  tableau->c[i]);
    return DPSBP_FAILED;
  }
  return DPSBP_OK;
}

static DpsbpStatus read_names(Value root, Tableau *tableau) {
  const Path stem = path_stem(script_name(root.script));
  const char *name = stem.text, *source = "";
  TRY(value_string(value_field(root, "name"), &name));
  if (names_check("name", name) != DPSBP_OK) return VALUE_FAIL(root, "%s", dpsbp_error_message());
  TRY(value_string(value_field(root, "source"), &source));
  snprintf(tableau->name, sizeof tableau->name, "%.*s", NAME_SIZE - 1, name);
  snprintf(tableau->source, sizeof tableau->source, "%s", source);
  return DPSBP_OK;
}

static DpsbpStatus tableau_read(Tableau *tableau, Value root) {
  static const char *const keys[] = {"name", "source", "order", "a", "b", "c", "alpha", "beta", "embedded"};
  *tableau = (Tableau){0};
  TRY(kind_require(root, KIND_STEPPER));
  TRY(value_keys(root, keys, COUNT(keys)));
  TRY(check_one_form(root));
  TRY(read_names(root, tableau));
  TRY(value_require(root, "order", "4"));
  TRY(value_integer(value_field(root, "order"), 1, MOST_TIME_ORDER, &tableau->order));
  TRY(has(root, "a") || has(root, "b") ? read_butcher(root, tableau) : read_shu_osher(root, tableau));
  TRY(read_embedded(value_field(root, "embedded"), tableau));
  convert_to_butcher(tableau);
  TRY(check_nodes(value_field(root, "c"), tableau));
  const DpsbpStatus status = order_verify(tableau);
  if (status != DPSBP_OK) error_prefix("%s: ", script_name(root.script));
  return status;
}

DpsbpStatus tableau_parse(Tableau *tableau, const char *file_name, const char *text) {
  Script *script = NULL;
  Value root;
  TRY(script_open(&script));
  DpsbpStatus status = script_run_text(script, file_name, text, &root);
  if (status == DPSBP_OK) status = tableau_read(tableau, root);
  script_close(script);
  return status;
}

DpsbpStatus tableau_load(Tableau *tableau, const char *path) {
  Text text = {0};
  DpsbpStatus status = text_read(&text, path);
  if (status == DPSBP_OK) status = tableau_parse(tableau, path, text_string(&text));
  text_free(&text);
  return status;
}
