/* D and Ds as straight-line code: coefficients as literals, zeros dropped, and the mirror symmetry folded. */
#include "generator/emit/pieces.h"

#include "common/equation/algebra.h"

#include <float.h>
#include <math.h>

/* Input 0 is the factor of Ds, and the line's nodes follow. */
typedef struct {
  Graph *graph;
  Printer *printer;
  const Rounded *op;
} LineWriter;

static Expr node(const LineWriter *w, int32_t i) { return graph_input(w->graph, ROLE_LOCAL, 1 + i); }

static Expr factor(const LineWriter *w) { return graph_input(w->graph, ROLE_LOCAL, 0); }

static void begin(const LineWriter *w, int32_t nodes) {
  print_begin(w->printer, w->graph);
  print_bind(w->printer, factor(w), NULL, NULL, "factor");
  for (int32_t i = 0; i < nodes; i++) print_bind(w->printer, node(w, i), NULL, NULL, "a[%d]", i);
}

/* a[i] + sign a[j], or the one node if they are the same. */
static Expr pair(const LineWriter *w, int32_t i, int32_t j, int sign) {
  const Expr first = node(w, i), second = node(w, j);
  if (i == j) return sign > 0 ? first : ZERO;
  return sign > 0 ? expr_add(w->graph, first, second) : expr_subtract(w->graph, first, second);
}

static Expr accumulate(const LineWriter *w, Expr sum, double coefficient, Expr value) {
  return expr_add(w->graph, sum, expr_scale(w->graph, coefficient, value));
}

static Expr scaled(const LineWriter *w, MatrixPart part, Expr value) {
  return part == CENTRAL_PART ? value : expr_multiply(w->graph, factor(w), value);
}

static Cost write_stencil(const LineWriter *w, MatrixPart part, Text *text) {
  const int32_t reach = w->op->info->reach;
  begin(w, 2 * reach + 1);
  Expr sum = ZERO;
  for (int32_t offset = reach; offset >= 0; offset--)
    sum = accumulate(w, sum, rounded_stencil(w->op, part, offset),
                     pair(w, reach + offset, reach - offset, part == CENTRAL_PART ? -1 : 1));
  print_statement(w->printer, scaled(w, part, sum), "return");
  return print_end(w->printer, text);
}

/* A user's table may do so only to its own digits. */
static bool annuls_constants(const Rounded *op, MatrixPart part, int32_t row) {
  double sum = 0, size = 0;
  for (int32_t j = 0; j < op->info->nodes; j++)
    sum += rounded_entry(op, part, row, j), size += fabs(rounded_entry(op, part, row, j));
  return fabs(sum) <= 4 * DBL_EPSILON * size;
}

/* What a row makes of the even half of the line, or of the odd. Taking the even half relative to its middle
 * saves a multiplication. */
static Expr half_product(const LineWriter *w, MatrixPart part, int32_t row, int sign) {
  const int32_t n = w->op->info->nodes, last = (n - 1) / 2;
  const bool relative = sign > 0 && annuls_constants(w->op, part, row);
  const Expr middle = relative ? expr_add(w->graph, node(w, last), node(w, n - 1 - last)) : ZERO;
  Expr sum = ZERO;
  for (int32_t j = 0; j < last + !relative; j++)
    sum = accumulate(w, sum, rounded_folded(w->op, part, row, j, sign),
                     expr_subtract(w->graph, pair(w, j, n - 1 - j, sign), middle));
  return sum;
}

/* A row and its mirror image share both halves, which saves half the multiplications. */
static Cost write_folded(const LineWriter *w, MatrixPart part, Text *text) {
  const int32_t n = w->op->info->nodes;
  begin(w, n);
  for (int32_t i = 0; 2 * i < n; i++) {
    const Expr even = half_product(w, part, i, 1), odd = half_product(w, part, i, -1);
    print_statement(w->printer, scaled(w, part, expr_add(w->graph, even, odd)), "out[%d] =", i);
    if (2 * i + 1 == n) continue;
    const Expr mirrored =
        part == CENTRAL_PART ? expr_subtract(w->graph, odd, even) : expr_subtract(w->graph, even, odd);
    print_statement(w->printer, scaled(w, part, mirrored), "out[%d] =", n - 1 - i);
  }
  return print_end(w->printer, text);
}

static bool dissipates_one_mode(const Rounded *op) {
  if (rounded_entry(op, DISSIPATIVE_PART, 0, 0) == 0) return false;
  for (int32_t i = 0; i < op->info->nodes; i++)
    for (int32_t j = 0; j < op->info->nodes; j++) {
      const double entry = rounded_entry(op, DISSIPATIVE_PART, i, j);
      const double product =
          rounded_entry(op, DISSIPATIVE_PART, i, 0) * rounded_ratio(op, DISSIPATIVE_PART, j);
      if (fabs(entry - product) > 4 * DBL_EPSILON * fabs(entry)) return false;
    }
  return true;
}

/* Ds of rank one: measure the mode, and spread it. */
static Cost write_one_mode(const LineWriter *w, Text *text) {
  const int32_t n = w->op->info->nodes;
  const int parity = rounded_ratio(w->op, DISSIPATIVE_PART, n - 1) > 0 ? 1 : -1;
  begin(w, n);
  Expr mode = ZERO;
  for (int32_t j = 0; 2 * j < n; j++)
    mode = accumulate(w, mode, rounded_ratio(w->op, DISSIPATIVE_PART, j), pair(w, j, n - 1 - j, parity));
  mode = scaled(w, DISSIPATIVE_PART, mode);
  for (int32_t i = 0; i < n; i++)
    print_statement(w->printer, expr_scale(w->graph, rounded_entry(w->op, DISSIPATIVE_PART, i, 0), mode),
                    "out[%d] =", i);
  return print_end(w->printer, text);
}

static double write_part(const LineWriter *w, MatrixPart part, Text *text) {
  const int32_t n = w->op->info->nodes;
  if (n == 0) return write_stencil(w, part, text).flops;
  const bool one_mode = part == DISSIPATIVE_PART && dissipates_one_mode(w->op);
  return (double)(one_mode ? write_one_mode(w, text) : write_folded(w, part, text)).flops / n;
}

DpsbpStatus emit_operator_lines(Text *out, const Rounded *op, const Slots *of_operator, Printer *printer,
                                LineCost *cost) {
  LineWriter w = {.printer = printer, .op = op};
  TRY(graph_create(&w.graph));
  Slots slots = {.outer = of_operator};
  cost->derivative = write_part(&w, CENTRAL_PART, slot(&slots, "derivative"));
  cost->dissipation = write_part(&w, DISSIPATIVE_PART, slot(&slots, "dissipation"));
  text_printf(slot(&slots, "dflops"), "%.1f", cost->derivative);
  text_printf(slot(&slots, "sflops"), "%.1f", cost->dissipation);
  graph_destroy(w.graph);
  return template_finish(out, op->info->nodes ? "line_dg.c.in" : "line_fd.c.in", &slots);
}
