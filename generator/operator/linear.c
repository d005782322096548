#include "generator/operator/linear.h"

void linear_init(Linear *system, int32_t unknowns) {
  *system = (Linear){.unknowns = unknowns,
                     .next = rationals_create(unknowns + 1),
                     .echelon = rationals_create(unknowns * (unknowns + 1))};
  mpq_init(system->misfit);
}

void linear_clear(Linear *system) {
  rationals_destroy(system->next, system->unknowns + 1);
  rationals_destroy(system->echelon, system->unknowns * (system->unknowns + 1));
  mpq_clear(system->misfit);
}

static mpq_t *echelon_row(const Linear *system, int32_t i) {
  return system->echelon + (ptrdiff_t)i * (system->unknowns + 1);
}

LinearWorth linear_add(Linear *system) {
  const int32_t n = system->unknowns;
  mpq_t *next = system->next;
  for (int32_t i = 0; i < n; i++) {
    if (mpq_sgn(next[i]) == 0) continue;
    mpq_t *row = echelon_row(system, i);
    if (mpq_sgn(row[i]) == 0) {
      for (int32_t j = n; j >= i; j--) {
        mpq_div(row[j], next[j], next[i]);
        mpq_set_ui(next[j], 0, 1);
      }
      system->rank++;
      return LINEAR_NEW;
    }
    for (int32_t j = i + 1; j <= n; j++) rational_subtract_product(next[j], next[i], row[j]);
    mpq_set_ui(next[i], 0, 1);
  }
  mpq_set(system->misfit, next[n]);
  mpq_set_ui(next[n], 0, 1);
  return mpq_sgn(system->misfit) == 0 ? LINEAR_IMPLIED : LINEAR_CONTRADICTS;
}

LinearWorth linear_fix(Linear *system, int32_t unknown, const mpq_t value) {
  mpq_set_ui(system->next[unknown], 1, 1);
  mpq_set(system->next[system->unknowns], value);
  return linear_add(system);
}

void linear_solve(const Linear *system, mpq_t *solution) {
  const int32_t n = system->unknowns;
  for (int32_t i = n - 1; i >= 0; i--) {
    mpq_t *row = echelon_row(system, i);
    mpq_set(solution[i], row[n]);
    for (int32_t j = i + 1; j < n; j++) rational_subtract_product(solution[i], row[j], solution[j]);
  }
}
