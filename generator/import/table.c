#include "generator/import/table.h"

#include <stdio.h>
#include <stdlib.h>

const char *const part_names[PART_COUNT] = {"x", "h", "d_plus", "d_minus"};

bool part_is_matrix(Part part) { return part == PART_D_PLUS || part == PART_D_MINUS; }

size_t part_size(const Matrices *matrices, Part part) {
  const size_t n = (size_t)matrices->nodes;
  return part_is_matrix(part) ? n * n : n;
}

mpq_t *part_entries(const Matrices *matrices, Part part) {
  mpq_t *const entries[PART_COUNT] = {matrices->x, matrices->h, matrices->d_plus, matrices->d_minus};
  return entries[part];
}

size_t entry_index(const Matrices *m, Entry entry) {
  return (size_t)(part_is_matrix(entry.part) ? entry.row * m->nodes + entry.column : entry.row);
}

mpq_ptr entry_value(const Matrices *m, Entry entry) {
  return part_entries(m, entry.part)[entry_index(m, entry)];
}

Entry entry_image(const Matrices *m, Entry entry) {
  static const Part images[PART_COUNT] = {PART_X, PART_H, PART_D_MINUS, PART_D_PLUS};
  return (Entry){images[entry.part], m->nodes - 1 - entry.row, m->nodes - 1 - entry.column};
}

bool form_gives(Form form, Entry entry) {
  if (form.plus_only && entry.part == PART_D_MINUS) return false;
  if (form.rows == 0) return true;
  if (entry.part == PART_X) return entry.row < form.nodes;
  return entry.row < form.rows && (entry.part == PART_H || entry.column < form.columns);
}

const char *form_part_name(Form form, Part part) {
  if (!part_is_matrix(part)) return part_names[part];
  if (form.single) return form.weighted ? "q" : "d";
  return !form.weighted ? part_names[part] : part == PART_D_PLUS ? "q_plus" : "q_minus";
}

EntryName entry_name(Form form, Entry entry) {
  EntryName name;
  const char *part = form_part_name(form, entry.part);
  if (part_is_matrix(entry.part))
    snprintf(name.text, sizeof name.text, "%s(%d, %d)", part, entry.row + 1, entry.column + 1);
  else
    snprintf(name.text, sizeof name.text, "%s(%d)", part, entry.row + 1);
  return name;
}

static DpsbpStatus create_matrices(int32_t nodes, Form form, Matrices **matrices) {
  TRY(matrices_create(nodes, matrices));
  if (form.single) (*matrices)->d_minus = (*matrices)->d_plus;
  return DPSBP_OK;
}

DpsbpStatus table_create_matrices(const Table *table, Matrices **matrices) {
  return create_matrices(table->given->nodes, table->form, matrices);
}

DpsbpStatus table_create(int32_t nodes, Form form, Table *table) {
  *table = (Table){.form = form};
  TRY(create_matrices(nodes, form, &table->given));
  const size_t n = (size_t)nodes;
  Written *all = table->written[PART_X] = calloc(2 * n * (n + 1), sizeof *all);
  DpsbpStatus status = all ? DPSBP_OK : OUT_OF_MEMORY();
  table->matrices = table->given;
  if (all && (form.weighted || form.rows > 0)) status = table_create_matrices(table, &table->matrices);
  if (status != DPSBP_OK) {
    table_free(table);
    return status;
  }
  table->written[PART_H] = all + n;
  table->written[PART_D_PLUS] = all + 2 * n;
  table->written[PART_D_MINUS] = all + 2 * n + (form.single ? 0 : n * n);
  return DPSBP_OK;
}

void table_free(Table *table) {
  if (table->matrices != table->given) matrices_destroy(table->matrices);
  matrices_destroy(table->given);
  free(table->written[PART_X]);
  *table = (Table){0};
}

Written *table_written(const Table *table, Entry entry) {
  return &table->written[entry.part][entry_index(table->given, entry)];
}
