/* What the readers of an equation's parts share. */
#ifndef COMMON_EQUATION_READER_H
#define COMMON_EQUATION_READER_H

#include "common/equation/equation.h"

/* One equation under way. Its values stay on the Lua stack, which keeps the strings alive. */
typedef struct {
  Symbols *symbols;
  const char *with;
  Value table;
  EquationSpec *spec;
  Leaves q, across, p; /* the fields, the same at the other node of a pair, and the parameters */
} Reader;

/* ---- reader.c ---- */

DpsbpStatus reader_keys(Value table, const char **names, size_t most, int32_t *count);

/* Fails if a field or a column of the results has that name. */
DpsbpStatus reader_check_unused(const Reader *r, Value holder, const char *name);

/* The fields, fixed fields and parameters, and their leaves. */
DpsbpStatus reader_variables(Reader *r);

/* function(q, p, form) */
DpsbpStatus reader_call(const Reader *r, Value function, const char *form, Value *result);

typedef enum { POINTWISE, LINEAR_IN_TERMS, ANY_EXPRESSION } ExpressionKind;

/* Both add to the list. The second reads a table with an expression for each field; one that is left out is
 * the field's entry of `defaults`, or an error if that is NULL. */
DpsbpStatus reader_expression(const Reader *r, Value value, ExpressionKind kind, List *list);
DpsbpStatus reader_by_field(const Reader *r, Value table, ExpressionKind kind, const Expr *defaults,
                            List *list);

/* ---- boundaries.c ---- */

DpsbpStatus reader_boundaries(const Reader *r);

/* ---- limiter.c ---- */

DpsbpStatus reader_limiter(const Reader *r);

#endif
