/* The emitters of this folder. Each appends C to a text; emit.c puts the texts into files. */
#ifndef GENERATOR_EMIT_PIECES_H
#define GENERATOR_EMIT_PIECES_H

#include "generator/emit/print.h"
#include "generator/emit/rounded.h"
#include "generator/emit/template.h"
#include "generator/equation/spec.h"

/* ---- operator_table.c and operator_lines.c ---- */

DpsbpStatus emit_operator_table(Text *out, const Rounded *op, const Slots *of_operator);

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

/* Binds `count` inputs from `first` on, the fields and then their tangents, to ARRAY[k STRIDE]. */
void context_bind_inputs(const Context *c, int32_t first, int32_t count, const char *prefix,
                         const char *array, const char *stride);

List context_tangents(const Context *c, const List *values);

/* EQUATION_sK_FORM_RULE; the number keeps apart names that differ only in '-' and '_'. */
void context_scheme_name(const EquationSpec *spec, int32_t scheme, Text *text);

/* ---- equation_tables.c ---- */

/* The plain path's functions, and the tables of the registry. */
DpsbpStatus emit_equation_tables(Text *out, const Context *c);

/* ---- scheme_pieces.c ---- */

/* The sizes of one scheme's rate or tangent, as kernels need them. */
typedef struct {
  int32_t inputs, kept, values, speeds;
  int32_t terms[2], derivatives, dissipations;
  Cost pointwise;
} Shape;

/* The pointwise pieces of a scheme's fused kernels, for the rate and for the tangent. */
DpsbpStatus emit_scheme_pieces(Text *out, const Context *c, int32_t scheme, Shape shapes[2]);

/* Sets $scheme, $fields and the other slots that describe the rate, or the tangent. */
void scheme_slots(Slots *slots, const EquationSpec *spec, int32_t scheme, bool tangent, const Shape *shape);

/* ---- kernels.c ---- */

typedef Shape Shapes[MOST_VARIANTS * MOST_VARIANTS][2];

/* An operator's kernels for an equation's schemes, and their entries in the operator's list. */
DpsbpStatus emit_kernels(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                         Shapes shapes);

#endif
