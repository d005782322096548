/* From a reference to an operator, an equation or a stepper. A reference is a name that this program has, or
 * the path of a spec or of an operator's table; one with a '/' or a '.' is a path. */
#ifndef RUNTIME_CATALOGUE_CATALOGUE_H
#define RUNTIME_CATALOGUE_CATALOGUE_H

#include "common/equation/spec.h"
#include "common/stepper/spec.h"
#include "runtime/kernel/registry.h"

bool catalogue_is_path(const char *reference);

/* The i-th of this program, or NULL past the last. */
const OperatorTable *catalogue_operator(size_t i);
const char *catalogue_name(const EmbeddedSpec *const *specs, size_t i);

/* Start from zeros, and close it even after a failure. */
typedef struct {
  const OperatorTable *table;
  OperatorTable *owned; /* NULL if the table is linked */
} OpenOperator;

DpsbpStatus catalogue_open_operator(const char *reference, OpenOperator *op);
void catalogue_close_operator(OpenOperator *op);

typedef struct {
  const EquationSpec *spec;
  EquationFile *file;
  bool linked;
  char with[2 * MOST_OPTIONAL * (NAME_SIZE + 1)]; /* the fixed fields and optional parameters in use */
} OpenEquation;

/* Of a file with several equations, PATH:NAME names one. Failing that, it is the one named `hint`, or the
 * only one with these dimensions. */
DpsbpStatus catalogue_open_equation(const char *reference, const char *hint, int32_t dimensions,
                                    OpenEquation *equation);

/* Reads it anew, with what `with` now lists. */
DpsbpStatus catalogue_reopen_equation(OpenEquation *equation);
void catalogue_close_equation(OpenEquation *equation);

/* The text of its whole file. */
const char *catalogue_equation_text(const OpenEquation *equation);

/* Also appends the text of its spec. */
DpsbpStatus catalogue_read_stepper(const char *reference, Text *text, Tableau *tableau);

/* NULL if it is not linked. With no equation and scheme, any will do. */
const Kernel *catalogue_kernel(const char *operator_name, const char *equation, const SchemeSpec *scheme,
                               const char *isa);

#endif
