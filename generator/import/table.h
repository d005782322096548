/* Somebody's table of an operator: the numbers, and how they were written. Nothing is verified here. */
#ifndef GENERATOR_IMPORT_TABLE_H
#define GENERATOR_IMPORT_TABLE_H

#include "generator/import/numeral.h"
#include "generator/operator/matrices.h"

/* Of the JSON, CSV and Matrix Market layouts. Version 1 has D+ and D- whole, and is what export writes. */
enum { TABLE_FIRST_VERSION = 1, TABLE_VERSION = 2 };

enum { TABLE_MOST_NODES = 1025, TABLE_FEWEST_DIGITS = 2, TABLE_MOST_DIGITS = 200 };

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

/* Its counterpart at the other end: that of D+ lies in D-. */
Entry entry_image(const Matrices *matrices, Entry entry);

typedef struct {
  char text[48];
} EntryName;

/* How a table gives its operator. All zeros mean D+ and D-, whole. */
typedef struct {
  bool single;    /* one matrix is both D+ and D-, and the two share their entries */
  bool weighted;  /* the matrices are Q = H D */
  bool skew;      /* they are Q = H D - B/2 */
  bool plus_only; /* Q- follows from Q+ */

  /* A closure gives so much of the left end, at unit interior spacing; `rows` is 0 for a whole table. */
  int32_t nodes, rows, columns;
  bool has_stencil; /* of D+, in the row after those */
} Form;

typedef struct {
  Form form;
  Matrices *given;              /* exactly as written, and zero elsewhere */
  Written *written[PART_COUNT]; /* beside its part_entries() */
  Matrices *matrices;           /* the operator that follows; the same object if all of it is given */
  int32_t digits;               /* to be trusted, if the file says so; or 0 */
} Table;

/* On failure there is nothing to free. */
DpsbpStatus table_create(int32_t nodes, Form form, Table *table);
void table_free(Table *table);

/* Zeros, with the table's size and sharing. */
DpsbpStatus table_create_matrices(const Table *table, Matrices **matrices);

Written *table_written(const Table *table, Entry entry);

/* Whether the entry stands in the file, and does not follow from others. */
bool form_gives(Form form, Entry entry);

/* As the file has it: one of part_names, or "d", "q", "q_plus" or "q_minus". */
const char *form_part_name(Form form, Part part);

/* "h(3)" or "d_plus(2, 4)", counted from 1. */
EntryName entry_name(Form form, Entry entry);

#endif
