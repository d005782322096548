/* The nonzero entries as an appendix lists them: unlike a matrix, a list fits a page at any order. */
#include "generator/export/latex.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In digits, for the text width of the article class. */
enum { LINE_WIDTH = 66, LABEL_WIDTH = 10, MOST_COLUMNS = 4 };

typedef struct {
  const Writer *writer;
  Text number;
  int32_t columns, listed;
} Listing;

static const char *const symbols[PART_COUNT] = {"x", "h", "d^+", "d^-"};

static const char *spell(Listing *l, const mpq_t value) {
  text_clear(&l->number);
  write_number(l->writer, &l->number, value);
  return text_string(&l->number);
}

static int32_t count_columns(Listing *l) {
  const Matrices *m = l->writer->matrices;
  size_t widest = 0;
  for (Part part = 0; part < PART_COUNT; part++)
    for (size_t i = 0; i < part_size(m, part); i++) {
      const char *number = spell(l, part_entries(m, part)[i]);
      const size_t width = strcspn(number, "/") + (strchr(number, 'e') ? 3 : 1);
      if (width > widest) widest = width;
    }
  const int32_t columns = (int32_t)(LINE_WIDTH / (widest + LABEL_WIDTH));
  return columns < 1 ? 1 : columns > MOST_COLUMNS ? MOST_COLUMNS : columns;
}

static void add_number(Text *text, const char *number) {
  if (*number == '-') text_add_bytes(text, number++, 1);
  const int head = (int)strcspn(number, "/e");
  if (number[head] == '/')
    text_printf(text, "\\frac{%.*s}{%s}", head, number, number + head + 1);
  else if (number[head] == 'e')
    text_printf(text, "%.*s \\cdot 10^{%ld}", head, number, strtol(number + head + 1, NULL, 10));
  else
    text_add(text, number);
}

static void list(Listing *l, Part part, const char *subscript, const mpq_t value) {
  Text *text = l->writer->text;
  if (part_is_matrix(part) && mpq_sgn(value) == 0) return;
  text_add(text, l->listed == 0 ? "\\begin{align*}\n  " : l->listed % l->columns ? " & " : " \\\\\n  ");
  text_printf(text, "%s_{%s} &= ", symbols[part], subscript);
  add_number(text, spell(l, value));
  l->listed++;
}

static void end_list(Listing *l) {
  text_add(l->writer->text, "\n\\end{align*}\n");
  l->listed = 0;
}

/* The first `rows` rows of a part. */
static void list_rows(Listing *l, Part part, int32_t rows) {
  const Matrices *m = l->writer->matrices;
  const int32_t columns = part_is_matrix(part) ? m->nodes : 1;
  for (int32_t i = 0; i < rows * columns; i++) {
    char subscript[32];
    if (part_is_matrix(part))
      snprintf(subscript, sizeof subscript, "%d,%d", i / columns + 1, i % columns + 1);
    else
      snprintf(subscript, sizeof subscript, "%d", i + 1);
    list(l, part, subscript, part_entries(m, part)[i]);
  }
  end_list(l);
}

static void list_stencil(Listing *l, Part part) {
  const Matrices *m = l->writer->matrices;
  const int32_t middle = m->nodes / 2;
  for (int32_t column = 0; column < m->nodes; column++) {
    char subscript[32] = "i,i";
    if (column != middle) snprintf(subscript, sizeof subscript, "i,i%+d", column - middle);
    list(l, part, subscript, part_entries(m, part)[middle * m->nodes + column]);
  }
  end_list(l);
}

DpsbpStatus write_latex(const Writer *w) {
  const int32_t rows = w->closures ? w->info->rows : w->matrices->nodes;
  Listing listing = {.writer = w};
  listing.columns = count_columns(&listing);
  text_add(w->text, "% ");
  describe_operator(w->info, w->text);
  text_add(w->text, "\n% Needs \\usepackage{amsmath}.\n\\begingroup\\allowdisplaybreaks\n");
  if (w->closures)
    text_printf(w->text,
                "The left closure at unit interior spacing, where $h_i = 1$ for $%d < i \\le N - %d$.\n",
                rows, rows);
  else
    text_printf(w->text, "The operator on %d nodes in $[0, 1]$.\n", rows);
  text_add(w->text, "Entries of $D_\\pm = (d^\\pm_{i,j})$ that are not listed are zero.\n");
  for (Part part = 0; part < PART_COUNT; part++)
    list_rows(&listing, part, rows + (w->closures && part == PART_X));
  if (w->closures) {
    text_add(w->text, "The right closure is its mirror image, $d^\\pm_{N+1-i,N+1-j} = -d^\\mp_{i,j}$.\n"
                      "In the rows between them,\n");
    list_stencil(&listing, PART_D_PLUS);
    list_stencil(&listing, PART_D_MINUS);
  }
  text_add(w->text, "\\endgroup\n");
  const DpsbpStatus status = text_status(&listing.number);
  text_free(&listing.number);
  return status;
}
