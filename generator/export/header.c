/* The C export: fills templates/export.h. */
#include "generator/export/writers.h"

#include "common/shipped.h"
#include "generator/export/decimal.h"

#include <ctype.h>
#include <stdio.h>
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
  text_add(text, terms > 0 ? ");" : "0);");
  mpq_clear(size);
}

static void add_derivative(const Writer *w, Text *text, mpq_t *d) {
  const int32_t n = w->matrices->nodes, rows = w->info->rows;
  for (int32_t row = 0; row < rows; row++) {
    text_add(text, row > 0 ? "\n" : "");
    add_row(w, text, d, row, NULL, 0);
  }
  if (!w->closures) return;
  text_printf(text, "\nfor (int i = %d; i < n - %d; i++)\n  ", rows, rows);
  add_row(w, text, d, n / 2, "i", n / 2);
  for (int32_t row = n - rows; row < n; row++) {
    text_add(text, "\n");
    add_row(w, text, d, row, "n", n);
  }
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

enum { DESCRIPTION, NAME, CAPITALS, LEAST, MOST, ROWS, SHIFT, NODES, WEIGHTS, D_PLUS, D_MINUS, SLOTS };

static void fill_slots(const Writer *w, Text *values) {
  const Matrices *m = w->matrices;
  describe_operator(w->info, &values[DESCRIPTION]);
  for (const char *at = w->info->name; *at; at++) {
    const int letter = *at == '-' ? '_' : *at;
    text_printf(&values[NAME], "%c", letter);
    text_printf(&values[CAPITALS], "%c", toupper(letter));
  }
  text_printf(&values[LEAST], "%d", w->info->least_nodes);
  text_printf(&values[MOST], w->closures ? "INT_MAX" : "%d", m->nodes);
  text_printf(&values[ROWS], "%d", w->info->rows);
  add_shift(w, &values[SHIFT]);
  add_list(w, &values[NODES], m->x);
  add_list(w, &values[WEIGHTS], m->h);
  add_derivative(w, &values[D_PLUS], m->d_plus);
  add_derivative(w, &values[D_MINUS], m->d_minus);
}

DpsbpStatus write_header(const Writer *w) {
  static const char *const keys[SLOTS] = {"description", "name",   "NAME",   "least_nodes",
                                          "most_nodes",  "rows",   "shift",  "nodes",
                                          "weights",     "d_plus", "d_minus"};
  Text values[SLOTS] = {0}, skeleton = {0};
  fill_slots(w, values);
  Path path;
  DpsbpStatus status = shipped_path(&path, "templates/export.h");
  if (status == DPSBP_OK) status = text_read(&skeleton, path.text);
  for (const char *at = text_string(&skeleton); *at; at++) {
    size_t slot = 0;
    while (slot < SLOTS &&
           (strncmp(at, "${", 2) != 0 || strncmp(at + 2, keys[slot], strlen(keys[slot])) != 0 ||
            at[2 + strlen(keys[slot])] != '}'))
      slot++;
    if (slot == SLOTS) {
      text_add_bytes(w->text, at, 1);
      continue;
    }
    for (const char *c = text_string(&values[slot]); *c; c++)
      text_printf(w->text, *c == '\n' ? "\n  " : "%c", *c);
    at += strlen(keys[slot]) + 2;
  }
  for (size_t slot = 0; slot < SLOTS; slot++) {
    if (status == DPSBP_OK) status = text_status(&values[slot]);
    text_free(&values[slot]);
  }
  text_free(&skeleton);
  return status;
}
