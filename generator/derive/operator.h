/* An operator from a spec or a table. There is no way to one but through verification of A.1 to A.4. */
#ifndef GENERATOR_DERIVE_OPERATOR_H
#define GENERATOR_DERIVE_OPERATOR_H

#include "generator/operator/matrices.h"
#include "generator/operator/verify.h"

typedef struct Operator Operator;

typedef struct {
  const char *name;   /* a letter, then letters, digits, '_' and '-' */
  const char *family; /* "fd", "drp", "central", "dg" or "table" */
  const char *source; /* of the pins, or NULL */
  const char *caveat; /* what whoever runs it must be told, or NULL */
  int32_t order;      /* in the interior; the degree for DG */
  int32_t boundary_order;
  int32_t nodes; /* DG: degree + 1; otherwise 0, for any count from least_nodes on */
  int32_t least_nodes;
  int32_t rows;         /* of D+ and D- at either end that differ from the interior; DG: all nodes */
  int32_t reach;        /* the largest |offset| in the interior stencil; DG: 0 */
  int32_t first, width; /* the interior stencil of D+ has `width` offsets from `first` on; DG: 0 */
} OperatorInfo;

/* Loads a shipped name or the path of a Lua spec, derives the operator and verifies it. */
DpsbpStatus operator_load(const char *name_or_path, Operator **op);

/* The same, with DG derived to at least this many bits. The other families are exact. */
DpsbpStatus operator_load_precise(const char *name_or_path, int32_t least_bits, Operator **op);

/* Of a table that `verification` has passed, and whose file holds `text`. `model` is laid out as
 * operator_matrices() would, on roomy_nodes() unless it is an element, and is taken over even on failure. */
DpsbpStatus operator_adopt(const OperatorInfo *info, const Verification *verification, Matrices *model,
                           const char *text, Operator **op);

void operator_destroy(Operator *op);
const OperatorInfo *operator_info(const Operator *op);

/* From x = 0 at unit interior spacing; for DG, on [0, 1]. */
DpsbpStatus operator_matrices(const Operator *op, int32_t nodes, Matrices **matrices);

/* What operator_load() found. If it is exact, A.4 is proved for every node count. */
const Verification *operator_verification(const Operator *op);

/* The orders that the operator promises, for verify_matrices() on any node count. */
Claims operator_claims(const Operator *op);

/* The text of a spec or a table that gives this operator on any machine, without a search. The caller frees
 * it. */
DpsbpStatus operator_pinned_spec(const Operator *op, char **text);

#endif
