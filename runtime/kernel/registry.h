/* The tables that generated code hands to the runtime. */
#ifndef RUNTIME_KERNEL_REGISTRY_H
#define RUNTIME_KERNEL_REGISTRY_H

#include <dpsbp.h>

/* D = (D+ + D-)/2 and Ds = (D+ - D-)/2 at unit interior spacing; for DG, on [0, 1]. Only the left closure is
 * listed: D is odd under the mirror and Ds is even. A DG element is all closure. */
typedef struct {
  const char *name, *family;
  int32_t order, boundary_order;
  int32_t nodes; /* DG: degree + 1; otherwise 0, for any count from least_nodes on */
  int32_t least_nodes;
  int32_t rows, columns;    /* of the closure */
  const double *x, *h;      /* [rows]; the gaps and weights after these are 1 */
  const double *closure[2]; /* D, Ds: [rows][columns] */
  int32_t reach;            /* of the interior stencil */
  const double *stencil[2]; /* D, Ds: offsets 0 to reach */
} OperatorTable;

/* Where a pointwise function reads and writes: value k of node i is at [k * stride + i]. */
typedef void (*Pointwise)(const double *parameters, size_t count, size_t stride, const double *in,
                          double *out);

/* D(operand) along a direction, or U(speed, operand). */
typedef struct {
  int32_t direction;
  bool upwind;
  Pointwise operand, speed; /* each gives one value; in a tangent, the value and then its tangent */
} Term;

/* Outputs that are pointwise in the fields and in some terms. */
typedef struct {
  int32_t outputs, term_count;
  const Term *terms;
  Pointwise combine; /* reads the fields, then the terms; in a tangent, each followed by their tangents */
} Formula;

/* A form with a rule of upwinding. */
typedef struct {
  const char *form, *rule;
  Formula rate, tangent;
  Formula frozen;      /* the maxima of these outputs at the initial state are the last parameters */
  Pointwise pair_flux; /* the fields at two nodes, to the central and then the residual fluxes; or NULL */
} Scheme;

/* The parameters of generated code are the equation's own, then these, then a scheme's frozen values. */
enum { MESH_ORDER, MESH_LARGEST_GAP, MESH_PARAMETERS };

typedef struct {
  const char *name;
  int32_t dimensions;
  int32_t fields;
  const char *const *field_names;
  int32_t parameter_count;
  const DpsbpParameter *parameters; /* with their defaults */
  int32_t derived;
  const char *const *derived_names;
  const Formula *derived_formulas;
  Formula entropy, entropy_variables;
  Formula wave_speeds; /* one a direction */
  const char *const *positive_names;
  Formula positive; /* in a valid state, all its outputs are above 0 */
  const char *default_form, *default_rule;
  int32_t scheme_count;
  const Scheme *schemes;
} Equation;

typedef struct Kernel Kernel;

/* Each list ends with NULL. */
typedef struct {
  const OperatorTable *const *operators;
  const Equation *const *const *equations; /* a list for each spec file */
  const Kernel *const *const *kernels;     /* a list for each operator and instruction set */
} Registry;

/* Each program links its own. */
extern const Registry registry;

/* The i-th operator or equation of this program, or NULL past the last. */
const OperatorTable *registry_operator(size_t i);
const Equation *registry_equation(size_t i);

/* These suggest the nearest name when there is none such. */
DpsbpStatus registry_find_operator(const char *name, const OperatorTable **table);
DpsbpStatus registry_find_equation(const char *name, const Equation **equation);

/* The instruction set that this processor would run the scheme on, or "plain". */
const char *registry_best_kernels(const OperatorTable *table, const Scheme *scheme);

#endif
