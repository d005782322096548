#include "generator/emit/print.h"

#include "common/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An expression wider than this gets a line of its own. */
enum { WIDEST = 48, MOST_BINDINGS = 4 * MOST_ITEMS, SNIPPET = 40 };

typedef enum { OF_SUM, OF_PRODUCT, OF_SIGN, OF_ATOM } Precedence;

typedef struct {
  char source[SNIPPET], local[NAME_SIZE + 8];
} Binding;

struct Printer {
  const Graph *graph;
  Text *text;
  bool overflowed, not_finite;
  int32_t binding_count;
  Binding bindings[MOST_BINDINGS];
  List results;
  char statements[MOST_ITEMS][SNIPPET];
  bool bound[MOST_NODES], needed[MOST_NODES];
  int32_t binding[MOST_NODES], uses[MOST_NODES], width[MOST_NODES];
  int32_t temporary[MOST_NODES]; /* counted from 1; 0 for none */
};

DpsbpStatus printer_create(Printer **printer) {
  *printer = calloc(1, sizeof **printer);
  return *printer ? DPSBP_OK : OUT_OF_MEMORY();
}

void printer_destroy(Printer *printer) { free(printer); }

DpsbpStatus printer_status(const Printer *printer) {
  if (printer->not_finite)
    return FAIL(DPSBP_BAD_INPUT, "a formula holds a constant that is not finite; look for a division by 0");
  if (printer->overflowed)
    return FAIL(DPSBP_BAD_INPUT, "a formula has too many terms; it may have %d operands and speeds",
                MOST_ITEMS);
  return DPSBP_OK;
}

void print_begin(Printer *printer, const Graph *graph) {
  printer->graph = graph;
  memset(printer->bound, 0, sizeof printer->bound);
  printer->binding_count = printer->results.count = 0;
}

void print_bind(Printer *printer, Expr expr, const char *prefix, const char *name, const char *format, ...) {
  if (printer->bound[expr] || graph_node(printer->graph, expr)->op == OP_CONSTANT) return;
  if (printer->binding_count == MOST_BINDINGS) {
    printer->overflowed = true;
    return;
  }
  Binding *binding = &printer->bindings[printer->binding_count];
  printer->bound[expr] = true;
  printer->binding[expr] = printer->binding_count++;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(binding->source, sizeof binding->source, format, arguments);
  va_end(arguments);
  binding->local[0] = '\0';
  if (name && !strchr(name, '-')) snprintf(binding->local, sizeof binding->local, "%s_%s", prefix, name);
}

void print_statement(Printer *printer, Expr expr, const char *format, ...) {
  if (printer->results.count == MOST_ITEMS) {
    printer->overflowed = true;
    return;
  }
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(printer->statements[printer->results.count], SNIPPET, format, arguments);
  va_end(arguments);
  printer->results.items[printer->results.count++] = expr;
}

void print_literal(Text *text, double value) {
  const Digits digits = text_number(value);
  text_add(text, digits.text);
  if (!strpbrk(digits.text, ".e")) text_add(text, ".0");
}

void print_identifier(Text *text, const char *name) {
  if (isdigit((unsigned char)*name)) text_add(text, "_");
  for (; *name; name++) text_add_bytes(text, isalnum((unsigned char)*name) ? name : "_", 1);
}

void print_string_lines(Text *text, const char *string) {
  Text line = {0};
  for (size_t length = 0; *string; string += length + (string[length] == '\n')) {
    length = strcspn(string, "\n");
    text_clear(&line);
    text_add_bytes(&line, string, length);
    text_add_c_string(text, text_string(&line));
    text_add(text, string[length] ? " \"\\n\"\n" : "\n");
  }
  text->failed |= line.failed;
  text_free(&line);
}

/* Leaves and terms have no word: they are always bound. */
static const struct {
  const char *word;
  Precedence precedence;
} SYNTAX[OP_UPWIND + 1] = {[OP_NEGATE] = {"-", OF_SIGN},        [OP_RECIPROCAL] = {"1.0 / ", OF_PRODUCT},
                           [OP_SQRT] = {"v_sqrt", OF_ATOM},     [OP_ABS] = {"v_abs", OF_ATOM},
                           [OP_EXP] = {"v_exp", OF_ATOM},       [OP_LOG] = {"v_log", OF_ATOM},
                           [OP_SIN] = {"v_sin", OF_ATOM},       [OP_COS] = {"v_cos", OF_ATOM},
                           [OP_ADD] = {" + ", OF_SUM},          [OP_SUBTRACT] = {" - ", OF_SUM},
                           [OP_MULTIPLY] = {" * ", OF_PRODUCT}, [OP_POWER] = {"v_pow", OF_ATOM},
                           [OP_MAX] = {"v_max", OF_ATOM},       [OP_PICK] = {"v_pick", OF_ATOM}};

static void print_operation(Printer *p, const Node *node);

/* C mixes a vector with a scalar in arithmetic only; anywhere else a constant must be a vector. */
static void print_value(Printer *p, Expr e, Precedence least, bool as_vector) {
  const Node *node = graph_node(p->graph, e);
  if (p->bound[e]) {
    const Binding *binding = &p->bindings[p->binding[e]];
    text_add(p->text, binding->local[0] ? binding->local : binding->source);
  } else if (p->temporary[e]) {
    text_printf(p->text, "t%d", p->temporary[e]);
  } else if (node->op == OP_CONSTANT) {
    p->not_finite |= !isfinite(node->value);
    text_add(p->text, as_vector ? "splat(" : "");
    print_literal(p->text, node->value);
    text_add(p->text, as_vector ? ")" : "");
  } else if (!SYNTAX[node->op].word) {
    p->overflowed = true; /* its binding found no room */
  } else {
    const bool bracket = SYNTAX[node->op].precedence < least;
    text_add(p->text, bracket ? "(" : "");
    print_operation(p, node);
    text_add(p->text, bracket ? ")" : "");
  }
}

static void print_operation(Printer *p, const Node *node) {
  const Precedence own = SYNTAX[node->op].precedence;
  const int32_t arity = op_arity(node->op);
  if (own != OF_ATOM) {
    if (arity == 2) print_value(p, node->arguments[0], own, false);
    text_add(p->text, SYNTAX[node->op].word);
    print_value(p, node->arguments[arity - 1], (Precedence)(own + 1), false);
    return;
  }
  text_add(p->text, SYNTAX[node->op].word);
  for (int32_t k = 0; k < arity; k++) {
    text_add(p->text, k ? ", " : "(");
    print_value(p, node->arguments[k], OF_SUM, true);
  }
  text_add(p->text, ")");
}

static void count_uses(Printer *p) {
  const int32_t size = graph_size(p->graph);
  graph_mark(p->graph, &p->results, p->bound, p->needed);
  memset(p->uses, 0, (size_t)size * sizeof *p->uses);
  for (int32_t k = 0; k < p->results.count; k++) p->uses[p->results.items[k]]++;
  for (Expr e = 0; e < size; e++) {
    const Node *node = graph_node(p->graph, e);
    for (int32_t k = 0; p->needed[e] && !p->bound[e] && k < op_arity(node->op); k++)
      p->uses[node->arguments[k]]++;
  }
}

static void print_locals(Printer *p) {
  for (Expr e = 0; e < graph_size(p->graph); e++) {
    if (!p->needed[e] || !p->bound[e]) continue;
    const Binding *binding = &p->bindings[p->binding[e]];
    if (binding->local[0]) text_printf(p->text, "const V %s = %s;\n", binding->local, binding->source);
  }
}

static Cost print_temporaries(Printer *p) {
  Cost cost = {0};
  int32_t count = 0;
  for (Expr e = 0; e < graph_size(p->graph); e++) {
    const Node *node = graph_node(p->graph, e);
    p->temporary[e] = 0;
    p->width[e] = node->op == OP_CONSTANT ? 10 : 4;
    if (!p->needed[e] || p->bound[e] || !SYNTAX[node->op].word) continue;
    if (node->varies && node->op != OP_NEGATE) ++*(op_is_costly(node->op) ? &cost.divisions : &cost.flops);
    int32_t width = (int32_t)strlen(SYNTAX[node->op].word);
    for (int32_t k = 0; k < op_arity(node->op); k++) width += p->width[node->arguments[k]];
    if (p->uses[e] == 1 && (width <= WIDEST || list_find(&p->results, e) >= 0)) {
      p->width[e] = width;
      continue;
    }
    text_printf(p->text, "const V t%d = ", ++count);
    print_operation(p, node);
    text_add(p->text, ";\n");
    p->temporary[e] = count;
  }
  return cost;
}

Cost print_end(Printer *printer, Text *text) {
  printer->text = text;
  count_uses(printer);
  print_locals(printer);
  Cost cost = print_temporaries(printer);
  for (int32_t k = 0; k < printer->results.count; k++) {
    text_printf(text, "%s ", printer->statements[k]);
    print_value(printer, printer->results.items[k], OF_SUM, true);
    text_add(text, ";\n");
    cost.flops += strstr(printer->statements[k], "+=") != NULL;
  }
  return cost;
}
