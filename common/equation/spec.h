/* Equation specs, read into expressions. Input c of the state is field c. */
#ifndef COMMON_EQUATION_SPEC_H
#define COMMON_EQUATION_SPEC_H

#include "common/equation/symbols.h"
#include "common/file.h"

enum { MOST_FIELDS = 16, MOST_NAMED = 64, MOST_VARIANTS = 8, MOST_EQUATIONS = 8 };

/* Expressions with names, in the order of the names. */
typedef struct {
  const char *names[MOST_NAMED];
  List values;
} Named;

typedef struct {
  const char *form, *rule;
  bool is_default;
  List rates;  /* by field: linear in their terms */
  List frozen; /* the arguments of initial_max() */
  /* The finite-volume form, or empty: the central and then the residual fluxes between two nodes, and each
   * field's speed and z. */
  List pair_flux, upwinding;
} SchemeSpec;

typedef struct {
  Graph *graph; /* shared by the equations of a file */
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

/* A file holds an equation, or a list of them. The script keeps their names alive, and the file's name and
 * text. */
typedef struct {
  Script *script;
  Symbols symbols;
  int32_t count;
  EquationSpec equations[MOST_EQUATIONS];
} EquationFile;

DpsbpStatus equation_file_parse(const char *file_name, const char *text, EquationFile **file);
DpsbpStatus equation_file_load(const char *path, EquationFile **file);
void equation_file_destroy(EquationFile *file);

/* NULL asks for the default form or rule. A message starts with the key of a case. */
DpsbpStatus equation_find_scheme(const EquationSpec *spec, const char *form, const char *rule,
                                 const SchemeSpec **scheme);

/* The number of the first parameter that is a frozen value. */
static inline int32_t equation_first_frozen(const EquationSpec *spec) {
  return PARAMETER_OWN + spec->parameters;
}

#endif
