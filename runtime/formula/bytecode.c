#include "runtime/formula/bytecode.h"

#include "common/error.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  int32_t slot, parameter; /* -1 for a constant */
  double value;
} Preset;

struct Bytecode {
  Machine *machine;
  MathKind math;
  int32_t registers;
  int32_t preset_count, uniform_length, length;
  Preset *presets;
  Instruction *uniform, *varying;
};

/* What the compiler knows of each expression. */
typedef struct {
  bool given[MOST_NODES], needed[MOST_NODES];
  int32_t uses[MOST_NODES]; /* that are still to come */
  Expr inner[MOST_NODES];   /* the argument that is computed in the same instruction, or ZERO */
  Operand place[MOST_NODES];
  int32_t spare[MOST_NODES], spare_count; /* registers whose values are spent */
} Compiler;

static void mark_uses(Compiler *c, const Graph *graph, const List *inputs, const List *outputs) {
  for (int32_t k = 0; k < inputs->count; k++) {
    c->given[inputs->items[k]] = true;
    c->place[inputs->items[k]] = (Operand){k, IN_INPUTS, true};
  }
  graph_mark(graph, outputs, c->given, c->needed);
  for (int32_t k = 0; k < outputs->count; k++) c->uses[outputs->items[k]]++;
  for (Expr e = 0; e < graph_size(graph); e++) {
    const Node *node = graph_node(graph, e);
    for (int32_t k = 0; c->needed[e] && !c->given[e] && k < op_arity(node->op); k++)
      c->uses[node->arguments[k]]++;
  }
}

static bool is_arithmetic(const Compiler *c, const Graph *graph, Expr e) {
  const Node *node = graph_node(graph, e);
  return c->needed[e] && !c->given[e] && node->varies && node->op >= OP_ADD && node->op <= OP_MULTIPLY;
}

static void pair_up(Compiler *c, const Graph *graph) {
  for (Expr e = 0; e < graph_size(graph); e++)
    for (int k = 0; k < 2 && is_arithmetic(c, graph, e) && c->inner[e] == ZERO; k++) {
      const Expr argument = graph_node(graph, e)->arguments[k];
      if (!is_arithmetic(c, graph, argument) || c->uses[argument] > 1 || c->inner[argument] != ZERO) continue;
      c->inner[e] = argument, c->needed[argument] = false;
    }
}

static Operand use(Compiler *c, Expr e) {
  const Operand place = c->place[e];
  if (--c->uses[e] == 0 && place.varies && place.space == IN_REGISTERS)
    c->spare[c->spare_count++] = place.slot;
  return place;
}

static Operand take_register(Compiler *c, Bytecode *code, bool varies) {
  return (Operand){varies && c->spare_count ? c->spare[--c->spare_count] : code->registers++, IN_REGISTERS,
                   varies};
}

/* A value that is an output is computed in its place there, and may be read back from it. */
static void compile_node(Compiler *c, Bytecode *code, const Graph *graph, Expr e, int32_t output) {
  const Node *node = graph_node(graph, e),
             *first = c->inner[e] == ZERO ? node : graph_node(graph, c->inner[e]);
  Instruction instruction = {.op = first->op, .table = first->table};
  for (int32_t k = 0; k < op_arity(first->op); k++) instruction.arguments[k] = use(c, first->arguments[k]);
  if (first != node) {
    const bool leads = node->arguments[0] == c->inner[e];
    instruction.arguments[2] = use(c, node->arguments[leads]);
    instruction.then = node->op == OP_ADD        ? THEN_ADD
                       : node->op == OP_MULTIPLY ? THEN_MULTIPLY
                       : leads                   ? THEN_SUBTRACT
                                                 : THEN_SUBTRACT_FROM;
  }
  instruction.out = c->place[e] = output >= 0 && node->varies ? (Operand){output, IN_OUTPUTS, true}
                                                              : take_register(c, code, node->varies);
  if (op_arity(node->op) == 0)
    code->presets[code->preset_count++] =
        (Preset){instruction.out.slot, node->op == OP_PARAMETER ? node->index : -1, node->value};
  else if (node->varies)
    code->varying[code->length++] = instruction;
  else
    code->uniform[code->uniform_length++] = instruction;
}

static DpsbpStatus compile(Compiler *c, Bytecode *code, const Graph *graph, const List *outputs) {
  size_t most = (size_t)outputs->count + 1;
  for (Expr e = 0; e < graph_size(graph); e++) most += c->needed[e];
  code->presets = malloc(most * sizeof *code->presets);
  code->uniform = malloc(most * sizeof *code->uniform);
  code->varying = malloc(most * sizeof *code->varying);
  if (!code->presets || !code->uniform || !code->varying) return OUT_OF_MEMORY();
  for (Expr e = 0; e < graph_size(graph); e++)
    if (c->needed[e] && !c->given[e]) compile_node(c, code, graph, e, list_find(outputs, e));
  for (int32_t k = 0; k < outputs->count; k++) {
    const Operand place = c->place[outputs->items[k]];
    if (place.space != IN_OUTPUTS || place.slot != k)
      code->varying[code->length++] = (Instruction){OP_INPUT, {k, IN_OUTPUTS, true}, .arguments = {place}};
  }
  return DPSBP_OK;
}

DpsbpStatus bytecode_compile(const Graph *graph, const List *inputs, const List *outputs, MathKind math,
                             Bytecode **code) {
  Compiler *c = calloc(1, sizeof *c);
  *code = calloc(1, sizeof **code);
  DpsbpStatus status = c && *code ? graph_status(graph) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) {
    **code = (Bytecode){.machine = BEST_ISA(machine), .math = math};
    mark_uses(c, graph, inputs, outputs);
    pair_up(c, graph);
    status = compile(c, *code, graph, outputs);
  }
  free(c);
  if (status != DPSBP_OK) bytecode_destroy(*code), *code = NULL;
  return status;
}

static void relocate(Operand *operand, const int32_t *inputs, const int32_t *outputs) {
  if (operand->space != IN_REGISTERS)
    operand->slot = (operand->space == IN_INPUTS ? inputs : outputs)[operand->slot];
}

void bytecode_relocate(Bytecode *code, const int32_t *inputs, const int32_t *outputs) {
  for (Instruction *instruction = code->varying; instruction < code->varying + code->length; instruction++) {
    relocate(&instruction->out, inputs, outputs);
    for (size_t k = 0; k < COUNT(instruction->arguments); k++)
      relocate(&instruction->arguments[k], inputs, outputs);
  }
}

void bytecode_destroy(Bytecode *code) {
  if (code) free(code->presets), free(code->uniform), free(code->varying);
  free(code);
}

/* A cache line more than a block keeps the registers' first lines out of each other's sets. */
enum { REGISTER_STRIDE = BLOCK_NODES + BYTECODE_PADDING };

void *bytecode_allocate_registers(const Bytecode *code) {
  return aligned_alloc(64, ((size_t)code->registers + 1) * REGISTER_STRIDE * sizeof(double));
}

void bytecode_prepare(const Bytecode *code, void *registers, const double *parameters) {
  const Memory memory = {{registers}, {REGISTER_STRIDE}};
  for (const Preset *preset = code->presets; preset < code->presets + code->preset_count; preset++) {
    double *lanes = (double *)registers + (size_t)preset->slot * REGISTER_STRIDE;
    const double value = preset->parameter < 0 ? preset->value : parameters[preset->parameter];
    for (int l = 0; l < BYTECODE_PADDING; l++) lanes[l] = value;
  }
  code->machine(code->uniform, code->uniform_length, code->math, &memory, BYTECODE_PADDING);
}

void bytecode_run(const Bytecode *code, void *registers, size_t count, const double *in, size_t in_stride,
                  double *out, size_t out_stride) {
  count = bytecode_padded(count);
  for (size_t first = 0; first < count; first += BLOCK_NODES) {
    const Memory memory = {{registers, (double *)in + first, out + first},
                           {REGISTER_STRIDE, in_stride, out_stride}};
    code->machine(code->varying, code->length, code->math, &memory,
                  count - first < BLOCK_NODES ? count - first : BLOCK_NODES);
  }
}

bool bytecode_has_parameters(const Bytecode *code) {
  for (int32_t k = 0; k < code->preset_count; k++)
    if (code->presets[k].parameter >= 0) return true;
  return false;
}
