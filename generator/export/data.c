/* The formats that the audit reads back. */
#include "generator/export/data.h"

/* Column `column` of [x h D+ D-]. */
static mpq_srcptr wide_entry(const Matrices *m, int32_t row, int32_t column) {
  const int32_t n = m->nodes;
  if (column < 2) return column == 0 ? m->x[row] : m->h[row];
  return column < 2 + n ? m->d_plus[row * n + column - 2] : m->d_minus[row * n + column - 2 - n];
}

static void write_list(const Writer *w, mpq_t *values) {
  const char *quote = w->request->fractions ? "\"" : "";
  for (int32_t i = 0; i < w->matrices->nodes; i++) {
    text_printf(w->text, "%s%s", i == 0 ? "[" : ", ", quote);
    write_number(w, w->text, values[i]);
    text_add(w->text, quote);
  }
  text_add(w->text, "]");
}

DpsbpStatus write_json(const Writer *w) {
  const size_t n = (size_t)w->matrices->nodes;
  text_printf(w->text, "{\n  \"format_version\": %d", TABLE_FIRST_VERSION);
  for (Part part = 0; part < PART_COUNT; part++) {
    mpq_t *entries = part_entries(w->matrices, part);
    text_printf(w->text, ",\n  \"%s\": ", part_names[part]);
    if (!part_is_matrix(part)) {
      write_list(w, entries);
      continue;
    }
    for (size_t row = 0; row < n; row++) {
      text_add(w->text, row == 0 ? "[\n    " : ",\n    ");
      write_list(w, entries + row * n);
    }
    text_add(w->text, "\n  ]");
  }
  text_add(w->text, "\n}\n");
  return DPSBP_OK;
}

DpsbpStatus write_csv(const Writer *w) {
  const int32_t n = w->matrices->nodes;
  text_printf(w->text, "%s,%s", part_names[PART_X], part_names[PART_H]);
  for (Part part = PART_D_PLUS; part < PART_COUNT; part++)
    for (int32_t column = 1; column <= n; column++) text_printf(w->text, ",%s_%d", part_names[part], column);
  for (int32_t row = 0; row < n; row++)
    for (int32_t column = 0; column < 2 * n + 2; column++) {
      text_add(w->text, column == 0 ? "\n" : ",");
      write_number(w, w->text, wide_entry(w->matrices, row, column));
    }
  text_add(w->text, "\n");
  return DPSBP_OK;
}

DpsbpStatus write_market(const Writer *w) {
  const int32_t n = w->matrices->nodes;
  int32_t entries = 0;
  for (int32_t row = 0; row < n; row++)
    for (int32_t column = 0; column < 2 * n + 2; column++)
      entries += mpq_sgn(wide_entry(w->matrices, row, column)) != 0;
  text_printf(w->text,
              "%%%%MatrixMarket matrix coordinate real general\n%% dpsbp operator, format version %d\n",
              TABLE_FIRST_VERSION);
  text_printf(w->text, "%% %s on [0, 1], as the columns [x h d_plus d_minus]\n%d %d %d\n", w->info->name, n,
              2 * n + 2, entries);
  for (int32_t row = 0; row < n; row++)
    for (int32_t column = 0; column < 2 * n + 2; column++) {
      if (mpq_sgn(wide_entry(w->matrices, row, column)) == 0) continue;
      text_printf(w->text, "%d %d ", row + 1, column + 1);
      write_number(w, w->text, wide_entry(w->matrices, row, column));
      text_add(w->text, "\n");
    }
  return DPSBP_OK;
}
