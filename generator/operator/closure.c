#include "generator/operator/closure.h"

#include "generator/operator/linear.h"

#include <stdlib.h>

enum { PIN_PLACES = 9, MOST_NAMED = 12 };

/* The nodes from x = 0 on, mirrored so that the last gaps are the first. */
static void place_nodes(const OperatorSpec *spec, mpq_t *x, int32_t count, bool mirrored) {
  for (int32_t i = 1; i < count; i++) {
    const int32_t gap = mirrored && count - i < i ? count - 1 - i : i - 1;
    mpq_set_ui(x[i], 1, 1);
    if (gap < spec->gap_count) mpq_set(x[i], spec->gaps[gap]);
    mpq_add(x[i], x[i], x[i - 1]);
  }
}

/* The entry of Q+ at this offset from the diagonal, outside the corners; NULL for zero. */
static mpq_srcptr toeplitz(const OperatorSpec *spec, int32_t offset) {
  const int32_t j = offset - spec_first(spec);
  return j >= 0 && j < spec->width ? spec->stencil[j] : NULL;
}

/* Newton's polynomial f = (x - x_0) ... (x - x_(degree-1)) and its slope on the nodes. Since it is zero on
 * the first nodes, the equations come nearly triangular, and their numbers stay short. */
typedef struct {
  int32_t nodes, degree;
  mpq_t *x, *value, *slope;
} Polynomial;

static void raise_degree(Polynomial *f) {
  mpq_t factor;
  mpq_init(factor);
  for (int32_t j = 0; j < f->nodes; j++) {
    mpq_sub(factor, f->x[j], f->x[f->degree]);
    mpq_mul(f->slope[j], f->slope[j], factor);
    mpq_add(f->slope[j], f->slope[j], f->value[j]);
    mpq_mul(f->value[j], f->value[j], factor);
  }
  mpq_clear(factor);
  f->degree++;
}

/* Adds to the next equation row i of (Q + B/2) f = H f', for Q = Q+ or -Q+'. */
static void write_accuracy(Linear *system, const OperatorSpec *spec, const Polynomial *f, bool plus,
                           int32_t i) {
  const int32_t r = spec->rows;
  mpq_ptr known = system->next[system->unknowns], weight = system->next[closure_index(r, i, PIN_WEIGHT)];
  for (int32_t j = 0; j < r; j++) {
    mpq_ptr inner = system->next[plus ? closure_index(r, i, j) : closure_index(r, j, i)];
    (plus ? mpq_add : mpq_sub)(inner, inner, f->value[j]);
  }
  for (int32_t j = r; j < f->nodes; j++) {
    mpq_srcptr outer = toeplitz(spec, plus ? j - i : i - j);
    if (outer) (plus ? rational_subtract_product : rational_add_product)(known, outer, f->value[j]);
  }
  mpq_sub(weight, weight, f->slope[i]);
  if (i > 0) return;
  mpq_t half;
  mpq_init(half);
  mpq_div_2exp(half, f->value[0], 1);
  mpq_add(known, known, half);
  mpq_clear(half);
}

static void add_central_symmetry(Linear *system, int32_t r) {
  for (int32_t i = 0; i < r; i++)
    for (int32_t j = 0; j <= i; j++) {
      mpq_set_ui(system->next[closure_index(r, i, j)], 1, 1);
      mpq_set_ui(system->next[closure_index(r, j, i)], 1, 1);
      linear_add(system);
    }
}

/* A.2 for D+ or D-, and at order 1 for their mean too. False if it contradicts what is there. */
static bool add_accuracy(Linear *system, const OperatorSpec *spec, bool plus) {
  const int32_t b = spec_boundary_order(spec), n = spec->rows + spec_reach(spec);
  mpq_t *all = rationals_create(3 * n);
  Polynomial f = {n, 0, all, all + n, all + 2 * n};
  place_nodes(spec, f.x, n, false);
  for (int32_t j = 0; j < n; j++) mpq_set_ui(f.value[j], 1, 1);
  bool solvable = true;
  for (; f.degree <= (b ? b : 1); raise_degree(&f))
    for (int32_t i = 0; i < spec->rows; i++) {
      write_accuracy(system, spec, &f, plus, i);
      if (f.degree > b) write_accuracy(system, spec, &f, !plus, i);
      solvable &= linear_add(system) != LINEAR_CONTRADICTS;
    }
  rationals_destroy(all, 3 * n);
  return solvable;
}

static DpsbpStatus add_conditions(Linear *system, const OperatorSpec *spec) {
  const int32_t r = spec->rows, b = spec_boundary_order(spec);
  const bool central = spec->family == FAMILY_CENTRAL;
  if (central) add_central_symmetry(system, r);
  const bool solvable = add_accuracy(system, spec, true) && (central || add_accuracy(system, spec, false));
  if (solvable) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "rows: order %d has no closure of %d rows on these nodes; use %d", spec->order,
              r, 2 * b);
}

static void name_entry(Text *text, int32_t row, int32_t column) {
  if (column == PIN_WEIGHT) text_printf(text, "{ \"h\", %d }", row + 1);
  if (column != PIN_WEIGHT) text_printf(text, "{ %d, %d }", row + 1, column + 1);
}

static DpsbpStatus explain_contradiction(Linear *system, const OperatorSpec *spec, int32_t which) {
  const Pin *pin = &spec->pins[which];
  Text text = {0};
  name_entry(&text, pin->row, pin->column);
  text_add(&text, " at ");
  mpq_sub(system->misfit, pin->value, system->misfit);
  const bool brief = mpz_sizeinbase(mpq_denref(system->misfit), 10) < 40;
  if (brief) rational_print(&text, system->misfit);
  if (!brief) text_printf(&text, "about %s", text_number(rational_double(system->misfit)).text);
  error_set("pins[%d]: contradicts the order conditions%s, which already fix %s; remove this pin", which + 1,
            which ? " and the pins before it" : "", text_string(&text));
  text_free(&text);
  return DPSBP_BAD_INPUT;
}

/* The order conditions, then the pins. `worth` may be NULL. */
static DpsbpStatus constrain(Linear *system, const OperatorSpec *spec, LinearWorth *worth) {
  TRY(add_conditions(system, spec));
  for (int32_t i = 0; i < spec->pin_count; i++) {
    const Pin *pin = &spec->pins[i];
    const LinearWorth found =
        linear_fix(system, closure_index(spec->rows, pin->row, pin->column), pin->value);
    if (found == LINEAR_CONTRADICTS) return explain_contradiction(system, spec, i);
    if (worth) worth[i] = found;
  }
  return DPSBP_OK;
}

/* Rows in Leja order: each is as far as can be from those before it. */
static void leja_order(int32_t r, int32_t *order) {
  double distance[MOST_ROWS];
  for (int32_t i = 0; i < r; i++) distance[i] = 1;
  for (int32_t turn = 0; turn < r; turn++) {
    int32_t best = 0;
    for (int32_t i = 1; i < r; i++)
      if (distance[i] > distance[best]) best = i;
    order[turn] = best;
    for (int32_t i = 0; i < r; i++) distance[i] *= abs(i - best);
  }
}

typedef struct {
  int32_t row, column;
} Position;

/* Every unknown, the best to pin first. The order conditions interpolate, so rounded pins disturb the rest
 * least if the rows that are left to the conditions are well spread. */
static void pinning_order(int32_t r, Position *positions) {
  int32_t leja[MOST_ROWS] = {0};
  leja_order(r, leja);
  for (int32_t i = r - 1; i >= 0; i--) *positions++ = (Position){leja[i], PIN_WEIGHT};
  for (int32_t i = r - 1; i >= 0; i--)
    for (int32_t j = r - 1; j >= i; j--) {
      *positions++ = (Position){leja[i], leja[j]};
      if (j != i) *positions++ = (Position){leja[j], leja[i]};
    }
}

/* Brings the system to full rank, and lists the unknowns that it had to fix. */
static int32_t take_free_positions(Linear *system, int32_t r, Position *positions) {
  pinning_order(r, positions);
  int32_t count = 0;
  for (int32_t i = 0; system->rank < system->unknowns; i++) {
    mpq_set_ui(system->next[closure_index(r, positions[i].row, positions[i].column)], 1, 1);
    if (linear_add(system) == LINEAR_NEW) positions[count++] = positions[i];
  }
  return count;
}

static DpsbpStatus explain_freedom(Linear *system, const OperatorSpec *spec) {
  Position positions[MOST_PINS] = {0};
  const int32_t count = take_free_positions(system, spec->rows, positions);
  Text text = {0};
  for (int32_t i = 0; i < count && i < MOST_NAMED; i++) {
    text_add(&text, i ? ", " : "");
    name_entry(&text, positions[i].row, positions[i].column);
  }
  error_set("pins: too few; order %d with %d rows has %d free parameter%s left. Pin %s%s as well, or remove "
            "`pins` to have them all chosen, or add objective = \"wave\" to search for the rest",
            spec->order, spec->rows, count, count == 1 ? "" : "s", text_string(&text),
            count > MOST_NAMED ? " and more" : "");
  text_free(&text);
  return DPSBP_BAD_INPUT;
}

DpsbpStatus closure_solve(const OperatorSpec *spec, mpq_t *closure) {
  Linear system;
  linear_init(&system, closure_size(spec->rows));
  DpsbpStatus status = constrain(&system, spec, NULL);
  if (status == DPSBP_OK && system.rank < system.unknowns) status = explain_freedom(&system, spec);
  if (status == DPSBP_OK) linear_solve(&system, closure);
  linear_clear(&system);
  return status;
}

static void swap_pins(Pin *a, Pin *b) {
  const Pin kept = *a;
  *a = *b;
  *b = kept;
}

DpsbpStatus closure_freedom(OperatorSpec *spec, int32_t *freedom) {
  Linear system;
  LinearWorth worth[MOST_PINS] = {0};
  linear_init(&system, closure_size(spec->rows));
  const DpsbpStatus status = constrain(&system, spec, worth);
  *freedom = system.unknowns - system.rank;
  linear_clear(&system);
  TRY(status);
  int32_t kept = 0;
  for (int32_t i = 0; i < spec->pin_count; i++)
    if (worth[i] == LINEAR_NEW) swap_pins(&spec->pins[kept++], &spec->pins[i]);
  spec->pin_count = kept;
  return DPSBP_OK;
}

static int by_position(const void *left, const void *right) {
  const Position *a = left, *b = right;
  return closure_index(MOST_ROWS, a->row, a->column) - closure_index(MOST_ROWS, b->row, b->column);
}

DpsbpStatus closure_pin(OperatorSpec *spec, const double *model) {
  Linear system;
  Position positions[MOST_PINS] = {0};
  linear_init(&system, closure_size(spec->rows));
  const DpsbpStatus status = constrain(&system, spec, NULL);
  const int32_t count = status == DPSBP_OK ? take_free_positions(&system, spec->rows, positions) : 0;
  linear_clear(&system);
  qsort(positions, (size_t)count, sizeof *positions, by_position);
  for (int32_t i = 0; i < count; i++) {
    Pin *pin = &spec->pins[spec->pin_count++];
    pin->row = positions[i].row;
    pin->column = positions[i].column;
    rational_round(pin->value, model[closure_index(spec->rows, pin->row, pin->column)], PIN_PLACES);
  }
  spec->has_pins = true;
  return status;
}

/* Entry (i, j) of Q+ on n nodes, whose right corner is the left one turned about the antidiagonal. */
static mpq_srcptr q_plus(const OperatorSpec *spec, mpq_t *closure, int32_t n, int32_t i, int32_t j) {
  const int32_t r = spec->rows;
  if (i < r && j < r) return closure[closure_index(r, i, j)];
  if (i >= n - r && j >= n - r) return closure[closure_index(r, n - 1 - j, n - 1 - i)];
  return toeplitz(spec, j - i);
}

void closure_matrices(const OperatorSpec *spec, mpq_t *closure, Matrices *matrices) {
  const int32_t n = matrices->nodes, r = spec->rows;
  place_nodes(spec, matrices->x, n, true);
  for (int32_t i = 0; i < n; i++) {
    const int32_t depth = i < n - 1 - i ? i : n - 1 - i;
    mpq_set_ui(matrices->h[i], 1, 1);
    if (depth < r) mpq_set(matrices->h[i], closure[closure_index(r, depth, PIN_WEIGHT)]);
    for (int32_t j = 0; j < n; j++) {
      mpq_srcptr q = q_plus(spec, closure, n, i, j);
      if (!q) continue;
      mpq_ptr d = matrices->d_plus[(ptrdiff_t)i * n + j];
      if (i == j && depth == 0) mpq_set_si(d, i == 0 ? -1 : 1, 2);
      mpq_add(d, d, q);
      mpq_div(d, d, matrices->h[i]);
      mpq_neg(matrices->d_minus[(ptrdiff_t)(n - 1 - i) * n + n - 1 - j], d);
    }
  }
}
