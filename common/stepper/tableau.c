#include "common/stepper/tableau.h"

void tableau_needed_rows(const Tableau *tableau, int32_t last, bool needed[TABLEAU_ROWS]) {
  for (int32_t i = TABLEAU_ROWS - 1; i >= 0; i--) {
    needed[i] = i >= tableau->stages && i <= last;
    for (int32_t later = i + 1; i < tableau->stages && later <= last; later++)
      needed[i] |= needed[later] && (tableau->alpha[later][i] != 0 || tableau->beta[later][i] != 0);
  }
}
