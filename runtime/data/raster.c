/* ESRI ASCII grids: a header of keys and numbers, and then the cells, row after row from the north. */
#include "runtime/data/cell.h"
#include "runtime/data/readers.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { COUNTS, CORNERS = 2, CENTRES = 4, SIZES = 6, CELL_SIZE = 8, NO_DATA, KEYS };

static const char *const keys[KEYS] = {"ncols",     "nrows", "xllcorner", "yllcorner", "xllcenter",
                                       "yllcenter", "dx",    "dy",        "cellsize",  "nodata_value"};
static const char BLANKS[] = " \t\n\x1a";

typedef struct {
  char *rest;
  int32_t line, next_line; /* of the last word, and of the rest */
} Scanner;

/* Empty at the end. */
static const char *take_word(Scanner *scanner) {
  char *at = scanner->rest;
  for (const char *end = at + strspn(at, BLANKS); at < end; at++) scanner->next_line += *at == '\n';
  if (*at) scanner->line = scanner->next_line;
  char *end = at + strcspn(at, BLANKS);
  scanner->next_line += *end == '\n';
  scanner->rest = end + (*end != '\0');
  *end = '\0';
  return at;
}

static size_t key_at(const char *text) {
  text += strspn(text, BLANKS);
  const size_t length = strcspn(text, BLANKS);
  size_t key = 0;
  while (key < KEYS && (strlen(keys[key]) != length || strncasecmp(text, keys[key], length) != 0)) key++;
  return key;
}

bool raster_is_one(const char *text) { return key_at(text) < SIZES; }

static DpsbpStatus read_header(Scanner *scanner, double *header) {
  for (size_t key = 0; key < KEYS; key++) header[key] = key == NO_DATA ? -9999 : NAN;
  for (size_t key = 0; (key = key_at(scanner->rest)) < KEYS;) {
    take_word(scanner);
    header[key] = data_cell(take_word(scanner)).value;
    const bool positive = key < CORNERS || (key >= SIZES && key != NO_DATA);
    if (isinf(header[key]) || (positive && !(header[key] > 0)) ||
        (key < CORNERS && header[key] != floor(header[key])))
      return FAIL(DPSBP_BAD_INPUT, "line %d: %s is wrong; give a %snumber", scanner->line, keys[key],
                  key < CORNERS ? "positive whole "
                  : positive    ? "positive "
                                : "");
  }
  for (size_t d = 0; d < 2; d++) {
    if (isnan(header[SIZES + d])) header[SIZES + d] = header[CELL_SIZE];
    if (isnan(header[CENTRES + d])) header[CENTRES + d] = header[CORNERS + d] + header[SIZES + d] / 2;
    const size_t lacking = isnan(header[COUNTS + d]) ? d : isnan(header[SIZES + d]) ? CELL_SIZE : CORNERS + d;
    if (isnan(header[COUNTS + d] + header[CENTRES + d] + header[SIZES + d]))
      return FAIL(DPSBP_BAD_INPUT, "line %d: the header ends without %s; add it", scanner->line,
                  keys[lacking]);
  }
  return DPSBP_OK;
}

/* Single precision's least number is a common mark, and is written to any number of digits. */
static bool is_no_data(double value, double mark) {
  return value == mark || (fabs(mark) > 1e30 && fabs(value - mark) < 1e-5 * fabs(mark));
}

static DpsbpStatus read_cells(Scanner *scanner, double no_data, DataTable *table) {
  for (size_t k = 0; k < table->count; k++) {
    const DataCell cell = data_cell(take_word(scanner));
    if (cell.kind == CELL_EMPTY)
      return FAIL(DPSBP_BAD_INPUT,
                  "line %d: the file ends after %zu of %zu cells; copy it again, or mend ncols and nrows",
                  scanner->line, k, table->count);
    if (cell.kind == CELL_WORD)
      return FAIL(DPSBP_BAD_INPUT,
                  "line %d: a cell holds no finite number; write it like -0.25, between spaces",
                  scanner->line);
    table->values[k] = is_no_data(cell.value, no_data) ? NAN : cell.value, table->lines[k] = scanner->line;
  }
  if (!*take_word(scanner)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "line %d: there are more than %zu cells; mend ncols and nrows", scanner->line,
              table->count);
}

DpsbpStatus raster_read(char *text, const DataChoice *choice, DataTable *table) {
  if (pick_is_made(&choice->value) || choice->dimensions)
    return FAIL(DPSBP_BAD_INPUT, "an ESRI grid has one value, of x and y; pick no column and no coordinates");
  Scanner scanner = {.line = 1, .next_line = 1};
  scanner.rest = text;
  double header[KEYS];
  TRY(read_header(&scanner, header));
  if (header[COUNTS] * header[COUNTS + 1] > (double)strlen(scanner.rest))
    return FAIL(DPSBP_BAD_INPUT,
                "the file is too short for %.6g by %.6g cells; copy it again, or mend ncols and nrows",
                header[COUNTS], header[COUNTS + 1]);
  TRY(data_table_allocate(table, 2, (size_t[]){(size_t)header[COUNTS], (size_t)header[COUNTS + 1]}, true));
  for (int32_t d = 0; d < 2; d++) {
    LookupAxis *axis = &table->lookup.axes[d];
    for (ptrdiff_t i = 0; i < axis->count; i++)
      axis->at[d ? axis->count - 1 - i : i] = header[CENTRES + d] + (double)i * header[SIZES + d];
    axis->margin = header[SIZES + d] / 2;
  }
  TRY(read_cells(&scanner, header[NO_DATA], table));
  return data_table_finish(table, choice);
}
