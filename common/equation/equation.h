/* An equation, as expressions. Input c of the state is field c. */
#ifndef COMMON_EQUATION_EQUATION_H
#define COMMON_EQUATION_EQUATION_H

#include "common/equation/symbols.h"

enum { MOST_FIELDS = 16, MOST_NAMED = 64, MOST_VARIANTS = 8, MOST_FLUXES = 32 };
enum { MOST_OPTIONAL = 8, MOST_FIXED = MOST_OPTIONAL + 3, MOST_BOUNDARY_KINDS = 17, MOST_SIDES = 6 };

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

/* What a case may give. Unless the file is read `with` one of these names, it is a constant, its default. */
typedef struct {
  int32_t count;
  const char *names[MOST_OPTIONAL];
  double defaults[MOST_OPTIONAL];
} Optional;

/* A kind of boundary. The outer state is in the inner one and in the local inputs, which are its values. */
typedef struct {
  const char *name;
  bool mirror; /* U acts as at an interface */
  int32_t values;
  const char *value_names[MOST_FIELDS];
  double defaults[MOST_FIELDS]; /* of the values; NaN for one that must be given */
  Expr outer[MOST_SIDES][MOST_FIELDS];

  /* For second derivatives: the state on the boundary, and what of each field enters through a unit of it. In
   * the latter, flux c stands for what would enter of field c if only that state were given. */
  Expr value[MOST_SIDES][MOST_FIELDS], inflow[MOST_SIDES][MOST_FIELDS];
} BoundarySpec;

/* What a spec tells the limiter. */
typedef struct {
  Expr level;       /* what must not ring: the first field, plus anything fixed */
  List meeting;     /* the inputs with which a node meets the one across, in a first-order flux */
  const char *film; /* the optional parameter that lets the first field be zero, or NULL */
} LimiterSpec;

/* Every equation's list of kinds starts with these. */
enum { BOUNDARY_STATE, BOUNDARY_EXACT, BOUNDARY_OPEN, BOUNDARY_FLUX, BOUNDARY_OWN };

typedef struct {
  Graph *graph; /* shared by the equations of a file */
  const char *name;
  bool on_demand; /* a build leaves its kernels out */
  int32_t dimensions, fields, parameters;
  const char *field_names[MOST_FIELDS], *parameter_names[MOST_PARAMETERS];
  double defaults[MOST_PARAMETERS];
  Optional optional_fields, optional_parameters;
  int32_t fixed, first_coordinate; /* the fixed inputs: the fields in use, then the coordinates if they are */
  const char *fixed_names[MOST_FIXED];
  int32_t boundary_count;
  BoundarySpec boundaries[MOST_BOUNDARY_KINDS];
  LimiterSpec limiter;
  Expr entropy;
  List wave_speeds;
  Named derived, positive;              /* the first end with the fixed fields */
  const char *velocity[MOST_SIDES / 2]; /* names of fields or derived fields; NULL if there is none */
  int32_t scheme_count;
  SchemeSpec schemes[MOST_VARIANTS * MOST_VARIANTS]; /* forms times rules, the rule running fastest */
} EquationSpec;

/* NULL asks for the default form or rule. A message starts with the key of a case. */
DpsbpStatus equation_find_scheme(const EquationSpec *spec, const char *form, const char *rule,
                                 const SchemeSpec **scheme);

DpsbpStatus equation_find_boundary(const EquationSpec *spec, const char *name, const BoundarySpec **kind);

/* A node's inputs: the state, if asked for the tangent, and the fixed ones. */
List equation_inputs(const EquationSpec *spec, bool tangent);
const char *equation_input_name(const EquationSpec *spec, const Node *input); /* NULL for a flux */

/* The number of the first parameter that is a frozen value. */
static inline int32_t equation_first_frozen(const EquationSpec *spec) {
  return PARAMETER_OWN + spec->parameters;
}

#endif
