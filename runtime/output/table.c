#include "runtime/output/table.h"

#include "runtime/output/console.h"

void table_add(Table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&table->cells, format, arguments);
  va_end(arguments);
}

static void print(void (*lay_out)(Grid *, Text *), Table *table) {
  Text lines = {0};
  lay_out(table, &lines);
  console_print("%s", text_string(&lines));
  fflush(stdout);
  text_free(&lines);
}

void table_show(Table *table) { print(grid_show, table); }

void table_end(Table *table) { print(grid_end, table); }
