#include "generator/audit/mend.h"

#include "generator/audit/relation.h"
#include "generator/import/complete.h"
#include "generator/operator/decimal.h"
#include "generator/operator/ends.h"

#include <math.h>

/* Under a reading stricter than the digits given, only an outlier is a typo: the rest is rounding. */
enum { OUTLIER = 100 };

/* Solve this relation for this entry. */
typedef struct {
  Entry entry;
  Relation relation;
} Step;

typedef struct {
  Step steps[MOST_MENDS];
  size_t count;
} Plan;

typedef struct {
  Table *table;
  Matrices *m, *uncertainty;
  const Precision *precision;
  Reading reading;
  Relation symptom; /* the worst of its kind */
  double defect;    /* of the symptom */
  bool mirrored;    /* each plan goes on to the images of its entries */
  Mends *mends;
  bool ambiguous;
} Search;

void mends_free(Mends *mends) {
  for (size_t i = 0; i < MOST_MENDS; i++) {
    text_free(&mends->entries[i].given);
    text_free(&mends->entries[i].value);
  }
  mends->count = 0;
}

bool nodes_increase(const Matrices *m, int32_t *node) {
  for (*node = 2; *node <= m->nodes; ++*node)
    if (mpq_cmp(m->x[*node - 1], m->x[*node - 2]) <= 0) return false;
  return true;
}

/* An exact value is a decimal where that is exact and as short as the entry that it replaces. */
static void spell_exactly(Text *text, const mpq_t value, Written like) {
  const int32_t digits = like.length > 6 ? like.length : 6;
  if (!like.fraction && decimal_is_exact(value, digits))
    text_add_decimal(text, value, digits);
  else
    text_add_fraction(text, value);
}

/* Writes the value down, and leaves it as it would be read back. */
static DpsbpStatus spell_value(const Search *s, Mend *mend, mpq_t value) {
  const PartPrecision *p = &s->precision->parts[mend->entry.part];
  const double unit = reading_unit(s->precision, s->reading, mend->entry.part);
  if (s->reading.kind == READING_EXACT) {
    spell_exactly(&mend->value, value, *table_written(s->table, mend->entry));
    return text_status(&mend->value);
  }
  if (fabs(mpq_get_d(value)) < unit) mpq_set_ui(value, 0, 1);
  const int32_t digits = p->digits > 0 && p->longest < p->limit ? p->longest : p->limit + 1;
  text_add_decimal(&mend->value, value, digits);
  mpq_ptr error = entry_value(s->uncertainty, mend->entry);
  const bool of_q = s->table->form.weighted && part_is_matrix(mend->entry.part);
  mpq_set_d(error, of_q ? mpq_get_d(error) + unit / fabs(mpq_get_d(s->m->h[mend->entry.row])) : unit);
  Written written;
  TRY(text_status(&mend->value));
  return numeral_read(text_string(&mend->value), value, &written);
}

static DpsbpStatus write_down(const Search *s, Mend *mend) {
  mpq_ptr value = entry_value(s->m, mend->entry);
  table_to_given(s->table, mend->entry, value);
  const DpsbpStatus status = spell_value(s, mend, value);
  table_from_given(s->table, mend->entry, value);
  return status;
}

static bool is_strict(Reading reading) {
  return reading.kind == READING_EXACT || reading.kind == READING_AT_LEAST;
}

/* Spares the verification of plans that cannot be right. */
static bool is_promising(const Search *s) {
  int32_t node = 0;
  if (relation_defect(s->m, s->symptom) >= s->defect || !nodes_increase(s->m, &node)) return false;
  if (!is_strict(s->reading) && s->symptom.kind == RELATION_PARTS) return true;
  const double left = relation_defect(s->m, relation_worst(s->m, s->symptom.kind, s->symptom.at.part));
  if (s->reading.kind == READING_EXACT) return left == 0;
  return left * (is_strict(s->reading) ? OUTLIER : 1) < s->defect;
}

/* Applies the plan, and tells whether the table then passes. */
static DpsbpStatus apply(const Search *s, const Plan *plan, Mends *mends, bool *passes) {
  for (size_t i = 0; i < plan->count; i++) {
    const Step *step = &plan->steps[i];
    if (!relation_solve(s->m, step->relation, step->entry)) return DPSBP_OK;
    if (fabs(mpq_get_d(entry_value(s->m, step->entry))) > 1e100) return DPSBP_OK;
    mends->entries[i] = (Mend){.entry = step->entry};
    TRY(write_down(s, &mends->entries[mends->count++]));
  }
  if (!is_promising(s)) return DPSBP_OK;
  Verification verification;
  const Claims claims = {.uncertainty = s->reading.kind == READING_EXACT ? NULL : s->uncertainty};
  TRY(verify_matrices(s->m, &claims, &verification));
  *passes = verification.holds;
  return DPSBP_OK;
}

static bool same_entry(const Matrices *m, Entry a, Entry b) { return entry_value(m, a) == entry_value(m, b); }

static void add_images(const Matrices *m, Plan *plan) {
  const Plan half = *plan;
  for (size_t i = 0; i < half.count; i++) {
    const Entry image = entry_image(m, half.steps[i].entry);
    if (same_entry(m, image, half.steps[0].entry) || same_entry(m, image, half.steps[half.count - 1].entry))
      continue;
    plan->steps[plan->count++] = (Step){image, {RELATION_MIRROR, image}};
  }
}

static bool is_found(const Search *s, Entry entry) {
  for (size_t i = 0; i < s->mends->count; i++)
    if (same_entry(s->m, s->mends->entries[i].entry, entry)) return true;
  return false;
}

static DpsbpStatus keep(Search *s, Mends *mends) {
  s->ambiguous = s->mends->count > 0;
  if (s->ambiguous) return DPSBP_OK;
  *s->mends = *mends;
  *mends = (Mends){0};
  for (size_t i = 0; i < s->mends->count; i++) {
    Mend *mend = &s->mends->entries[i];
    spell_exactly(&mend->given, entry_value(s->table->given, mend->entry),
                  *table_written(s->table, mend->entry));
    TRY(text_status(&mend->given));
  }
  return DPSBP_OK;
}

/* A plan that leaves one of its entries as good as it was would blame a correct number. */
static bool moves_each_entry(const Search *s, const Plan *plan, mpq_t *values) {
  mpq_t change;
  mpq_init(change);
  bool moves = true;
  for (size_t i = 0; moves && i < plan->count; i++) {
    mpq_sub(change, values[i], entry_value(s->m, plan->steps[i].entry));
    mpq_abs(change, change);
    moves = mpq_cmp(change, entry_value(s->uncertainty, plan->steps[i].entry)) > 0;
  }
  mpq_clear(change);
  return moves;
}

/* Whether a plan changes a number of the file by more than its rounding. It uses up the solved values. */
static bool shows_in_file(const Search *s, const Plan *plan, mpq_t *values) {
  for (size_t i = 0; i < plan->count; i++) {
    const Entry entry = plan->steps[i].entry;
    if (!form_gives(s->table->form, entry)) continue;
    table_to_given(s->table, entry, values[i]);
    return s->reading.kind == READING_STATED || !rounds_to_entry(s->table, entry, values[i]);
  }
  return false;
}

static DpsbpStatus try_plan(Search *s, Plan plan) {
  const Entry first = plan.steps[0].entry;
  if (s->ambiguous || is_found(s, first)) return DPSBP_OK;
  if (s->mirrored) add_images(s->m, &plan);
  mpq_t values[MOST_MENDS], uncertainties[MOST_MENDS];
  for (size_t i = 0; i < plan.count; i++) {
    mpq_inits(values[i], uncertainties[i], NULL);
    mpq_set(values[i], entry_value(s->m, plan.steps[i].entry));
    mpq_set(uncertainties[i], entry_value(s->uncertainty, plan.steps[i].entry));
  }
  Mends mends = {0};
  bool passes = false;
  DpsbpStatus status = apply(s, &plan, &mends, &passes);
  for (size_t i = 0; i < plan.count; i++) {
    mpq_swap(values[i], entry_value(s->m, plan.steps[i].entry));
    mpq_swap(uncertainties[i], entry_value(s->uncertainty, plan.steps[i].entry));
  }
  passes = passes && moves_each_entry(s, &plan, values) && shows_in_file(s, &plan, values);
  if (status == DPSBP_OK && passes) status = keep(s, &mends);
  for (size_t i = 0; i < plan.count; i++) mpq_clears(values[i], uncertainties[i], NULL);
  mends_free(&mends);
  return status;
}

/* The image gives the very digits that were meant, so it is asked first. */
static DpsbpStatus try_entry(Search *s, Entry entry) {
  if (!s->mirrored) TRY(try_plan(s, (Plan){{{entry, {RELATION_MIRROR, entry}}}, 1}));
  TRY(try_plan(s, (Plan){{{entry, s->symptom}}, 1}));
  if (part_is_matrix(entry.part)) TRY(try_plan(s, (Plan){{{entry, {RELATION_CONSTANT, entry}}}, 1}));
  return DPSBP_OK;
}

/* A.3 fails at (i, j), which four entries enter. In a table of Q the weights do not. */
static DpsbpStatus try_weights_and_derivatives(Search *s) {
  const int32_t i = s->symptom.at.row, j = s->symptom.at.column;
  const Entry suspects[] = {{PART_D_PLUS, i, j}, {PART_D_MINUS, j, i}, {PART_H, i, 0}, {PART_H, j, 0}};
  for (size_t k = 0; k < (s->table->form.weighted ? 2 : COUNT(suspects)); k++) TRY(try_entry(s, suspects[k]));
  if (ends_kind(s->m) != ENDS_INTERPOLATED || s->table->form.weighted || s->mirrored) return DPSBP_OK;
  /* Any weight moves the ends, and with them all of B. */
  const Entry uneven = relation_worst(s->m, RELATION_MIRROR, PART_H).at;
  TRY(try_entry(s, uneven));
  return try_entry(s, entry_image(s->m, uneven));
}

/* A typo in Q+(i, j) keeps A.3, and spoils the sums of row i of H D+ and of row j of H D- alike. */
static DpsbpStatus try_q(Search *s) {
  const int32_t i = s->symptom.at.row;
  const double spoilt = s->defect * fabs(mpq_get_d(s->m->h[i]));
  for (int32_t j = 0; j < s->m->nodes; j++) {
    const Entry plus = {PART_D_PLUS, i, j}, minus = {PART_D_MINUS, j, i};
    const double twin =
        relation_defect(s->m, (Relation){RELATION_CONSTANT, minus}) * fabs(mpq_get_d(s->m->h[j]));
    if (fabs(twin - spoilt) > spoilt / 4 || same_entry(s->m, plus, minus)) continue;
    TRY(try_plan(s, (Plan){{{plus, s->symptom}, {minus, {RELATION_PARTS, plus}}}, 2}));
  }
  return DPSBP_OK;
}

static DpsbpStatus try_nodes(Search *s) {
  const int32_t n = s->m->nodes, i = s->symptom.at.row;
  for (int32_t j = 0; j < n; j++)
    if (j == i || mpq_sgn(s->m->d_plus[i * n + j]) || mpq_sgn(s->m->d_minus[i * n + j]))
      TRY(try_entry(s, (Entry){PART_X, j, 0}));
  return DPSBP_OK;
}

/* Entries that follow from others are mended with them. */
static void drop_implied(Form form, Mends *mends) {
  size_t kept = 0;
  for (size_t i = 0; i < mends->count; i++) {
    const Mend mend = mends->entries[i];
    if (!form_gives(form, mend.entry)) continue;
    mends->entries[i] = mends->entries[kept];
    mends->entries[kept++] = mend;
  }
  mends->count = kept;
}

DpsbpStatus mends_find(Table *table, const Precision *precision, Reading reading, Matrices *uncertainty,
                       const Check *parts, Mends *mends) {
  static const struct {
    RelationKind symptom;
    DpsbpStatus (*try_suspects)(Search *);
  } causes[] = {
      {RELATION_PARTS, try_weights_and_derivatives}, {RELATION_SLOPE, try_nodes}, {RELATION_CONSTANT, try_q}};
  Search s = {table, table->matrices, uncertainty, precision, reading, .mends = mends};
  for (size_t round = 0; round < 2 * COUNT(causes) && mends->count == 0; round++) {
    s.mirrored = round % 2;
    s.symptom = relation_worst(s.m, causes[round / 2].symptom, PART_D_PLUS);
    /* The rounding of large entries may exceed a typo in a small one, but not what is allowed for it. */
    if (s.symptom.kind == RELATION_PARTS && !is_strict(reading) && !parts->holds)
      s.symptom.at = (Entry){PART_D_PLUS, parts->row - 1, parts->column - 1};
    s.defect = relation_defect(s.m, s.symptom);
    if (s.defect > 0) TRY(causes[round / 2].try_suspects(&s));
  }
  if (s.ambiguous) mends_free(mends);
  drop_implied(table->form, mends);
  return DPSBP_OK;
}
