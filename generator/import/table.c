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

EntryName entry_name(Entry entry) {
  EntryName name;
  if (part_is_matrix(entry.part))
    snprintf(name.text, sizeof name.text, "%s(%d, %d)", part_names[entry.part], entry.row + 1,
             entry.column + 1);
  else
    snprintf(name.text, sizeof name.text, "%s(%d)", part_names[entry.part], entry.row + 1);
  return name;
}

DpsbpStatus table_create(int32_t nodes, Table *table) {
  *table = (Table){0};
  TRY(matrices_create(nodes, &table->matrices));
  for (Part part = 0; part < PART_COUNT; part++) {
    table->written[part] = calloc(part_size(table->matrices, part), sizeof(Written));
    if (!table->written[part]) {
      table_free(table);
      return OUT_OF_MEMORY();
    }
  }
  return DPSBP_OK;
}

void table_free(Table *table) {
  matrices_destroy(table->matrices);
  for (Part part = 0; part < PART_COUNT; part++) free(table->written[part]);
  *table = (Table){0};
}

Written *table_written(const Table *table, Entry entry) {
  return &table->written[entry.part][entry_index(table->matrices, entry)];
}
