#include "runtime/data/sheet.h"

#include "common/fields.h"
#include "runtime/data/cell.h"
#include "runtime/data/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_LINES = 4 };

typedef struct {
  size_t fields, filled; /* all, and up to the last that is not empty */
  size_t kinds[CELL_NUMBER + 1];
  bool point, comma; /* as a decimal mark */
} Census;

typedef struct {
  DataSheet *sheet;
  char separator;
  int32_t line, title;         /* the present one, and above[0] unless that is a comment */
  size_t filled;               /* of the first row */
  int32_t point, comma, prose; /* the first line with each, from the first row on */
  char *above[HEADER_LINES];   /* the lines before the first row, the nearest first */
  Text scratch;
} Reader;

/* Tabs keep empty cells apart, unless spaces show that they only align the columns. */
static char settle_separator(char *line, char separator) {
  if (separator == '\t' && strchr(line, ' ')) separator = ' ';
  for (char *tab = line; separator == ' ' && (tab = strchr(tab, '\t'));) *tab = ' ';
  return separator;
}

/* Keeps the first `room` cells. */
static Census split(char *line, char separator, double *cells, size_t room) {
  Census census = {0};
  for (separator = settle_separator(line, separator); line;) {
    const DataCell cell = data_cell(fields_take(&line, separator));
    if (separator == ' ' && cell.kind == CELL_EMPTY && !line) break;
    if (census.fields < room) cells[census.fields] = cell.value;
    census.fields++, census.kinds[cell.kind]++;
    if (cell.kind != CELL_EMPTY) census.filled = census.fields;
    census.point |= cell.mark == '.', census.comma |= cell.mark == ',';
  }
  return census;
}

/* The first row shows the separator. Titles may hold a number or two, and rows a column of words. */
static bool is_first_row(Reader *reader, const char *line, Census *census) {
  for (int strict = 1; strict >= 0; strict--)
    for (const char *separator = ";\t|, "; *separator; separator++) {
      if (!strchr(line, *separator)) continue;
      text_clear(&reader->scratch);
      text_add(&reader->scratch, line);
      if (reader->scratch.failed) return false;
      *census = split(reader->scratch.data, *separator, NULL, 0);
      const size_t numbers = census->kinds[CELL_NUMBER], words = census->kinds[CELL_WORD];
      reader->separator = *separator;
      if (strict ? numbers > 0 && words == 0 && numbers + census->kinds[CELL_GAP] > 1
                 : numbers > 1 && numbers >= words + (*separator == ' '))
        return true;
    }
  return false;
}

static DpsbpStatus begin_rows(Reader *reader, Census first, const char *rest) {
  DataSheet *sheet = reader->sheet;
  const size_t length = rest ? strlen(rest) : 0;
  size_t rows = 2;
  for (; rest && (rest = strchr(rest, '\n')); rest++) rows++;
  if (first.filled > 1 && rows > length / first.filled + 2) rows = length / first.filled + 2;
  sheet->columns = first.fields, reader->filled = first.filled;
  rows++; /* a line is split before it is known to be a row */
  TRY(data_check_room((double)rows * (double)(first.fields + 1) * sizeof(double),
                      "keep only what the case needs"));
  sheet->cells = malloc(rows * first.fields * sizeof *sheet->cells);
  sheet->lines = malloc(rows * sizeof *sheet->lines);
  return sheet->cells && sheet->lines ? DPSBP_OK : OUT_OF_MEMORY();
}

/* Words may follow the last row, but not stand among the rows. */
static DpsbpStatus add_row(Reader *reader, char *line) {
  DataSheet *sheet = reader->sheet;
  double *cells = sheet->cells + sheet->rows * sheet->columns;
  const bool like_a_number = strchr("0123456789+.", line[strspn(line, " \t\"")]) != NULL;
  const Census census = split(line, reader->separator, cells, sheet->columns);
  if (census.filled == 0) return DPSBP_OK;
  if (!like_a_number && census.kinds[CELL_NUMBER] < census.kinds[CELL_WORD] && isinf(cells[0]) &&
      census.kinds[CELL_NUMBER] < 2) {
    if (!reader->prose) reader->prose = reader->line;
    return DPSBP_OK;
  }
  if (reader->prose)
    return FAIL(DPSBP_BAD_INPUT,
                "line %d: words stand among the rows of numbers; remove them, or put # in front",
                reader->prose);
  if (census.filled > sheet->columns || census.fields < reader->filled)
    return FAIL(
        DPSBP_BAD_INPUT,
        "line %d has %zu fields, but line %d has %zu; give all rows the same columns and separator, use "
        "semicolons with decimal commas, and put # in front of other lines",
        reader->line, census.filled, sheet->lines[0], reader->filled);
  if (census.point && !reader->point) reader->point = reader->line;
  if (census.comma && !reader->comma) reader->comma = reader->line;
  if (reader->point && reader->comma)
    return FAIL(DPSBP_BAD_INPUT,
                "line %d has a point in a number and line %d a comma; use one decimal mark, and no thousands "
                "separator",
                reader->point, reader->comma);
  for (size_t k = census.fields; k < sheet->columns; k++) cells[k] = NAN;
  sheet->lines[sheet->rows++] = reader->line;
  return DPSBP_OK;
}

static bool is_comment(const char *text) {
  return fields_is_comment(text) || *text == '!' || (text[0] == '/' && text[1] == '/');
}

static void cut_comment(char *line) {
  for (char *at = line; (at = strpbrk(at, "#%!/")); at++)
    if (is_comment(at) && (at == line || at[-1] == ' ' || at[-1] == '\t') &&
        (*at != '%' || at == line + strspn(line, " \t"))) {
      while (at > line && at[-1] == ' ') at--;
      *at = '\0';
      return;
    }
}

/* A first row with a slip in it must not pass for a title. */
static DpsbpStatus check_line_above(Reader *reader, size_t fields) {
  if (reader->title != reader->line - 1 || !reader->title) return DPSBP_OK;
  text_clear(&reader->scratch);
  text_add(&reader->scratch, reader->above[0]);
  TRY(text_status(&reader->scratch));
  double first = NAN;
  if (split(reader->scratch.data, reader->separator, &first, 1).fields != fields || !isfinite(first))
    return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "line %d starts like a row, but is not all numbers; mend it, or put # in front", reader->title);
}

static DpsbpStatus read_line(Reader *reader, char *line, const char *rest) {
  if (!reader->sheet->cells) {
    char *start = line + strspn(line, " \t");
    const bool remark = is_comment(start);
    Census census;
    if (!remark) cut_comment(line);
    if (remark || !is_first_row(reader, line, &census)) {
      if (!start[strspn(start, " \t,;|#-=")]) return DPSBP_OK;
      memmove(reader->above + 1, reader->above, sizeof reader->above - sizeof *reader->above);
      reader->above[0] = remark ? start + strspn(start, "#%!/ ") : line;
      reader->title = remark ? 0 : reader->line;
      return text_status(&reader->scratch);
    }
    TRY(check_line_above(reader, census.fields));
    TRY(begin_rows(reader, census, rest));
  }
  cut_comment(line);
  return add_row(reader, line);
}

/* How much a line looks like the header: 0 unless it has a label for each column, and more if one names an
 * axis. Between spaces, a unit in brackets is no label of its own. */
static int take_labels(const Reader *reader, char *line, const char **labels) {
  char separator = reader->separator;
  if (separator == ' ' || !strchr(line, separator))
    separator = (char)(strchr(line, '\t') ? '\t' : strchr(line, ',') ? ',' : ' ');
  size_t count = 0;
  int score = 1;
  for (size_t k = 0; k < reader->sheet->columns; k++) labels[k] = "";
  while (line) {
    const char *label = fields_take(&line, separator);
    if (separator == ' ' && (!*label || *label == '(' || *label == '[')) continue;
    if (count >= reader->sheet->columns && *label) return 0;
    if (count < reader->sheet->columns) labels[count++] = label;
    if (data_axis_kind(label) >= 0) score = 3;
  }
  return count >= reader->filled && *labels[reader->filled - 1] ? score : 0;
}

static DpsbpStatus find_header(const Reader *reader) {
  int best = 0;
  for (size_t k = 0; k < HEADER_LINES && reader->above[k]; k++) {
    const char **labels = calloc(reader->sheet->columns, sizeof *labels);
    if (!labels) return OUT_OF_MEMORY();
    const int score = take_labels(reader, reader->above[k], labels);
    free((void *)(score > best ? reader->sheet->labels : labels));
    if (score > best) reader->sheet->labels = labels, best = score;
  }
  return DPSBP_OK;
}

/* Margins and trailing separators leave columns with neither a label nor a cell. */
static DpsbpStatus drop_empty_columns(DataSheet *sheet) {
  bool *used = calloc(sheet->columns, sizeof *used);
  if (!used) return OUT_OF_MEMORY();
  const size_t columns = sheet->columns;
  for (size_t k = 0; sheet->labels && k < columns; k++) used[k] = *sheet->labels[k] != '\0';
  for (size_t row = 0; row < sheet->rows; row++)
    for (size_t k = 0; k < columns; k++) used[k] |= !isnan(data_sheet_cell(sheet, row, k));
  double *to = sheet->cells;
  for (size_t row = 0; row < sheet->rows; row++)
    for (size_t k = 0; k < columns; k++)
      if (used[k]) *to++ = data_sheet_cell(sheet, row, k);
  sheet->columns = 0;
  for (size_t k = 0; k < columns; k++) {
    if (used[k] && sheet->labels) sheet->labels[sheet->columns] = sheet->labels[k];
    sheet->columns += used[k];
  }
  free(used);
  return DPSBP_OK;
}

DpsbpStatus data_sheet_read(DataSheet *sheet, char *text) {
  Reader reader = {.sheet = sheet};
  DpsbpStatus status = DPSBP_OK;
  for (char *line = text, *rest = NULL; line && status == DPSBP_OK; line = rest) {
    rest = strchr(line, '\n');
    if (rest) *rest++ = '\0';
    reader.line++;
    status = read_line(&reader, line, rest);
  }
  text_free(&reader.scratch);
  TRY(status);
  if (sheet->rows == 0)
    return FAIL(DPSBP_BAD_INPUT,
                "no line holds two numbers; give a row for each point, with its coordinates and "
                "then its value, and write times as numbers");
  TRY(find_header(&reader));
  return drop_empty_columns(sheet);
}

void data_sheet_free(DataSheet *sheet) {
  free(sheet->cells), free(sheet->lines), free((void *)sheet->labels);
}
