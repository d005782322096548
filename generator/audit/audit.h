/* Everything that can be said of one operator, ours or anybody's. docs/audit.md defines each figure. */
#ifndef GENERATOR_AUDIT_AUDIT_H
#define GENERATOR_AUDIT_AUDIT_H

#include "generator/audit/figures.h"
#include "generator/audit/judge.h"
#include "generator/operator/ends.h"

typedef struct {
  Text name;    /* of the operator, or the path of the table; UTF-8 */
  bool derived; /* here, from a spec */
  int32_t nodes, bits;
  Form form; /* of a table */
  EndKind kind;
  int32_t end_nodes;
  double interval[END_COUNT];
  Judgement judgement;

  /* The rest is set only if A.1 to A.4 hold. */
  Shape shape;
  bool proved_for_all_nodes; /* A.4 */
  Verification doubles; /* of a derived operator, with its coefficients rounded as the kernels have them */
  Figures figures;
} Audit;

/* `subject` is a shipped name, a Lua spec, or a table. `digits`, unless 0, is how many of a table's digits to
 * trust. An identity that fails is a finding, not an error. Free the audit after a failure too. */
DpsbpStatus audit_run(const char *subject, int32_t digits, Audit *audit);
void audit_free(Audit *audit);

/* The same for a table that has been read, whose nodes it moves to start at 0. `uncertainty` gets what the
 * verdict allowed each entry; destroy it after a failure too. */
DpsbpStatus audit_table(Table *table, int32_t digits, Matrices **uncertainty, Audit *audit);

/* A.1 to A.4, and the identities of coupled elements. */
bool audit_passed(const Audit *audit);

#endif
