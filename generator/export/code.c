/* The exports that are code: a C header and a Fortran module, from their templates. */
#include "generator/export/code.h"

#include "generator/emit/template.h"
#include "generator/operator/decimal.h"

#include <ctype.h>
#include <string.h>

enum { WRAP_COLUMN = 76 };

typedef struct {
  const char *template_name, *unlimited;
  const char *brackets, *wrap, *end; /* of an index, a line and a statement */
  int32_t base;                      /* the first index */
} Language;

static const Language c = {"export.h.in", "INT_MAX", "[]", "\n     ", ";\n", 0};
static const Language fortran = {"export.f90", "huge(0)", "()", " &\n     ", "\n", 1};

static const Language *language_of(const Writer *w) { return w->request->format == EXPORT_C ? &c : &fortran; }

/* Fortran would take a bare 0.1 in single precision, and 1_dp for an integer. */
static void add_literal(const Writer *w, Text *text, const mpq_t value, int32_t digits) {
  const size_t start = text->length;
  text_add_decimal(text, value, digits);
  if (language_of(w) == &fortran) text_add(text, strpbrk(text_string(text) + start, ".e") ? "_dp" : ".0_dp");
}

/* Breaks the line before an item, once it is long. */
static void add_separator(const Writer *w, Text *text, const char *separator) {
  const char *start = text_string(text), *line = strrchr(start, '\n');
  text_add(text, strlen(line ? line : start) > WRAP_COLUMN ? language_of(w)->wrap : "");
  text_add(text, separator);
}

static void add_list(const Writer *w, Text *text, mpq_t *values) {
  for (int32_t i = 0; i < w->info->rows; i++) {
    text_add(text, i > 0 ? "," : "");
    add_separator(w, text, i > 0 ? " " : "");
    add_literal(w, text, values[i], w->request->digits);
  }
}

/* The index of a node, counted from the one whose index the code calls `base`. */
static void add_index(const Writer *w, Text *text, const char *base, int32_t offset) {
  const char *brackets = language_of(w)->brackets;
  text_add_bytes(text, brackets, 1);
  if (!base)
    text_printf(text, "%d", offset);
  else if (offset == 0)
    text_add(text, base);
  else
    text_printf(text, "%s %c %d", base, offset < 0 ? '-' : '+', offset < 0 ? -offset : offset);
  text_add(text, brackets + 1);
}

static void add_row(const Writer *w, Text *text, mpq_t *d, int32_t row, const char *base, int32_t origin) {
  const int32_t n = w->matrices->nodes;
  mpq_t size;
  mpq_init(size);
  text_add(text, "du");
  add_index(w, text, base, row - origin);
  text_add(text, " = scale * (");
  int32_t terms = 0;
  for (int32_t column = 0; column < n; column++) {
    const int sign = mpq_sgn(d[row * n + column]);
    if (sign == 0) continue;
    add_separator(w, text, terms++ > 0 ? (sign < 0 ? " - " : " + ") : sign < 0 ? "-" : "");
    mpq_abs(size, d[row * n + column]);
    add_literal(w, text, size, w->request->digits);
    text_add(text, " * u");
    add_index(w, text, base, column - origin);
  }
  if (terms == 0) add_literal(w, text, size, 0);
  text_printf(text, ")%s", language_of(w)->end);
  mpq_clear(size);
}

static void add_derivative(const Writer *w, Text *text, mpq_t *d) {
  const int32_t n = w->matrices->nodes, rows = w->info->rows, base = language_of(w)->base;
  const bool in_c = language_of(w) == &c;
  for (int32_t row = 0; row < rows; row++) add_row(w, text, d, row, NULL, -base);
  if (!w->closures) return;
  text_printf(text, in_c ? "for (int i = %d; i < n - %d; i++)\n  " : "do i = %d, n - %d\n  ", rows + base,
              rows);
  add_row(w, text, d, n / 2, "i", n / 2);
  if (!in_c) text_add(text, "end do\n");
  for (int32_t row = n - rows; row < n; row++) add_row(w, text, d, row, "n", n - base);
}

/* How much longer the matrices' interval is than their number of gaps. */
static void add_shift(const Writer *w, Text *text) {
  const int32_t gaps = w->matrices->nodes - 1;
  mpq_t shift;
  mpq_init(shift);
  mpq_set_si(shift, -gaps, 1);
  mpq_add(shift, shift, w->matrices->x[gaps]);
  add_literal(w, text, shift, w->closures ? w->request->digits : 0);
  mpq_clear(shift);
}

DpsbpStatus write_code(const Writer *w) {
  const Matrices *m = w->matrices;
  Slots slots = {0};
  describe_operator(w->info, slot(&slots, "description"));
  for (const char *at = w->info->name; *at; at++) {
    const int letter = *at == '-' ? '_' : *at;
    text_printf(slot(&slots, "name"), "%c", letter);
    text_printf(slot(&slots, "capitals"), "%c", toupper(letter));
  }
  slot_integer(&slots, "least", w->info->least_nodes);
  if (w->closures) text_add(slot(&slots, "most"), language_of(w)->unlimited);
  if (!w->closures) slot_integer(&slots, "most", m->nodes);
  text_add(slot(&slots, "counters"), w->closures ? "i, n" : "n");
  slot_integer(&slots, "rows", w->info->rows);
  add_shift(w, slot(&slots, "shift"));
  add_list(w, slot(&slots, "nodes"), m->x);
  add_list(w, slot(&slots, "weights"), m->h);
  add_derivative(w, slot(&slots, "plus"), m->d_plus);
  add_derivative(w, slot(&slots, "minus"), m->d_minus);
  return template_finish(w->text, language_of(w)->template_name, &slots);
}
