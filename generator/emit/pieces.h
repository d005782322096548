/* The emitters of this folder. Each appends C to a text; emit.c puts the texts into files. */
#ifndef GENERATOR_EMIT_PIECES_H
#define GENERATOR_EMIT_PIECES_H

#include "common/equation/spec.h"
#include "generator/emit/plan.h"
#include "generator/emit/print.h"
#include "generator/emit/rounded.h"
#include "generator/emit/template.h"

/* ---- operator_table.c and operator_lines.c ---- */

/* Sets $operator, $nodes and the other slots that describe an operator. */
void operator_slots(Slots *slots, const Rounded *op);

DpsbpStatus emit_operator_table(Text *out, const Rounded *op, const Slots *of_operator);

/* The same table as JSON, for the runtime's cache. */
DpsbpStatus emit_operator_json(Text *out, const Rounded *op);

/* Flops a node, of D and of Ds with its factor. */
typedef struct {
  double derivative, dissipation;
} LineCost;

/* The unrolled D and Ds. */
DpsbpStatus emit_operator_lines(Text *out, const Rounded *op, const Slots *of_operator, Printer *printer,
                                LineCost *cost);

/* ---- context.c: what the emitters of one equation share ---- */

typedef struct {
  Graph *graph;
  Printer *printer;
  const EquationSpec *spec;
} Context;

/* Starts a block in which the parameters are p[...]. */
void context_begin(const Context *c);

/* Binds a node's inputs, or the same across an interface, to ARRAY[k]. */
void context_bind_inputs(const Context *c, const List *inputs, const char *prefix, const char *array);

/* EQUATION_sK_FORM_RULE; the number keeps apart names that differ only in '-' and '_'. */
void context_scheme_name(const EquationSpec *spec, int32_t scheme, Text *text);

/* ---- legend.c ---- */

/* Comment lines that give each value, speed and term of a plan in the spec's own names. `fluxes` are what it
 * works out, or NULL for rates. */
void emit_legend(Text *out, const Context *c, const SchemeSpec *scheme, const Plan *plan, const List *fluxes);

/* ---- scheme_pieces.c ---- */

/* One pass of a scheme's rate or tangent, as kernels need it. */
typedef struct {
  int32_t scheme;
  bool tangent, makes_fluxes;
  int32_t inputs, fluxes, kept, values, speeds, outputs; /* the fluxes are among the inputs */
  int32_t most_terms, derivatives, dissipations;
  Cost pointwise;
} Shape;

/* Without second derivatives, the first has no outputs. */
typedef struct {
  Shape fluxes, rates;
} Shapes;

/* What all of an equation's schemes share. */
DpsbpStatus emit_inspection(Text *out, const Context *c);

/* The pointwise pieces of a scheme's rate, or of its tangent. */
DpsbpStatus emit_scheme_pieces(Text *out, const Context *c, int32_t scheme, bool tangent, Shapes *shapes);

/* Sets $scheme, $fields and the other slots that describe a pass. */
void scheme_slots(Slots *slots, const EquationSpec *spec, const Shape *shape);

/* ---- kernels.c ---- */

typedef Shapes EquationShapes[MOST_VARIANTS * MOST_VARIANTS][2];

/* The rate or the tangent, as the Routine $name_rate or $name_tangent. */
DpsbpStatus emit_routine(Text *out, Slots *of_kernel, const Rounded *op, LineCost cost,
                         const EquationSpec *spec, const Shapes *shapes);

/* An operator's kernels for an equation's schemes, and their entries in the operator's list. */
DpsbpStatus emit_kernels(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                         EquationShapes shapes);

#endif
