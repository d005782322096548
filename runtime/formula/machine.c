/* The vector machine's loop, compiled for each instruction set. */
#include "runtime/formula/machine.h"

#include "common/equation/algebra.h"
#include "runtime/kernel/vector.h"

typedef struct {
  double *at;
  size_t mask; /* 0 keeps a uniform operand at its one vector */
} Stream;

INLINE Stream stream_of(const Memory *memory, Operand operand) {
  return (Stream){memory->base[operand.space] + (size_t)operand.slot * memory->stride[operand.space],
                  operand.varies ? SIZE_MAX : 0};
}

/* Nodes come in eights, whatever the vector. */
#define ARGUMENT(k) load(streams[k].at + (i & streams[k].mask) + part * LANES)
#define EACH(value)                                                                                          \
  for (size_t i = 0; i < nodes; i += 8)                                                                      \
    UNROLLED(part, 8 / LANES) *(Unaligned *)(out + i + part * LANES) = (value)

#define PAIRS(op, sign)                                                                                      \
  case 8 * (op) + THEN_NOTHING: EACH(ARGUMENT(0) sign ARGUMENT(1)); break;                                   \
  case 8 * (op) + THEN_ADD: EACH((ARGUMENT(0) sign ARGUMENT(1)) + ARGUMENT(2)); break;                       \
  case 8 * (op) + THEN_SUBTRACT: EACH((ARGUMENT(0) sign ARGUMENT(1)) - ARGUMENT(2)); break;                  \
  case 8 * (op) + THEN_SUBTRACT_FROM: EACH(ARGUMENT(2) - (ARGUMENT(0) sign ARGUMENT(1))); break;             \
  case 8 * (op) + THEN_MULTIPLY: EACH((ARGUMENT(0) sign ARGUMENT(1)) * ARGUMENT(2)); break

static void call_libm(Op op, const Stream *streams, double *out, size_t nodes) {
  const RealFunction unary = op_arity(op) == 1 ? op_function(op) : NULL;
  double (*const binary)(double, double) = op == OP_POWER ? pow : op == OP_ATAN2 ? atan2 : fmod;
  for (size_t i = 0; i < nodes; i++) {
    const double a = streams[0].at[i & streams[0].mask];
    out[i] = unary ? unary(a) : binary(a, streams[1].at[i & streams[1].mask]);
  }
}

static void look_up(const Lookup *table, const Stream *streams, double *out, size_t nodes) {
  const bool uniform = !(streams[0].mask | streams[1].mask | streams[2].mask);
  for (size_t i = 0; i < nodes; i++) {
    double point[MOST_AXES];
    for (int k = 0; k < MOST_AXES; k++) point[k] = streams[k].at[i & streams[k].mask];
    out[i] = uniform && i > 0 ? out[0] : lookup_value(table, point);
  }
}

static bool call_vector_math(Op op, const Stream *streams, double *out, size_t nodes) {
  switch (op) {
  case OP_EXP: EACH(v_exp(ARGUMENT(0))); return true;
  case OP_LOG: EACH(v_log(ARGUMENT(0))); return true;
  case OP_SIN: EACH(v_sin(ARGUMENT(0))); return true;
  case OP_COS: EACH(v_cos(ARGUMENT(0))); return true;
  case OP_POWER: EACH(v_pow(ARGUMENT(0), ARGUMENT(1))); return true;
  default: return false;
  }
}

static NOINLINE void execute_other(const Instruction *code, MathKind math, const Memory *memory, double *out,
                                   size_t nodes) {
  Stream streams[4];
  for (int k = 0; k < 4; k++) streams[k] = stream_of(memory, code->arguments[k]);
  switch (code->op) {
  case OP_PICK: EACH(v_pick(ARGUMENT(0), ARGUMENT(1), ARGUMENT(2), ARGUMENT(3))); break;
  case OP_LOOKUP: look_up(code->table, streams, out, nodes); break;
  default:
    if (math == MATH_LIBM || !call_vector_math(code->op, streams, out, nodes))
      call_libm(code->op, streams, out, nodes);
  }
}

void FOR_ISA(machine)(const Instruction *code, int32_t length, MathKind math, const Memory *memory,
                      size_t nodes) {
  for (const Instruction *end = code + length; code < end; code++) {
    double *out = stream_of(memory, code->out).at;
    const Stream streams[] = {stream_of(memory, code->arguments[0]), stream_of(memory, code->arguments[1]),
                              stream_of(memory, code->arguments[2])};
    switch (8 * (int)code->op + (int)code->then) {
      PAIRS(OP_ADD, +);
      PAIRS(OP_SUBTRACT, -);
      PAIRS(OP_MULTIPLY, *);
    case 8 * OP_INPUT: EACH(ARGUMENT(0)); break;
    case 8 * OP_NEGATE: EACH(-ARGUMENT(0)); break;
    case 8 * OP_RECIPROCAL: EACH(1.0 / ARGUMENT(0)); break;
    case 8 * OP_SQRT: EACH(v_sqrt(ARGUMENT(0))); break;
    case 8 * OP_ABS: EACH(v_abs(ARGUMENT(0))); break;
    case 8 * OP_DIVIDE: EACH(ARGUMENT(0) / ARGUMENT(1)); break;
    case 8 * OP_MAX: EACH(v_max(ARGUMENT(0), ARGUMENT(1))); break;
    default: execute_other(code, math, memory, out, nodes);
    }
  }
}
