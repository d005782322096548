/* The C export: fills templates/export.h.in. */
#include "generator/export/header.h"

#include "generator/emit/template.h"
#include "generator/export/decimal.h"

#include <ctype.h>
#include <string.h>

enum { WRAP_COLUMN = 76 };

/* Breaks the line before an item, once it is long. */
static void add_separator(Text *text, const char *separator) {
  const char *start = text_string(text), *line = strrchr(start, '\n');
  text_add(text, strlen(line ? line : start) > WRAP_COLUMN ? "\n     " : "");
  text_add(text, separator);
}

static void add_list(const Writer *w, Text *text, mpq_t *values) {
  for (int32_t i = 0; i < w->info->rows; i++) {
    text_add(text, i > 0 ? "," : "");
    add_separator(text, i > 0 ? " " : "");
    write_number(w, text, values[i]);
  }
}

/* The index of a node, counted from the node `origin`, which the code calls `base`. */
static void add_index(Text *text, const char *base, int32_t offset) {
  if (!base)
    text_printf(text, "[%d]", offset);
  else if (offset == 0)
    text_printf(text, "[%s]", base);
  else
    text_printf(text, "[%s %c %d]", base, offset < 0 ? '-' : '+', offset < 0 ? -offset : offset);
}

static void add_row(const Writer *w, Text *text, mpq_t *d, int32_t row, const char *base, int32_t origin) {
  const int32_t n = w->matrices->nodes;
  mpq_t size;
  mpq_init(size);
  text_add(text, "du");
  add_index(text, base, row - origin);
  text_add(text, " = scale * (");
  int32_t terms = 0;
  for (int32_t column = 0; column < n; column++) {
    const int sign = mpq_sgn(d[row * n + column]);
    if (sign == 0) continue;
    add_separator(text, terms++ > 0 ? (sign < 0 ? " - " : " + ") : sign < 0 ? "-" : "");
    mpq_abs(size, d[row * n + column]);
    write_number(w, text, size);
    text_add(text, " * u");
    add_index(text, base, column - origin);
  }
  text_add(text, terms > 0 ? ");\n" : "0);\n");
  mpq_clear(size);
}

static void add_derivative(const Writer *w, Text *text, mpq_t *d) {
  const int32_t n = w->matrices->nodes, rows = w->info->rows;
  for (int32_t row = 0; row < rows; row++) add_row(w, text, d, row, NULL, 0);
  if (!w->closures) return;
  text_printf(text, "for (int i = %d; i < n - %d; i++)\n  ", rows, rows);
  add_row(w, text, d, n / 2, "i", n / 2);
  for (int32_t row = n - rows; row < n; row++) add_row(w, text, d, row, "n", n);
}

/* How much longer the matrices' interval is than their number of gaps. */
static void add_shift(const Writer *w, Text *text) {
  const int32_t gaps = w->matrices->nodes - 1;
  mpq_t shift;
  mpq_init(shift);
  mpq_set_si(shift, -gaps, 1);
  mpq_add(shift, shift, w->matrices->x[gaps]);
  text_add_decimal(text, shift, w->closures ? w->request->digits : 0);
  mpq_clear(shift);
}

DpsbpStatus write_header(const Writer *w) {
  const Matrices *m = w->matrices;
  Slots slots = {0};
  describe_operator(w->info, slot(&slots, "description"));
  for (const char *at = w->info->name; *at; at++) {
    const int letter = *at == '-' ? '_' : *at;
    text_printf(slot(&slots, "name"), "%c", letter);
    text_printf(slot(&slots, "capitals"), "%c", toupper(letter));
  }
  slot_integer(&slots, "least", w->info->least_nodes);
  text_printf(slot(&slots, "most"), w->closures ? "INT_MAX" : "%d", m->nodes);
  slot_integer(&slots, "rows", w->info->rows);
  add_shift(w, slot(&slots, "shift"));
  add_list(w, slot(&slots, "nodes"), m->x);
  add_list(w, slot(&slots, "weights"), m->h);
  add_derivative(w, slot(&slots, "plus"), m->d_plus);
  add_derivative(w, slot(&slots, "minus"), m->d_minus);
  return template_finish(w->text, "export.h.in", &slots);
}
