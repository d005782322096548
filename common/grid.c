#include "common/grid.h"

#include "common/terminal.h"

#include <stdio.h>
#include <string.h>

enum { MOST_COLUMNS = 256, GAP = 2 };

typedef struct {
  size_t count, width[MOST_COLUMNS];
} Columns;

static Columns measure(const Grid *grid) {
  Columns columns = {0};
  size_t column = 0;
  for (const char *cell = text_string(&grid->cells); *cell;) {
    const size_t length = strcspn(cell, "\t\n"), width = console_width(cell, length);
    if (column < MOST_COLUMNS && width > columns.width[column]) columns.width[column] = width;
    if (column < MOST_COLUMNS && column >= columns.count) columns.count = column + 1;
    column = cell[length] == '\t' ? column + 1 : 0;
    cell += length + (cell[length] ? 1 : 0);
  }
  return columns;
}

/* A block holds at least one column, however narrow the terminal. */
static size_t end_of_block(const Grid *grid, const Columns *columns, size_t first) {
  const size_t room = console_columns(stdout);
  size_t used = 0, end = first;
  for (size_t i = 0; i < grid->keys; i++) used += columns->width[i] + GAP;
  for (; end < columns->count && (end == first || used + columns->width[end] <= room); end++)
    used += columns->width[end] + GAP;
  return end;
}

static void print_block(Text *out, const Grid *grid, const Columns *columns, size_t from, size_t first,
                        size_t end) {
  size_t column = 0, blanks = 0;
  for (const char *cell = text_string(&grid->cells) + from; *cell;) {
    const size_t length = strcspn(cell, "\t\n");
    if (column < grid->keys || (column >= first && column < end)) {
      const size_t spare = columns->width[column] - console_width(cell, length);
      const bool left = column == 0 && grid->labelled;
      if (!left) blanks += spare;
      if (length) text_printf(out, "%*s%.*s", (int)blanks, "", (int)length, cell), blanks = 0;
      blanks += (left ? spare : 0) + GAP;
    }
    column++;
    if (cell[length] != '\t') text_printf(out, "\n"), column = blanks = 0;
    cell += length + (cell[length] ? 1 : 0);
  }
}

void grid_show(Grid *grid, Text *out) {
  const Columns columns = measure(grid);
  print_block(out, grid, &columns, grid->shown, grid->keys, end_of_block(grid, &columns, grid->keys));
  grid->shown = grid->cells.length;
  out->failed |= grid->cells.failed;
}

void grid_end(Grid *grid, Text *out) {
  grid_show(grid, out);
  const Columns columns = measure(grid);
  for (size_t first = end_of_block(grid, &columns, grid->keys), end; first < columns.count; first = end) {
    end = end_of_block(grid, &columns, first);
    text_printf(out, "\n");
    print_block(out, grid, &columns, 0, first, end);
  }
  text_free(&grid->cells);
  grid->shown = 0;
}
