/* Whether two specs state one equation. */
#ifndef COMMON_EQUATION_COMPARE_H
#define COMMON_EQUATION_COMPARE_H

#include "common/equation/spec.h"

/* Gives the first field whose rate under this form and rule is another expression in the two, or NULL.
 * Comments, local names and the other schemes make no difference. */
DpsbpStatus equation_compare(const EquationSpec *a, const EquationSpec *b, const char *form, const char *rule,
                             const char **field);

#endif
