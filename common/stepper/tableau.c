#include "common/stepper/tableau.h"

#include <math.h>

void tableau_needed_rows(const Tableau *tableau, int32_t last, bool needed[TABLEAU_ROWS]) {
  for (int32_t i = TABLEAU_ROWS - 1; i >= 0; i--) {
    needed[i] = i >= tableau->stages && i <= last;
    for (int32_t later = i + 1; i < tableau->stages && later <= last; later++)
      needed[i] |= needed[later] && (tableau->alpha[later][i] != 0 || tableau->beta[later][i] != 0);
  }
}

/* Whether the method is a convex combination of Euler steps of dt / r. With K its Butcher rows, the weights
 * of those steps are P = r K (I + r K)^-1, and what is left of 1 is the weight of u. */
static bool is_convex(const Tableau *tableau, double r) {
  const double round_off = 1e-13;
  double p[TABLEAU_ROWS][MOST_STAGES] = {{0}};
  bool needed[TABLEAU_ROWS] = {false};
  tableau_needed_rows(tableau, tableau->stages, needed);
  for (int32_t i = 1; i <= tableau->stages; i++) {
    double sum = 0;
    for (int32_t j = 0; needed[i] && j < i; j++) {
      p[i][j] = r * tableau->a[i][j];
      for (int32_t k = j + 1; k < i; k++) p[i][j] -= r * tableau->a[i][k] * p[k][j];
      if (p[i][j] < -round_off) return false;
      sum += p[i][j];
    }
    if (sum > 1 + round_off) return false;
  }
  return true;
}

double tableau_ssp_coefficient(const Tableau *tableau) {
  double radius = 0;
  for (int power = 5; power > -30; power--)
    if (is_convex(tableau, radius + ldexp(1, power))) radius += ldexp(1, power);
  return radius;
}
