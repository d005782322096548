/* Finds the typo in a table that fails: one wrong entry, or one wrong number that was copied to several. */
#ifndef GENERATOR_AUDIT_MEND_H
#define GENERATOR_AUDIT_MEND_H

#include "common/text.h"
#include "generator/audit/precision.h"
#include "generator/operator/verify.h"

/* A number of Q+ stands in D+ and in D-, at both ends. */
enum { MOST_MENDS = 4 };

typedef struct {
  Entry entry;
  Text given, value; /* as the table would write them */
} Mend;

/* Start from {0}. */
typedef struct {
  Mend entries[MOST_MENDS];
  size_t count;
} Mends;

/* Gives mends only if the table passes A.1 to A.4 with them, and no other as few would do. `uncertainty` is
 * that of the reading, and `parts` its check of A.3. The table and the uncertainty are changed on the way,
 * and restored. */
DpsbpStatus mends_find(Table *table, const Precision *precision, Reading reading, Matrices *uncertainty,
                       const Check *parts, Mends *mends);
void mends_free(Mends *mends);

/* Whether x increases; if not, `*node` is the first that does not, from 1. */
bool nodes_increase(const Matrices *matrices, int32_t *node);

#endif
