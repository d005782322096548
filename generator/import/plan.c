#include "generator/import/plan.h"

#include <math.h>

static bool is_given(const Sheet *sheet) { return sheet_length(sheet) > 0; }
static bool is_vector(const Sheet *sheet) { return sheet->rows == 1 || sheet->columns == 1; }
static int32_t larger(int32_t a, int32_t b) { return a > b ? a : b; }

static DpsbpStatus missing(Key key) {
  return FAIL(DPSBP_BAD_INPUT, "%s is missing or empty; give x and h, with d, or q, or d_plus and d_minus",
              key_names[key]);
}

bool plan_has_whole_pair(const Sheet sheets[KEY_COUNT]) {
  return is_given(&sheets[KEY_X]) && is_given(&sheets[KEY_D_PLUS]) && is_given(&sheets[KEY_D_MINUS]) &&
         sheets[KEY_D_PLUS].columns <= sheet_length(&sheets[KEY_H]);
}

/* Two ways to give the derivative might disagree, and only one of them would be audited. */
static DpsbpStatus choose_matrices(const Sheet sheets[KEY_COUNT], Plan *plan) {
  static const Key ways[][2] = {
      {KEY_D_PLUS, KEY_D_MINUS}, {KEY_D, KEY_D}, {KEY_Q_PLUS, KEY_Q_MINUS}, {KEY_Q, KEY_Q}};
  const Key *way = NULL;
  for (size_t i = 0; i < COUNT(ways); i++) {
    if (!is_given(&sheets[ways[i][0]]) && !is_given(&sheets[ways[i][1]])) continue;
    if (way)
      return FAIL(DPSBP_BAD_INPUT, "%s and %s both give the derivative; keep one", key_names[way[0]],
                  key_names[ways[i][0]]);
    way = ways[i];
  }
  if (!way) return missing(KEY_D);
  if (!is_given(&sheets[way[0]])) return missing(way[0]);
  Form *form = &plan->form;
  form->single = way[0] == way[1];
  form->weighted = way[0] == KEY_Q || way[0] == KEY_Q_PLUS;
  form->plus_only = !is_given(&sheets[way[1]]);
  if (form->plus_only && !form->weighted) return missing(way[1]);
  plan->sheets[PART_D_PLUS] = &sheets[way[0]];
  if (!form->single && !form->plus_only) plan->sheets[PART_D_MINUS] = &sheets[way[1]];
  return DPSBP_OK;
}

static DpsbpStatus check_shape(const Plan *plan, Part part) {
  const Sheet *sheet = plan->sheets[part];
  const char *name = form_part_name(plan->form, part);
  const int32_t n = plan->nodes;
  if (!part_is_matrix(part) && is_vector(sheet)) {
    if (sheet_length(sheet) == n) return DPSBP_OK;
    return FAIL(DPSBP_BAD_INPUT, "%s has %d entries, but x has %d; give one for each node", name,
                sheet_length(sheet), n);
  }
  if (sheet->sparse ? sheet_length(sheet) <= n : sheet->rows == n && sheet->columns == n) return DPSBP_OK;
  return FAIL(
      DPSBP_BAD_INPUT,
      "%s is %d by %d, but x has %d nodes; give the whole %d by %d matrix, or a closure with a row for "
      "each weight",
      name, sheet->rows, sheet->columns, n, n, n);
}

static DpsbpStatus plan_whole(Plan *plan) {
  if (!plan->sheets[PART_X]) return missing(KEY_X);
  const int32_t n = plan->nodes = sheet_length(plan->sheets[PART_X]);
  if (n < 2 || n > TABLE_MOST_NODES)
    return FAIL(DPSBP_BAD_INPUT, "x has %d node%s; give the operator on 2 to %d nodes", n, n == 1 ? "" : "s",
                TABLE_MOST_NODES);
  for (Part part = PART_H; part < PART_COUNT; part++)
    if (plan->sheets[part]) TRY(check_shape(plan, part));
  return DPSBP_OK;
}

/* The moments of a stencil, with its first entry at the offset 0. */
static DpsbpStatus measure_stencil(const Sheet *sheet, double moments[3]) {
  mpq_t value;
  mpq_init(value);
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < sheet->count; i++) {
    const int32_t j = sheet->cells[i].row + sheet->cells[i].column;
    status = numeral_read(sheet->cells[i].text, value, &(Written){0});
    if (status != DPSBP_OK) error_prefix("interior(%d): ", j + 1);
    for (int32_t q = 0; q < 3; q++) moments[q] += mpq_get_d(value) * pow(j, q);
  }
  mpq_clear(value);
  return status;
}

/* A shift by one node adds 2 to the second moment, which is 0 from second order on, and 1 at first. */
static DpsbpStatus place_stencil(Plan *plan) {
  double moments[3] = {0};
  if (!is_vector(plan->interior))
    return FAIL(DPSBP_BAD_INPUT, "interior is %d by %d; give the stencil of D+ as one row",
                plan->interior->rows, plan->interior->columns);
  TRY(measure_stencil(plan->interior, moments));
  const double first = floor(0.75 - moments[2] / 2);
  if (!(fabs(moments[0]) < 0.1 && fabs(moments[1] - 1) < 0.25 && first <= 0 && first > -TABLE_MOST_NODES))
    return FAIL(
        DPSBP_BAD_INPUT,
        "interior takes 1 to %.3g and x to %.3g, so it is no first derivative; give the whole stencil "
        "of D+, from left to right, at unit spacing",
        moments[0], moments[1]);
  plan->first = (int32_t)first;
  if (plan->first >= -plan->form.rows) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "interior starts %d nodes to the left, past the closure's %d rows; give more rows, or drop its "
              "leading zeros",
              -plan->first, plan->form.rows);
}

static DpsbpStatus plan_closure(Plan *plan) {
  Form *form = &plan->form;
  const Sheet *h = plan->sheets[PART_H];
  form->columns = form->rows = sheet_length(h);
  form->nodes = plan->sheets[PART_X] ? sheet_length(plan->sheets[PART_X]) : 0;
  form->has_stencil = plan->interior != NULL;
  for (Part part = PART_D_PLUS; part < PART_COUNT && plan->sheets[part]; part++) {
    const Sheet *sheet = plan->sheets[part];
    if (sheet->rows != form->rows)
      return FAIL(DPSBP_BAD_INPUT, "%s has %d rows, but h has %d weights; give a closure one row for each",
                  form_part_name(*form, part), sheet->rows, form->rows);
    form->columns = larger(form->columns, sheet->columns);
  }
  if (form->plus_only && !form->has_stencil)
    return FAIL(DPSBP_BAD_INPUT, "a closure of q_plus alone does not show its stencil; give it as interior");
  int32_t reach = form->columns - form->rows;
  if (form->has_stencil) {
    TRY(place_stencil(plan));
    reach = larger(reach, larger(-plan->first, plan->first + sheet_length(plan->interior) - 1));
  }
  const int32_t rows = larger(form->rows, form->nodes);
  if ((int64_t)rows + reach > (TABLE_MOST_NODES - roomy_nodes(0, 0)) / 2)
    return FAIL(DPSBP_BAD_INPUT, "the closure is too large for a table of %d nodes; give the left end alone",
                TABLE_MOST_NODES);
  plan->nodes = roomy_nodes(rows, reach);
  return DPSBP_OK;
}

DpsbpStatus plan_table(const Sheet sheets[KEY_COUNT], Plan *plan) {
  const Sheet *x = &sheets[KEY_X], *h = &sheets[KEY_H];
  *plan = (Plan){.sheets = {is_given(x) ? x : NULL, h}};
  if (!is_given(h)) return missing(KEY_H);
  if (is_given(x) && !is_vector(x))
    return FAIL(DPSBP_BAD_INPUT, "x is %d by %d; give the nodes as one row or one column", x->rows,
                x->columns);
  TRY(choose_matrices(sheets, plan));
  if (is_given(&sheets[KEY_INTERIOR])) plan->interior = &sheets[KEY_INTERIOR];
  const Sheet *d = plan->sheets[PART_D_PLUS];
  return plan->interior || (d->rows == sheet_length(h) && d->columns > d->rows) ? plan_closure(plan)
                                                                                : plan_whole(plan);
}
