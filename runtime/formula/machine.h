/* The instructions of the vector machine, and its one loop for each instruction set. */
#ifndef RUNTIME_FORMULA_MACHINE_H
#define RUNTIME_FORMULA_MACHINE_H

#include "common/equation/graph.h"
#include "common/isa.h"

/* Where exp, log, sin, cos and pow come from. */
typedef enum {
  MATH_LIBM,  /* the bits that Lua gets */
  MATH_VECTOR /* several times as fast, and right to a few units in the last place */
} MathKind;

/* The nodes in a register. Fewer would cost more in decoding, and more would leave the nearest cache. */
enum { BLOCK_NODES = 256 };

/* An operand lies in one of three spaces. A uniform one is a single vector, and has no stride. */
typedef enum { IN_REGISTERS, IN_INPUTS, IN_OUTPUTS, SPACES } Space;

typedef struct {
  int32_t slot;
  uint8_t space; /* a Space */
  bool varies;
} Operand;

/* Stores are what the machine waits for, so a sum or a product may go on to a third operand. It is rounded
 * first. */
typedef enum { THEN_NOTHING, THEN_ADD, THEN_SUBTRACT, THEN_SUBTRACT_FROM, THEN_MULTIPLY } Sequel;

/* OP_INPUT copies its operand. */
typedef struct {
  Op op;
  Operand out, arguments[4];
  Sequel then;
  const Lookup *table; /* of OP_LOOKUP */
} Instruction;

/* Slot k of a space starts at base + k stride. */
typedef struct {
  double *base[SPACES];
  size_t stride[SPACES];
} Memory;

typedef void Machine(const Instruction *code, int32_t length, MathKind math, const Memory *memory,
                     size_t nodes);

Machine EACH_ISA(machine);

#endif
