/* Equation specs, read into expressions. Input c of the graph is field c. */
#ifndef GENERATOR_EQUATION_SPEC_H
#define GENERATOR_EQUATION_SPEC_H

#include "common/file.h"
#include "generator/equation/symbols.h"

enum { MOST_FIELDS = 16, MOST_NAMED = 64, MOST_VARIANTS = 8, MOST_EQUATIONS = 8 };

/* Expressions with names, in the order of the names. */
typedef struct {
  const char *names[MOST_NAMED];
  List values;
} Named;

typedef struct {
  const char *form, *rule;
  bool is_default;
  List rates;                /* by field: linear in their terms */
  List frozen;               /* the arguments of initial_max() */
  List pair_flux, upwinding; /* as Scheme in runtime/kernel/registry.h has them; or empty */
} SchemeSpec;

typedef struct {
  const char *name;
  int32_t dimensions, fields, parameters;
  const char *field_names[MOST_FIELDS], *parameter_names[MOST_PARAMETERS];
  double defaults[MOST_PARAMETERS];
  Expr entropy;
  List wave_speeds;
  Named derived, positive;
  int32_t scheme_count;
  SchemeSpec schemes[MOST_VARIANTS * MOST_VARIANTS]; /* forms times rules, the rule running fastest */
} EquationSpec;

/* A file holds an equation, or a list of them. The script keeps their names alive. */
typedef struct {
  Path path;
  Script *script;
  Symbols symbols;
  int32_t count;
  EquationSpec equations[MOST_EQUATIONS];
} EquationFile;

/* Leaves `file` NULL if the Lua file is a valid script but describes no equation, as an operator's does. */
DpsbpStatus equation_file_load(const char *path, EquationFile **file);
void equation_file_destroy(EquationFile *file);

#endif
