/* Pointwise expressions, compiled for a small vector machine. Each instruction works on a block of nodes, so
 * decoding it costs little, and no C compiler is needed. Operations are neither fused nor reordered: a node's
 * result is that of the same arithmetic on doubles, wherever the node lies in a block. */
#ifndef RUNTIME_FORMULA_BYTECODE_H
#define RUNTIME_FORMULA_BYTECODE_H

#include "runtime/formula/machine.h"

typedef struct Bytecode Bytecode;

/* Arrays of nodes are read and written in whole multiples of this. */
enum { BYTECODE_PADDING = 8 };

static inline size_t bytecode_padded(size_t count) {
  return (count + BYTECODE_PADDING - 1) / BYTECODE_PADDING * BYTECODE_PADDING;
}

/* `inputs` are the expressions whose values the caller will bring; they must cover all inputs and terms. */
DpsbpStatus bytecode_compile(const Graph *graph, const List *inputs, const List *outputs, MathKind math,
                             Bytecode **code);
void bytecode_destroy(Bytecode *code);

/* Moves input k to slot inputs[k], and output k to slot outputs[k]. With one array and one stride for both, a
 * formula can then read any rows of it. */
void bytecode_relocate(Bytecode *code, const int32_t *inputs, const int32_t *outputs);

bool bytecode_has_parameters(const Bytecode *code);

/* Registers for one thread, to free(); NULL without memory. */
void *bytecode_allocate_registers(const Bytecode *code);

/* Computes all that is the same at every node. Call it before a run, and when the parameters have changed. */
void bytecode_prepare(const Bytecode *code, void *registers, const double *parameters);

/* Input or output k of node i is at [k * stride + i]. They must not overlap. */
void bytecode_run(const Bytecode *code, void *registers, size_t count, const double *in, size_t in_stride,
                  double *out, size_t out_stride);

#endif
