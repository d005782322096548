#include "runtime/output/table.h"

#include "runtime/output/console.h"

#include <stdio.h>
#include <string.h>

enum { MOST_COLUMNS = 256, GAP = 2 };

typedef struct {
  size_t count, width[MOST_COLUMNS];
} Columns;

void table_add(Table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&table->cells, format, arguments);
  va_end(arguments);
}

static Columns measure(const Table *table) {
  Columns columns = {0};
  size_t column = 0;
  for (const char *cell = text_string(&table->cells); *cell;) {
    const size_t length = strcspn(cell, "\t\n"), width = console_width(cell, length);
    if (column < MOST_COLUMNS && width > columns.width[column]) columns.width[column] = width;
    if (column < MOST_COLUMNS && column >= columns.count) columns.count = column + 1;
    column = cell[length] == '\t' ? column + 1 : 0;
    cell += length + (cell[length] ? 1 : 0);
  }
  return columns;
}

/* A block holds at least one column, however narrow the terminal. */
static size_t end_of_block(const Table *table, const Columns *columns, size_t first) {
  const size_t room = console_columns(stdout);
  size_t used = 0, end = first;
  for (size_t i = 0; i < table->keys; i++) used += columns->width[i] + GAP;
  for (; end < columns->count && (end == first || used + columns->width[end] <= room); end++)
    used += columns->width[end] + GAP;
  return end;
}

static void print_block(const Table *table, const Columns *columns, size_t from, size_t first, size_t end) {
  size_t column = 0, blanks = 0;
  for (const char *cell = text_string(&table->cells) + from; *cell;) {
    const size_t length = strcspn(cell, "\t\n");
    if (column < table->keys || (column >= first && column < end)) {
      const size_t spare = columns->width[column] - console_width(cell, length);
      const bool left = column == 0 && table->labelled;
      if (!left) blanks += spare;
      if (length) console_print("%*s%.*s", (int)blanks, "", (int)length, cell), blanks = 0;
      blanks += (left ? spare : 0) + GAP;
    }
    column++;
    if (cell[length] != '\t') console_print("\n"), column = blanks = 0;
    cell += length + (cell[length] ? 1 : 0);
  }
}

void table_show(Table *table) {
  const Columns columns = measure(table);
  print_block(table, &columns, table->shown, table->keys, end_of_block(table, &columns, table->keys));
  table->shown = table->cells.length;
  fflush(stdout);
}

void table_end(Table *table) {
  table_show(table);
  const Columns columns = measure(table);
  for (size_t first = end_of_block(table, &columns, table->keys), end; first < columns.count; first = end) {
    end = end_of_block(table, &columns, first);
    console_print("\n");
    print_block(table, &columns, 0, first, end);
  }
  text_free(&table->cells);
  table->shown = 0;
}
