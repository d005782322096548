/* An operator's table, for the mesh, the plain path and the closures of finite-difference kernels. */
#include "generator/emit/pieces.h"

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

DpsbpStatus emit_operator_table(Text *out, const Rounded *op, const Slots *of_operator) {
  const OperatorInfo *info = op->info;
  Slots slots = {.outer = of_operator};
  text_add(slot(&slots, "family"), info->family);
  slot_integer(&slots, "order", info->order);
  slot_integer(&slots, "boundary", info->boundary_order);
  /* The table unfolds only onto a line that holds both closures whole. */
  slot_integer(&slots, "least",
               info->nodes ? info->nodes : larger(info->least_nodes, larger(2 * info->rows, op->columns)));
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
