/* The instructions of the vector machine, and its one loop for each instruction set. */
#ifndef RUNTIME_FORMULA_MACHINE_H
#define RUNTIME_FORMULA_MACHINE_H

#include "runtime/formula/bytecode.h"

/* An operand lies in one of three spaces. A uniform one is a single vector, and has no stride. */
typedef enum { IN_REGISTERS, IN_INPUTS, IN_OUTPUTS, SPACES } Space;

typedef struct {
  int32_t slot;
  uint8_t space; /* a Space */
  bool varies;
} Operand;

/* OP_INPUT copies its operand. */
typedef struct {
  Op op;
  Operand out, arguments[4];
} Instruction;

/* Slot k of a space starts at base + k stride. */
typedef struct {
  double *base[SPACES];
  size_t stride[SPACES];
} Memory;

typedef void Machine(const Instruction *code, int32_t length, MathKind math, const Memory *memory,
                     size_t nodes);

Machine machine_avx512, machine_avx2, machine_portable;

#endif
