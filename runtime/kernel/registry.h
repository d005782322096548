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

/* D(operand) or U(speed, operand) along a direction; the numbers count a formula's values. Where U picks the
 * node with the largest speed, it multiplies by that node's weight. This is the speed itself, or in a tangent
 * the speed's tangent. */
typedef struct {
  int32_t direction, operand;
  int32_t speed, weight; /* -1 for D */
} Term;

/* Outputs that are pointwise in the inputs and in some terms. The inputs are the fields; in a tangent, the
 * fields and then their tangents. */
typedef struct {
  int32_t inputs, values, term_count, outputs;
  const Term *terms;
  Pointwise evaluate; /* from the inputs to the values */
  Pointwise combine;  /* from the inputs and then the terms to the outputs */
} Formula;

/* A form with a rule of upwinding. */
typedef struct {
  const char *form, *rule;
  const Formula *rate, *tangent;
  const Formula *upwind_speed; /* the largest of the speeds in its U terms */
  const Formula *frozen;       /* the maxima of these outputs at the initial state are the last parameters */
  /* The finite-volume form, or NULL: from the fields at two nodes to the central and then the residual
   * fluxes, and from the fields to each field's speed and z. */
  Pointwise pair_flux, upwinding;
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
  const Formula *const *derived_formulas;
  const Formula *entropy, *entropy_variables;
  const Formula *wave_speeds; /* one a direction */
  const char *const *positive_names;
  const Formula *positive; /* in a valid state, all its outputs are above 0 */
  const char *default_form, *default_rule;
  int32_t scheme_count;
  const Scheme *schemes;
} Equation;

typedef struct Kernel Kernel;

/* A kernel keeps rows of its values on the stack, so a scheme may have this many values and speeds. */
enum { MOST_KERNEL_VALUES = 96 };

/* Each list ends with NULL. */
typedef struct {
  const OperatorTable *const *operators;
  const Equation *const *const *equations; /* a list for each spec file */
  const Kernel *const *const
      *kernels; /* a list for each operator and instruction set, or NULL if it was not built */
  size_t kernel_lists;
} Registry;

/* For generated registries. Kernels are weak symbols, so a registry need not know which of them were built.
 */
#define KERNEL_LIST(stem, isa)                                                                               \
  extern const Kernel *const generated_kernels_##stem##_##isa[] __attribute__((weak))
#define DECLARE_OPERATOR(stem)                                                                               \
  KERNEL_LIST(stem, avx512);                                                                                 \
  KERNEL_LIST(stem, avx2);                                                                                   \
  KERNEL_LIST(stem, portable);                                                                               \
  extern const OperatorTable generated_operator_##stem
#define KERNELS_OF(stem)                                                                                     \
  generated_kernels_##stem##_avx512, generated_kernels_##stem##_avx2, generated_kernels_##stem##_portable

/* Each program links its own. */
extern const Registry registry;

/* The i-th operator or equation of this program, or NULL past the last. */
const OperatorTable *registry_operator(size_t i);
const Equation *registry_equation(size_t i);

/* These suggest the nearest name when there is none such. */
DpsbpStatus registry_find_operator(const char *name, const OperatorTable **table);
DpsbpStatus registry_find_equation(const char *name, const Equation **equation);

/* The generated kernel for an instruction set, or with NULL for the best that this processor runs. */
const Kernel *registry_find_kernel(const OperatorTable *table, const Scheme *scheme, const char *isa);

/* The instruction set that this processor would run the scheme on, or "plain". */
const char *registry_best_kernels(const OperatorTable *table, const Scheme *scheme);

#endif
