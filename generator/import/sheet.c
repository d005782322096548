#include "generator/import/sheet.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const key_names[KEY_COUNT] = {"x", "h",      "d_plus",  "d_minus", "d",
                                          "q", "q_plus", "q_minus", "interior"};

DpsbpStatus sheet_add(Sheet *sheet, Cell cell) {
  if (sheet->count == sheet->capacity) {
    const size_t capacity = 2 * sheet->capacity + 64;
    Cell *cells = realloc(sheet->cells, capacity * sizeof *cells);
    if (!cells) return OUT_OF_MEMORY();
    sheet->cells = cells;
    sheet->capacity = capacity;
  }
  sheet->cells[sheet->count++] = cell;
  if (cell.row >= sheet->rows) sheet->rows = cell.row + 1;
  if (cell.column >= sheet->columns) sheet->columns = cell.column + 1;
  return DPSBP_OK;
}

void sheet_free(Sheet *sheet) {
  free(sheet->cells);
  *sheet = (Sheet){0};
}

void sheets_free(Sheet sheets[KEY_COUNT]) {
  for (Key key = 0; key < KEY_COUNT; key++) sheet_free(&sheets[key]);
}

int32_t sheet_length(const Sheet *sheet) {
  return sheet->rows > sheet->columns ? sheet->rows : sheet->columns;
}

static DpsbpStatus print_sheet(const Sheet *sheet, Text *text) {
  const size_t columns = (size_t)sheet->columns, count = (size_t)sheet->rows * columns;
  const Cell **cells = calloc(count, sizeof(const Cell *));
  if (!cells) return OUT_OF_MEMORY();
  for (const Cell *cell = sheet->cells; cell < sheet->cells + sheet->count; cell++)
    cells[(size_t)cell->row * columns + (size_t)cell->column] = cell;
  for (size_t i = 0; i < count; i++) {
    text_add(text, i == 0 ? "[[\"" : i % columns == 0 ? "\"],\n[\"" : "\",\"");
    numeral_print(text, cells[i] ? cells[i]->text : "0", cells[i] && cells[i]->negated);
  }
  text_add(text, "\"]]");
  free((void *)cells);
  return DPSBP_OK;
}

DpsbpStatus sheets_print(const Sheet sheets[KEY_COUNT], Text *text) {
  text_printf(text, "{\"format_version\": %d", TABLE_VERSION);
  for (Key key = 0; key < KEY_COUNT; key++) {
    if (sheets[key].rows == 0 || sheets[key].columns == 0) continue;
    text_printf(text, ",\n\"%s\": ", key_names[key]);
    TRY(print_sheet(&sheets[key], text));
  }
  text_add(text, "}\n");
  return text_status(text);
}

DpsbpStatus check_version(const char *version) {
  double number = 0;
  if (!text_to_number(version, &number) || number < 1)
    return FAIL(DPSBP_BAD_INPUT, "\"%.40s\" is not a format version; write %d, or leave it out", version,
                TABLE_VERSION);
  if (number > TABLE_VERSION)
    return FAIL(DPSBP_BAD_INPUT,
                "the file has format version %.40s, and this program reads up to %d; update dpsbp", version,
                TABLE_VERSION);
  return DPSBP_OK;
}

DpsbpStatus check_version_comment(const char *comment) {
  const char *phrase = strstr(comment, "format version ");
  char version[16];
  if (!phrase || sscanf(phrase, "format version %15[0-9]", version) != 1) return DPSBP_OK;
  return check_version(version);
}

char *take_line(char **rest) {
  char *line = *rest;
  if (*line == '\0') return NULL;
  *rest += strcspn(line, "\n");
  if (**rest != '\0') *(*rest)++ = '\0';
  return line;
}
