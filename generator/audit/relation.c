#include "generator/audit/relation.h"

#include "generator/operator/ends.h"

#include <math.h>
#include <stdlib.h>

static void add_integer(mpq_t sum, int32_t integer) {
  (integer < 0 ? mpz_submul_ui : mpz_addmul_ui)(mpq_numref(sum), mpq_denref(sum),
                                                (unsigned long)abs(integer));
}

static void parts_residual(const Ends *ends, int32_t i, int32_t j, mpq_t sum, mpq_t term) {
  const Matrices *m = ends->matrices;
  mpq_mul(sum, m->h[i], m->d_plus[i * m->nodes + j]);
  mpq_mul(term, m->h[j], m->d_minus[j * m->nodes + i]);
  mpq_add(sum, sum, term);
  ends_subtract_boundary(ends, i, j, sum);
}

static void constant_residual(const Matrices *m, Entry at, mpq_t sum) {
  for (at.column = 0; at.column < m->nodes; at.column++) mpq_add(sum, sum, entry_value(m, at));
}

/* Twice the residual. Differences of x keep the rounding of D from growing with the distance from x = 0. */
static void slope_residual(const Ends *ends, int32_t i, mpq_t sum, mpq_t term) {
  const Matrices *m = ends->matrices;
  for (Entry at = {PART_D_PLUS, i, 0}; at.part < PART_COUNT; at.part++)
    for (at.column = 0; at.column < m->nodes; at.column++) {
      if (mpq_sgn(entry_value(m, at)) == 0) continue;
      ends_distance(ends, i, at.column, at.part == PART_D_PLUS, term);
      mpq_mul(term, term, entry_value(m, at));
      mpq_add(sum, sum, term);
    }
  add_integer(sum, -2);
}

static void mirror_residual(const Matrices *m, Entry at, mpq_t sum) {
  (at.part == PART_H ? mpq_sub : mpq_add)(sum, entry_value(m, at), entry_value(m, entry_image(m, at)));
  if (at.part != PART_X) return;
  mpq_sub(sum, sum, m->x[0]);
  mpq_sub(sum, sum, m->x[m->nodes - 1]);
}

static void residual(const Ends *ends, Relation relation, mpq_t sum, mpq_t scratch) {
  const Matrices *m = ends->matrices;
  mpq_set_ui(sum, 0, 1);
  switch (relation.kind) {
  case RELATION_PARTS: parts_residual(ends, relation.at.row, relation.at.column, sum, scratch); break;
  case RELATION_CONSTANT: constant_residual(m, relation.at, sum); break;
  case RELATION_SLOPE: slope_residual(ends, relation.at.row, sum, scratch); break;
  case RELATION_MIRROR: mirror_residual(m, relation.at, sum); break;
  }
}

static double defect_of(const Ends *ends, Relation relation) {
  mpq_t sum, scratch;
  mpq_inits(sum, scratch, NULL);
  residual(ends, relation, sum, scratch);
  const double defect = fabs(mpq_get_d(sum));
  mpq_clears(sum, scratch, NULL);
  return defect;
}

double relation_defect(const Matrices *m, Relation relation) {
  Ends ends;
  ends_init(&ends, m);
  const double defect = defect_of(&ends, relation);
  ends_clear(&ends);
  return defect;
}

Relation relation_worst(const Matrices *m, RelationKind kind, Part part) {
  const int32_t n = m->nodes, columns = kind == RELATION_PARTS ? n : 1;
  Relation worst = {kind, {part, 0, 0}};
  double largest = 0;
  Ends ends;
  ends_init(&ends, m);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < columns; j++) {
      if (kind == RELATION_PARTS && i != j && !mpq_sgn(m->d_plus[i * n + j]) &&
          !mpq_sgn(m->d_minus[j * n + i]))
        continue;
      const Relation relation = {kind, {part, i, j}};
      const double defect = defect_of(&ends, relation);
      if (defect <= largest) continue;
      worst = relation;
      largest = defect;
    }
  ends_clear(&ends);
  return worst;
}

bool relation_solve(Matrices *m, Relation relation, Entry entry) {
  mpq_ptr value = entry_value(m, entry);
  Ends ends;
  ends_init(&ends, m);
  mpq_t before, slope, scratch;
  mpq_inits(before, slope, scratch, NULL);
  residual(&ends, relation, before, scratch);
  add_integer(value, 1);
  residual(&ends, relation, slope, scratch);
  add_integer(value, -1);
  mpq_sub(slope, slope, before);
  const bool solvable = mpq_sgn(slope) != 0;
  if (solvable) {
    mpq_div(before, before, slope);
    mpq_sub(value, value, before);
  }
  mpq_clears(before, slope, scratch, NULL);
  ends_clear(&ends);
  return solvable;
}
