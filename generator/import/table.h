/* Somebody's table of an operator: the numbers, and how they were written. Nothing is verified here. */
#ifndef GENERATOR_IMPORT_TABLE_H
#define GENERATOR_IMPORT_TABLE_H

#include "generator/import/numeral.h"
#include "generator/operator/matrices.h"

/* Of the JSON, CSV and Matrix Market layouts. A file that states no version has version 1. */
enum { TABLE_VERSION = 1 };

enum { TABLE_MOST_NODES = 1025 };

typedef enum { PART_X, PART_H, PART_D_PLUS, PART_D_MINUS, PART_COUNT } Part;

/* "x", "h", "d_plus" and "d_minus" */
extern const char *const part_names[PART_COUNT];

bool part_is_matrix(Part part);
size_t part_size(const Matrices *matrices, Part part);
mpq_t *part_entries(const Matrices *matrices, Part part);

typedef struct {
  Part part;
  int32_t row, column; /* from 0; x and h have rows alone */
} Entry;

/* Its place in part_entries(), and what stands there. */
size_t entry_index(const Matrices *matrices, Entry entry);
mpq_ptr entry_value(const Matrices *matrices, Entry entry);

typedef struct {
  char text[48];
} EntryName;

/* "h(3)" or "d_plus(2, 4)", counted from 1. */
EntryName entry_name(Entry entry);

typedef struct {
  Matrices *matrices;           /* exactly as written */
  Written *written[PART_COUNT]; /* beside part_entries() */
} Table;

/* On failure there is nothing to free. */
DpsbpStatus table_create(int32_t nodes, Table *table);
void table_free(Table *table);

Written *table_written(const Table *table, Entry entry);

#endif
