/* An operator's table, for the mesh, the plain path and the closures of finite-difference kernels. */
#include "generator/emit/pieces.h"

#include <jansson.h>
#include <stdlib.h>

static void add_item(Text *text, int32_t position, double value) {
  if (position > 0) text_add(text, position % 4 ? " " : "\n");
  print_literal(text, value);
  text_add(text, ",");
}

static void add_part(Slots *slots, const Rounded *op, MatrixPart part, const char *closure,
                     const char *stencil) {
  for (int32_t row = 0; row < op->info->rows; row++) {
    text_printf(slot(slots, closure), "/* row %d */\n", row + 1);
    for (int32_t column = 0; column < op->columns; column++)
      add_item(slot(slots, closure), column, rounded_entry(op, part, row, column));
    text_add(slot(slots, closure), "\n");
  }
  for (int32_t offset = 0; offset <= op->info->reach; offset++)
    add_item(slot(slots, stencil), offset, op->info->nodes ? 0 : rounded_stencil(op, part, offset));
  text_add(slot(slots, stencil), "\n");
}

static int32_t larger(int32_t a, int32_t b) { return a > b ? a : b; }

/* The table unfolds only onto a line that holds both closures whole. */
static int32_t least_nodes(const Rounded *op) {
  const OperatorInfo *info = op->info;
  return info->nodes ? info->nodes : larger(info->least_nodes, larger(2 * info->rows, op->columns));
}

void operator_slots(Slots *slots, const Rounded *op) {
  text_add(slot(slots, "operatorname"), op->info->name);
  print_identifier(slot(slots, "operator"), op->info->name);
  text_add(slot(slots, "skeleton"), op->info->nodes ? "packs" : "tiles");
  slot_integer(slots, "nodes", op->info->nodes);
  slot_integer(slots, "rows", op->info->rows);
  slot_integer(slots, "columns", op->columns);
  slot_integer(slots, "reach", op->info->reach);
}

DpsbpStatus emit_operator_table(Text *out, const Rounded *op, const Slots *of_operator) {
  const OperatorInfo *info = op->info;
  Slots slots = {.outer = of_operator};
  text_add(slot(&slots, "family"), info->family);
  slot_integer(&slots, "order", info->order);
  slot_integer(&slots, "boundary", info->boundary_order);
  slot_integer(&slots, "least", least_nodes(op));
  print_string_lines(slot(&slots, "pinned"), op->spec);
  for (int32_t i = 0; i < info->rows; i++) {
    add_item(slot(&slots, "x"), i, rounded_node(op, i));
    add_item(slot(&slots, "h"), i, rounded_weight(op, i));
  }
  text_add(slot(&slots, "x"), "\n");
  text_add(slot(&slots, "h"), "\n");
  add_part(&slots, op, CENTRAL_PART, "dclosure", "dstencil");
  add_part(&slots, op, DISSIPATIVE_PART, "sclosure", "sstencil");
  return template_finish(out, "operator.c.in", &slots);
}

/* The nodes and the weights, and then for D and for Ds the closure and the stencil. */
static json_t *list_numbers(const Rounded *op) {
  const OperatorInfo *info = op->info;
  json_t *numbers = json_array();
  for (int32_t i = 0; i < 2 * info->rows; i++)
    json_array_append_new(numbers,
                          json_real((i < info->rows ? rounded_node : rounded_weight)(op, i % info->rows)));
  for (MatrixPart part = CENTRAL_PART; part <= DISSIPATIVE_PART; part++) {
    for (int32_t k = 0; k < info->rows * op->columns; k++)
      json_array_append_new(numbers, json_real(rounded_entry(op, part, k / op->columns, k % op->columns)));
    for (int32_t offset = 0; offset <= info->reach; offset++)
      json_array_append_new(numbers, json_real(info->nodes ? 0 : rounded_stencil(op, part, offset)));
  }
  return numbers;
}

DpsbpStatus emit_operator_json(Text *out, const Rounded *op) {
  const OperatorInfo *info = op->info;
  json_t *table = json_pack("[s, s, s, i, i, i, i, i, i, i, o]", info->name, info->family, op->spec,
                            info->order, info->boundary_order, info->nodes, least_nodes(op), info->rows,
                            op->columns, info->reach, list_numbers(op));
  if (table && info->caveat) json_array_append_new(table, json_string(info->caveat));
  char *dump = json_dumps(table, JSON_COMPACT);
  json_decref(table);
  if (!dump) return OUT_OF_MEMORY();
  text_add(out, dump);
  free(dump);
  return text_status(out);
}
