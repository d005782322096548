/* The verdict on a table, at the precision that its digits give, and the cause if it fails. */
#ifndef GENERATOR_AUDIT_JUDGE_H
#define GENERATOR_AUDIT_JUDGE_H

#include "generator/audit/mend.h"
#include "generator/operator/verify.h"

typedef struct {
  Verification verification;
  int32_t digits; /* that were trusted in the least precise part; 0 if the table was taken as exact */

  /* At most one cause of a failure. */
  Mends mends;
  bool swapped;           /* it passes with D+ and D- exchanged */
  int32_t passing_digits; /* unless 0, it passes if only so many digits are trusted */
} Judgement;

/* `digits`, unless 0, overrules the digits given. `uncertainty` gets what the verdict allowed each entry. The
 * table gets its kind; its entries are changed on the way, and restored. Free the mends after a failure too.
 */
DpsbpStatus judge_table(Table *table, int32_t digits, Matrices *uncertainty, Judgement *judgement);

#endif
