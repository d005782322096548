/* The CSV layouts: a row for each node, with or without a header; labelled blocks; a list of entries. */
#include "generator/import/readers.h"

#include "common/text.h"
#include "generator/import/labels.h"

#include <string.h>
#include <strings.h>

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

static bool is_header(const Record *record, Keys keys) {
  const Keys seen = labels_in(record) & keys;
  return (seen & (seen - 1)) != 0;
}

/* Gives each column its part and its place in it, from 0. Columns with other names are passed over. */
static void read_header(const Record *header, Keys keys, Label *columns) {
  int32_t base = 1, next[KEY_COUNT + 1] = {0};
  for (int32_t i = 0; i < header->count; i++) {
    columns[i] = label_read(field(header, i), keys);
    if (columns[i].index == 0) base = 0;
  }
  for (int32_t i = 0; i < header->count; i++) {
    const int32_t position = next[columns[i].key]++;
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
    if (columns[i].key == KEY_COUNT) continue;
    TRY(add_field(&sheets[columns[i].key], record, i, row, columns[i].index));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_nodes(const Record *header, const Record *end, Keys keys, Sheet *sheets) {
  if (header->count > 3 * TABLE_MOST_NODES)
    return FAIL(DPSBP_BAD_INPUT, "line %d: too many columns; give the operator on 2 to %d nodes",
                header->line, TABLE_MOST_NODES);
  Label columns[3 * TABLE_MOST_NODES];
  read_header(header, keys, columns);
  int32_t row = 0;
  for (const Record *record = header + 1; record < end; record++)
    if (is_data(record)) TRY(add_node(record, row++, columns, header->count, sheets));
  return DPSBP_OK;
}

/* ---- Blocks: a label stands above its rows, or in front of them ---- */

static bool is_block(const Record *record, Keys keys) {
  return label_read(field(record, 0), keys).key != KEY_COUNT;
}

static DpsbpStatus read_blocks(const Record *first, const Record *end, Keys keys, Sheet *sheets) {
  Key key = KEY_X;
  for (const Record *record = first; record < end; record++) {
    if (is_block(record, keys))
      key = label_read(field(record, 0), keys).key;
    else if (!is_data(record))
      continue;
    const bool indented = first->count > 1 && *field(record, 0) == '\0';
    TRY(add_row(&sheets[key], record, is_block(record, keys) || indented));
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

static DpsbpStatus read_list(const Record *header, const Record *end, Keys keys, Sheet *sheets) {
  for (Key key = KEY_D_PLUS; key < KEY_INTERIOR; key++) sheets[key].sparse = true;
  for (const Record *record = header + 1; record < end; record++) {
    if (!is_block(record, keys) && !is_data(record)) continue;
    if (!is_block(record, keys) || record->count != 4)
      return FAIL(DPSBP_BAD_INPUT,
                  "line %d: expected a name such as x, h or d_plus, then a row, a column and a value",
                  record->line);
    int32_t row = 0, column = 0;
    TRY(read_index(record, 1, &row));
    TRY(read_index(record, 2, &column));
    TRY(add_field(&sheets[label_read(field(record, 0), keys).key], record, 3, row, column));
  }
  return DPSBP_OK;
}

/* The first line that names something tells the layout. */
static DpsbpStatus read_layout(const Records *records, Sheet *sheets, Table *table) {
  const Record *first = records->records, *const end = first + records->count;
  const Keys keys = labels_in_use(records);
  while (first < end && !is_list(first) && !is_header(first, keys) && !is_block(first, keys)) first++;
  if (first == end) {
    TRY(read_plain(records, sheets));
    return wide_sheet_to_table(sheets, table);
  }
  TRY((is_list(first)           ? read_list
       : is_header(first, keys) ? read_nodes
                                : read_blocks)(first, end, keys, sheets));
  return sheets_to_table(sheets, table);
}

DpsbpStatus csv_read_table(char *text, Table *table) {
  Records records;
  Sheet sheets[KEY_COUNT] = {0};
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
