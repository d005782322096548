/* The entries and their errors take the same steps: errors add where values subtract. */
#include "generator/import/complete.h"

#include "generator/operator/rational.h"

#include <math.h>

typedef struct {
  const Table *table;
  Form form;
  Matrices *m; /* the values, or their errors */
  bool errors;
} Work;

static mpq_ptr at(const Work *w, Part part, int32_t row, int32_t column) {
  return entry_value(w->m, (Entry){part, row, column});
}

static void subtract(const Work *w, mpq_t sum, const mpq_t term) {
  (w->errors ? mpq_add : mpq_sub)(sum, sum, term);
}

static void set_negated(const Work *w, mpq_t to, const mpq_t from) {
  (w->errors ? mpq_set : mpq_neg)(to, from);
}

/* value += halves B(row, column) / 2 */
static void add_boundary(const Matrices *m, Entry entry, int32_t halves, mpq_t value) {
  if (entry.row != entry.column) return;
  mpq_t half;
  mpq_init(half);
  mpq_set_si(half, (long)halves * ((entry.row == m->nodes - 1) - (entry.row == 0)), 1);
  mpq_div_2exp(half, half, 1);
  mpq_add(value, value, half);
  mpq_clear(half);
}

/* The error that a weight's error gives to `factor` times it. */
static void add_weight_error(const Work *w, int32_t row, mpq_srcptr factor, mpq_t error) {
  (mpq_sgn(factor) < 0 ? rational_subtract_product : rational_add_product)(error, factor, w->m->h[row]);
}

/* ---- Between D and Q ---- */

static void multiply_by_weight(const Work *w, Entry entry, mpq_t product) {
  const Matrices *values = w->table->matrices;
  mpq_mul(product, entry_value(w->m, entry), values->h[entry.row]);
  if (!w->errors) return;
  mpq_abs(product, product);
  add_weight_error(w, entry.row, entry_value(values, entry), product);
}

static void divide_by_weight(const Work *w, Entry entry) {
  const Matrices *values = w->table->matrices;
  mpq_ptr value = entry_value(w->m, entry);
  if (w->errors) add_weight_error(w, entry.row, entry_value(values, entry), value);
  mpq_div(value, value, values->h[entry.row]);
  if (w->errors) mpq_abs(value, value);
}

static Part last_part(const Work *w) { return w->form.single ? PART_D_PLUS : PART_D_MINUS; }

/* Over the rows that are given. Q- = B - Q+', or without the B/2 that each has, -Q+'. */
static void unweigh(const Work *w, int32_t rows) {
  const int32_t n = w->m->nodes;
  for (Entry e = {PART_D_MINUS, 0, 0}; w->form.plus_only && e.row < rows; e.row++)
    for (e.column = 0; e.column < n; e.column++) {
      set_negated(w, entry_value(w->m, e), at(w, PART_D_PLUS, e.column, e.row));
      if (!w->errors && !w->form.skew) add_boundary(w->m, e, 2, entry_value(w->m, e));
    }
  for (Entry e = {PART_D_PLUS, 0, 0}; e.part <= last_part(w); e.part++)
    for (e.row = 0; e.row < rows; e.row++)
      for (e.column = 0; e.column < n; e.column++) {
        if (!w->errors && w->form.skew) add_boundary(w->m, e, 1, entry_value(w->m, e));
        divide_by_weight(w, e);
      }
}

void table_to_given(const Table *table, Entry entry, mpq_t value) {
  if (!table->form.weighted || !part_is_matrix(entry.part)) return;
  mpq_mul(value, value, table->matrices->h[entry.row]);
  if (table->form.skew) add_boundary(table->matrices, entry, -1, value);
}

void table_from_given(const Table *table, Entry entry, mpq_t value) {
  if (!table->form.weighted || !part_is_matrix(entry.part)) return;
  if (table->form.skew) add_boundary(table->matrices, entry, 1, value);
  mpq_div(value, value, table->matrices->h[entry.row]);
}

/* ---- A closure ---- */

static void extend_grid(const Work *w) {
  Matrices *m = w->m;
  const int32_t n = m->nodes, middle = n / 2;
  mpq_t unit;
  mpq_init(unit);
  mpq_set_ui(unit, !w->errors, 1);
  for (int32_t i = w->form.nodes > 0 ? w->form.nodes : 1; i <= middle; i++)
    mpq_add(m->x[i], m->x[i - 1], unit);
  for (int32_t i = w->form.rows; i <= middle; i++) mpq_set(m->h[i], unit);
  for (int32_t i = middle + 1; i < n; i++) {
    mpq_mul_2exp(m->x[i], m->x[middle], 1);
    subtract(w, m->x[i], m->x[n - 1 - i]);
    mpq_set(m->h[i], m->h[n - 1 - i]);
  }
  mpq_clear(unit);
}

/* The interior stencil of D+ goes to the middle row. Right of the corner, A.3 makes the closure's last row of
 * H D+ that stencil, and its last row of H D- the mirror image of the other half. */
static void find_stencil(const Work *w) {
  const int32_t middle = w->m->nodes / 2, last = w->form.rows - 1;
  mpq_ptr centre = at(w, PART_D_PLUS, middle, middle);
  for (int32_t k = 1; last + k < w->form.columns; k++)
    for (Part part = PART_D_PLUS; part < PART_COUNT; part++) {
      const Entry source = {part, last, last + k};
      mpq_ptr value = at(w, PART_D_PLUS, middle, part == PART_D_PLUS ? middle + k : middle - k);
      if (w->form.weighted)
        mpq_set(value, entry_value(w->m, source));
      else
        multiply_by_weight(w, source, value);
      if (part == PART_D_MINUS) set_negated(w, value, value);
      if (!w->form.single) subtract(w, centre, value);
    }
}

static void move_stencil(const Work *w) {
  const int32_t middle = w->m->nodes / 2, row = w->form.rows;
  for (int32_t j = 0; j - row <= middle; j++)
    mpq_swap(at(w, PART_D_PLUS, row, j), at(w, PART_D_PLUS, middle, middle + j - row));
}

/* All of the left half that the closure leaves out. */
static void spread_stencil(const Work *w) {
  const int32_t n = w->m->nodes, middle = n / 2;
  for (int32_t j = 0; !w->form.single && j < n; j++)
    set_negated(w, at(w, PART_D_MINUS, middle, j), at(w, PART_D_PLUS, middle, n - 1 - j));
  for (Entry e = {PART_D_PLUS, 0, 0}; e.part <= last_part(w); e.part++)
    for (e.row = 0; e.row < middle; e.row++)
      for (e.column = e.row < w->form.rows ? w->form.columns : 0; e.column <= middle + e.row; e.column++) {
        mpq_set(entry_value(w->m, e), at(w, e.part, middle, middle + e.column - e.row));
        if (e.row < w->form.rows && !w->form.weighted) divide_by_weight(w, e);
      }
}

static void mirror(const Work *w) {
  for (Entry e = {PART_D_PLUS, 0, 0}; e.part <= last_part(w); e.part++)
    for (e.row = 0; e.row < w->m->nodes / 2; e.row++)
      for (e.column = 0; e.column < w->m->nodes; e.column++)
        set_negated(w, entry_value(w->m, entry_image(w->m, e)), entry_value(w->m, e));
}

/* ---- The whole ---- */

static void complete(const Work *w) {
  const bool closure = w->form.rows > 0;
  if (closure) {
    extend_grid(w);
    (w->form.has_stencil ? move_stencil : find_stencil)(w);
    spread_stencil(w);
  }
  if (w->form.weighted) unweigh(w, closure ? w->form.rows : w->m->nodes);
  if (closure) mirror(w);
}

void table_complete_errors(const Table *table, Matrices *errors) {
  complete(&(Work){table, table->form, errors, true});
}

/* The first row of H D sums to 0, and that of H D - B/2 to 1/2. */
static bool looks_skew(const Matrices *given) {
  double sum = 0;
  for (int32_t j = 0; j < given->nodes; j++) sum += mpq_get_d(given->d_plus[j]);
  return sum > 0.25;
}

/* The weights reach to half an interior gap beyond the last of their nodes. */
static DpsbpStatus check_spacing(const Matrices *given, Form form) {
  if (form.rows == 0 || form.nodes < form.rows) return DPSBP_OK;
  double spacing = 2 * (mpq_get_d(given->x[0]) - mpq_get_d(given->x[form.rows - 1]));
  for (int32_t i = 0; i < form.rows; i++) spacing += 2 * mpq_get_d(given->h[i]);
  if (fabs(spacing - 1) < 0.4 || fabs(mpq_get_d(given->h[form.rows - 1]) - spacing) > 0.55 * spacing)
    return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "the closure has an interior spacing of about %.3g; scale it to 1, or give the "
              "whole matrices",
              spacing);
}

DpsbpStatus table_complete(Table *table) {
  const Matrices *given = table->given;
  if (table->matrices == given) return DPSBP_OK;
  for (int32_t i = 0; i < (table->form.rows > 0 ? table->form.rows : given->nodes); i++)
    if (mpq_sgn(given->h[i]) == 0)
      return FAIL(DPSBP_BAD_INPUT, "h(%d) is zero, so no derivative follows; give positive weights", i + 1);
  TRY(check_spacing(given, table->form));
  for (int32_t i = 0; i < given->nodes; i++) {
    matrices_copy_row(table->matrices, i, given, i);
    mpq_set(table->matrices->x[i], given->x[i]);
  }
  table->form.skew = table->form.weighted && looks_skew(given);
  complete(&(Work){table, table->form, table->matrices, false});
  return DPSBP_OK;
}
