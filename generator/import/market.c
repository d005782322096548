/* Matrix Market: the one matrix [x h D+ D-] or [x h D], or its parts one after the other. */
#include "generator/import/readers.h"

#include "common/text.h"

#include <string.h>
#include <strings.h>

enum { MOST_FIELDS = 6, LONGEST_SIDE = 2 * TABLE_MOST_NODES + 2 };

typedef struct {
  char *rest;
  int32_t line;
  const char *fields[MOST_FIELDS]; /* of the current line */
  size_t count;                    /* 0 at the end of the text */
} Reader;

typedef struct {
  bool coordinate, mirrored, skew;
  int32_t rows, columns, entries;
} Header;

static bool is_banner(const char *text) { return strncasecmp(text, "%%MatrixMarket", 14) == 0; }

/* Moves to the next line that is neither empty nor a comment. */
static DpsbpStatus advance(Reader *r) {
  r->count = 0;
  for (char *line = NULL; r->count == 0 && (line = take_line(&r->rest));) {
    r->line++;
    line += strspn(line, " \t");
    if (*line == '%' && !is_banner(line)) {
      TRY(check_version_comment(line));
      continue;
    }
    char *state = NULL;
    for (const char *field = strtok_r(line, " \t", &state); field && r->count < MOST_FIELDS;
         field = strtok_r(NULL, " \t", &state))
      r->fields[r->count++] = field;
  }
  return DPSBP_OK;
}

static bool at_matrix_end(const Reader *r) { return r->count == 0 || is_banner(r->fields[0]); }

static bool field_is(const Reader *r, size_t field, const char *word) {
  return strcasecmp(r->fields[field], word) == 0;
}

static DpsbpStatus read_integer(const char *text, const char *what, int32_t least, int32_t most,
                                int32_t *value) {
  int64_t number = 0;
  if (!text_to_integer(text, &number) || number < least || number > most)
    return FAIL(DPSBP_BAD_INPUT, "the %s is \"%.40s\"; give a whole number from %d to %d", what, text, least,
                most);
  *value = (int32_t)number;
  return DPSBP_OK;
}

static DpsbpStatus read_banner(const Reader *r, Header *h) {
  if (r->count != 5 || !is_banner(r->fields[0]) || !field_is(r, 1, "matrix"))
    return FAIL(DPSBP_BAD_INPUT, "expected a line like %%%%MatrixMarket matrix coordinate real general");
  h->coordinate = field_is(r, 2, "coordinate");
  h->skew = field_is(r, 4, "skew-symmetric");
  h->mirrored = h->skew || field_is(r, 4, "symmetric");
  if (!h->coordinate && !field_is(r, 2, "array"))
    return FAIL(DPSBP_BAD_INPUT, "the format is \"%.40s\"; use coordinate or array", r->fields[2]);
  if (!field_is(r, 3, "real") && !field_is(r, 3, "integer"))
    return FAIL(DPSBP_BAD_INPUT, "the field is \"%.40s\"; use real or integer", r->fields[3]);
  if (!h->mirrored && !field_is(r, 4, "general"))
    return FAIL(DPSBP_BAD_INPUT, "the symmetry is \"%.40s\"; use general, symmetric or skew-symmetric",
                r->fields[4]);
  return DPSBP_OK;
}

static DpsbpStatus read_size(const Reader *r, Header *h) {
  if (r->count != (h->coordinate ? 3U : 2U))
    return FAIL(DPSBP_BAD_INPUT, "expected the size, as ROWS COLUMNS%s", h->coordinate ? " ENTRIES" : "");
  TRY(read_integer(r->fields[0], "number of rows", 1, TABLE_MOST_NODES, &h->rows));
  TRY(read_integer(r->fields[1], "number of columns", 1, LONGEST_SIDE, &h->columns));
  if (h->mirrored && h->rows != h->columns)
    return FAIL(DPSBP_BAD_INPUT, "a %d by %d matrix has no symmetry; declare it general", h->rows,
                h->columns);
  if (h->coordinate)
    return read_integer(r->fields[2], "number of entries", 0, h->rows * h->columns, &h->entries);
  h->entries = h->mirrored ? h->rows * (h->rows + (h->skew ? -1 : 1)) / 2 : h->rows * h->columns;
  return DPSBP_OK;
}

/* `cell` is the entry before, since an array runs down its columns, from the diagonal on if it is mirrored.
 */
static DpsbpStatus read_entry(const Reader *r, const Header *h, Cell *cell) {
  if (r->count != (h->coordinate ? 3U : 1U))
    return FAIL(DPSBP_BAD_INPUT, "expected one entry, as %sVALUE", h->coordinate ? "ROW COLUMN " : "");
  cell->text = r->fields[r->count - 1];
  cell->line = r->line;
  if (h->coordinate) {
    TRY(read_integer(r->fields[0], "row", 1, h->rows, &cell->row));
    TRY(read_integer(r->fields[1], "column", 1, h->columns, &cell->column));
    cell->row--;
    cell->column--;
  } else if (++cell->row == h->rows) {
    cell->column++;
    cell->row = h->mirrored ? cell->column + h->skew : 0;
  }
  return DPSBP_OK;
}

/* From a banner to the next one, or to the end. */
static DpsbpStatus read_matrix(Reader *r, Sheet *sheet) {
  Header h = {0};
  TRY(read_banner(r, &h));
  TRY(advance(r));
  TRY(read_size(r, &h));
  *sheet = (Sheet){.rows = h.rows, .columns = h.columns};
  Cell cell = {.row = h.skew ? 0 : -1};
  for (int32_t i = 0; i < h.entries; i++) {
    TRY(advance(r));
    if (at_matrix_end(r))
      return FAIL(DPSBP_BAD_INPUT,
                  "the matrix ends after %d of its %d entries; add the rest, or mend its size", i, h.entries);
    TRY(read_entry(r, &h, &cell));
    TRY(sheet_add(sheet, cell));
    if (h.mirrored && cell.row != cell.column)
      TRY(sheet_add(sheet, (Cell){cell.text, cell.column, cell.row, cell.line, h.skew}));
  }
  TRY(advance(r));
  if (at_matrix_end(r)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "the matrix has more than its %d entries; mend its size", h.entries);
}

static DpsbpStatus read_matrices(Reader *r, Sheet *sheets, size_t most, size_t *count) {
  DpsbpStatus status = advance(r);
  for (*count = 0; status == DPSBP_OK && (*count == 0 || r->count > 0); ++*count)
    status = *count < most ? read_matrix(r, &sheets[*count])
                           : FAIL(DPSBP_BAD_INPUT, "one matrix too many starts here; remove it");
  if (status != DPSBP_OK) error_prefix("line %d: ", r->line);
  return status;
}

DpsbpStatus market_read_sheet(char *text, Sheet *sheet) {
  size_t count = 0;
  return read_matrices(&(Reader){.rest = text}, sheet, 1, &count);
}

DpsbpStatus market_read_table(char *text, Table *table) {
  Sheet sheets[KEY_COUNT] = {0};
  size_t count = 0;
  DpsbpStatus status = read_matrices(&(Reader){.rest = text}, sheets, PART_COUNT, &count);
  if (count == PART_COUNT - 1) sheets[KEY_D] = sheets[KEY_D_PLUS], sheets[KEY_D_PLUS] = (Sheet){0};
  if (status == DPSBP_OK)
    status = count == 1 ? wide_sheet_to_table(sheets, table) : sheets_to_table(sheets, table);
  sheets_free(sheets);
  return status;
}
