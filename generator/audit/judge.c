/* A table is read strictly first, and then ever more leniently, down to the digits that it gives. Rounding
 * spoils entries everywhere, and a typo in one place: so a typo shows under a strict reading even if it is
 * smaller than the last digit of short entries such as 0.5. */
#include "generator/audit/judge.h"

#include "generator/audit/kind.h"

/* With fewer, nearly any table would pass. */
enum { FEWEST_DIGITS = 3 };

typedef struct {
  Table *table;
  Precision precision;
  Matrices *uncertainty;
} Court;

static DpsbpStatus verify_reading(const Court *c, Reading reading, Verification *verification) {
  reading_uncertainty(c->table, &c->precision, reading, c->uncertainty);
  const Claims claims = {.uncertainty = reading.kind == READING_EXACT ? NULL : c->uncertainty};
  return verify_matrices(c->table->matrices, &claims, verification);
}

static void swap_derivatives(Matrices *m) {
  mpq_t *plus = m->d_plus;
  m->d_plus = m->d_minus;
  m->d_minus = plus;
}

static DpsbpStatus check_swap(const Court *c, bool *swapped) {
  Matrices matrices = *c->table->matrices, uncertainty = *c->uncertainty;
  swap_derivatives(&matrices);
  swap_derivatives(&uncertainty);
  Verification verification;
  TRY(verify_matrices(&matrices, &(Claims){.uncertainty = &uncertainty}, &verification));
  *swapped = verification.holds;
  return DPSBP_OK;
}

/* By bisection, below the `failing` digits. */
static DpsbpStatus find_passing_digits(const Court *c, int32_t failing, int32_t *passing) {
  for (int32_t low = FEWEST_DIGITS - 1; failing - low > 1;) {
    const int32_t digits = (low + failing) / 2;
    Verification verification;
    TRY(verify_reading(c, (Reading){READING_STATED, digits}, &verification));
    if (verification.holds)
      low = *passing = digits;
    else
      failing = digits;
  }
  return DPSBP_OK;
}

static DpsbpStatus refuse_nodes(const Court *c, const Reading *readings, size_t count, int32_t node,
                                Mends *mends) {
  for (size_t i = 0; i < count && mends->count == 0; i++) {
    reading_uncertainty(c->table, &c->precision, readings[i], c->uncertainty);
    TRY(mends_find(c->table, &c->precision, readings[i], c->uncertainty, &(Check){.holds = true}, mends));
  }
  const Mend *mend = mends->entries;
  if (mends->count == 1)
    return FAIL(DPSBP_BAD_INPUT, "the nodes do not increase; %s is %.100s, and should be %.100s",
                entry_name(c->table->form, mend->entry).text, text_string(&mend->given),
                text_string(&mend->value));
  return FAIL(DPSBP_BAD_INPUT, "x(%d) is not above x(%d); list distinct nodes from left to right", node,
              node - 1);
}

DpsbpStatus judge_table(Table *table, int32_t digits, Matrices *uncertainty, Judgement *judgement) {
  Court c = {.table = table, .uncertainty = uncertainty};
  TRY(precision_measure(table, &c.precision));
  Reading readings[MOST_READINGS] = {{READING_STATED, digits}};
  const size_t count = digits > 0 ? 1 : precision_readings(&c.precision, readings);
  int32_t node = 0;
  if (!nodes_increase(table->matrices, &node))
    return refuse_nodes(&c, readings, count, node, &judgement->mends);
  TRY(kind_find(table->matrices));
  const Check *checks = judgement->verification.checks;
  for (size_t i = 0; i < count; i++) {
    judgement->digits = reading_digits(&c.precision, readings[i]);
    TRY(verify_reading(&c, readings[i], &judgement->verification));
    if (judgement->verification.holds) return DPSBP_OK;
    if (checks[IDENTITY_ACCURACY].holds && checks[IDENTITY_PARTS].holds)
      TRY(check_swap(&c, &judgement->swapped));
    if (judgement->swapped) return DPSBP_OK;
    TRY(mends_find(table, &c.precision, readings[i], uncertainty, &checks[IDENTITY_PARTS],
                   &judgement->mends));
    if (judgement->mends.count > 0) return DPSBP_OK;
  }
  return find_passing_digits(&c, judgement->digits, &judgement->passing_digits);
}
