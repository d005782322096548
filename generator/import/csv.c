/* The CSV layouts: a row for each node, with or without a header; labelled blocks; a list of entries. */
#include "generator/import/readers.h"

#include "common/text.h"
#include "generator/import/records.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Such as "h", "D+" or "d_minus_3". */
typedef struct {
  Part part;     /* PART_COUNT if the text is no label */
  int32_t index; /* -1 if there is none */
} Label;

static const struct {
  const char *spelling;
  Part part;
} spellings[] = {
    {"x", PART_X},          {"nodes", PART_X},        {"h", PART_H},        {"weights", PART_H},
    {"dplus", PART_D_PLUS}, {"d-plus", PART_D_PLUS},  {"dp", PART_D_PLUS},  {"d+", PART_D_PLUS},
    {"d₊", PART_D_PLUS},    {"dminus", PART_D_MINUS}, {"dm", PART_D_MINUS}, {"d-minus", PART_D_MINUS},
    {"d-", PART_D_MINUS},   {"d₋", PART_D_MINUS},     {"d−", PART_D_MINUS}};

static Label read_label(const char *text) {
  char word[24];
  size_t length = 0;
  for (; *text != '\0' && length + 1 < sizeof word; text++)
    if (!strchr(" _.:=()[]", *text)) word[length++] = *text;
  word[length] = '\0';
  for (size_t i = 0; i < COUNT(spellings); i++) {
    const size_t stem = strlen(spellings[i].spelling);
    if (strncasecmp(word, spellings[i].spelling, stem) != 0) continue;
    const char *tail = word + stem + (word[stem] == '-');
    const size_t digits = strspn(tail, "0123456789");
    if (tail[digits] != '\0' || digits > (part_is_matrix(spellings[i].part) ? 6U : 0U)) continue;
    return (Label){spellings[i].part, digits > 0 ? (int32_t)strtol(tail, NULL, 10) : -1};
  }
  return (Label){PART_COUNT, -1};
}

static const char *field(const Record *record, int32_t column) {
  return column < record->count ? record->fields[column].text : "";
}

/* Titles, headers and footnotes are not data, even with a number or two in them. */
static bool is_data(const Record *record) {
  int32_t numbers = 0, words = 0;
  for (int32_t i = 0; i < record->count; i++) {
    if (numeral_is_one(field(record, i)))
      numbers++;
    else
      words += *field(record, i) != '\0';
  }
  return numbers > words || numbers >= 3;
}

/* An empty field is a zero, as in a spreadsheet. */
static DpsbpStatus add_field(Sheet *sheet, const Record *record, int32_t from, int32_t row, int32_t column) {
  const char *text = field(record, from);
  return sheet_add(sheet, (Cell){*text != '\0' ? text : "0", row, column, record->line, false});
}

static DpsbpStatus add_row(Sheet *sheet, const Record *record, int32_t from) {
  const int32_t row = sheet->rows;
  for (int32_t i = from; i < record->count; i++) TRY(add_field(sheet, record, i, row, i - from));
  return DPSBP_OK;
}

static DpsbpStatus read_plain(const Records *records, Sheet *sheet) {
  for (size_t i = 0; i < records->count; i++)
    if (is_data(&records->records[i])) TRY(add_row(sheet, &records->records[i], 0));
  if (sheet->count > 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "there is no row of numbers; give an operator as JSON, CSV or Matrix Market");
}

/* ---- A row for each node, under a header that names the columns ---- */

static bool is_header(const Record *record) {
  bool seen[PART_COUNT + 1] = {false};
  for (int32_t i = 0; i < record->count; i++) seen[read_label(field(record, i)).part] = true;
  return seen[PART_X] + seen[PART_H] + seen[PART_D_PLUS] + seen[PART_D_MINUS] >= 2;
}

/* Gives each column its part and its place in it, from 0. Columns with other names are passed over. */
static void read_header(const Record *header, Label *columns) {
  int32_t base = 1, next[PART_COUNT + 1] = {0};
  for (int32_t i = 0; i < header->count; i++) {
    columns[i] = read_label(field(header, i));
    if (columns[i].index == 0) base = 0;
  }
  for (int32_t i = 0; i < header->count; i++) {
    const int32_t position = next[columns[i].part]++;
    columns[i].index = columns[i].index < 0 ? position : columns[i].index - base;
  }
}

static DpsbpStatus add_node(const Record *record, int32_t row, const Label *columns, int32_t count,
                            Sheet *sheets) {
  if (record->count > count)
    return FAIL(
        DPSBP_BAD_INPUT,
        "line %d has %d fields, but the header has %d; name every column, and separate decimal commas "
        "with semicolons",
        record->line, record->count, count);
  if (row == TABLE_MOST_NODES)
    return FAIL(DPSBP_BAD_INPUT, "line %d: too many rows; give the operator on 2 to %d nodes", record->line,
                row);
  for (int32_t i = 0; i < count; i++) {
    if (columns[i].part == PART_COUNT) continue;
    TRY(add_field(&sheets[columns[i].part], record, i, row, columns[i].index));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_nodes(const Record *header, const Record *end, Sheet *sheets) {
  if (header->count > 3 * TABLE_MOST_NODES)
    return FAIL(DPSBP_BAD_INPUT, "line %d: too many columns; give the operator on 2 to %d nodes",
                header->line, TABLE_MOST_NODES);
  Label columns[3 * TABLE_MOST_NODES];
  read_header(header, columns);
  int32_t row = 0;
  for (const Record *record = header + 1; record < end; record++)
    if (is_data(record)) TRY(add_node(record, row++, columns, header->count, sheets));
  return DPSBP_OK;
}

/* ---- Blocks: a label stands above its rows, or in front of them ---- */

static bool is_block(const Record *record) { return read_label(field(record, 0)).part != PART_COUNT; }

static DpsbpStatus read_blocks(const Record *first, const Record *end, Sheet *sheets) {
  Part part = PART_X;
  for (const Record *record = first; record < end; record++) {
    if (is_block(record))
      part = read_label(field(record, 0)).part;
    else if (!is_data(record))
      continue;
    const bool indented = first->count > 1 && *field(record, 0) == '\0';
    TRY(add_row(&sheets[part], record, is_block(record) || indented));
  }
  return DPSBP_OK;
}

/* ---- A list of entries: matrix, row, column, value ---- */

static bool is_list(const Record *record) {
  return record->count == 4 && strcasecmp(field(record, 1), "row") == 0 &&
         strcasecmp(field(record, 3), "value") == 0;
}

static DpsbpStatus read_index(const Record *record, int32_t column, int32_t *index) {
  const char *text = field(record, column);
  int64_t number = 1;
  if (*text != '\0' && (!text_to_integer(text, &number) || number < 1 || number > TABLE_MOST_NODES))
    return FAIL(DPSBP_BAD_INPUT, "line %d: \"%.40s\" is no row or column; count them from 1 to at most %d",
                record->line, text, TABLE_MOST_NODES);
  *index = (int32_t)number - 1;
  return DPSBP_OK;
}

static DpsbpStatus read_list(const Record *header, const Record *end, Sheet *sheets) {
  sheets[PART_D_PLUS].sparse = sheets[PART_D_MINUS].sparse = true;
  for (const Record *record = header + 1; record < end; record++) {
    if (!is_block(record) && !is_data(record)) continue;
    if (!is_block(record) || record->count != 4)
      return FAIL(DPSBP_BAD_INPUT,
                  "line %d: expected x, h, d_plus or d_minus, then a row, a column and a value",
                  record->line);
    int32_t row = 0, column = 0;
    TRY(read_index(record, 1, &row));
    TRY(read_index(record, 2, &column));
    TRY(add_field(&sheets[read_label(field(record, 0)).part], record, 3, row, column));
  }
  return DPSBP_OK;
}

/* The first line that names something tells the layout. */
static DpsbpStatus read_layout(const Records *records, Sheet *sheets, Table *table) {
  const Record *first = records->records, *const end = first + records->count;
  while (first < end && !is_list(first) && !is_header(first) && !is_block(first)) first++;
  if (first == end) {
    TRY(read_plain(records, sheets));
    return wide_sheet_to_table(sheets, table);
  }
  TRY((is_list(first) ? read_list : is_header(first) ? read_nodes : read_blocks)(first, end, sheets));
  return sheets_to_table(sheets, table);
}

DpsbpStatus csv_read_table(char *text, Table *table) {
  Records records;
  Sheet sheets[PART_COUNT] = {0};
  DpsbpStatus status = records_split(text, &records);
  if (status == DPSBP_OK) status = read_layout(&records, sheets, table);
  sheets_free(sheets);
  records_free(&records);
  return status;
}

DpsbpStatus csv_read_sheet(char *text, Sheet *sheet) {
  Records records;
  DpsbpStatus status = records_split(text, &records);
  if (status == DPSBP_OK) status = read_plain(&records, sheet);
  records_free(&records);
  return status;
}
