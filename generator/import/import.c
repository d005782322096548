#include "generator/import/import.h"

#include "common/file.h"
#include "generator/import/plan.h"
#include "generator/import/readers.h"

#include <string.h>
#include <strings.h>

static char first_character(const Text *text) { return text->data[strspn(text->data, " \t\n")]; }

static bool is_market(const char *path, const Text *text) {
  return path_ends_with(path, ".mtx") || strncasecmp(text->data, "%%MatrixMarket", 14) == 0 ||
         (first_character(text) == '%' && strstr(text->data, "%%MatrixMarket"));
}

static DpsbpStatus read_text(const char *path, Text *text) {
  TRY(text_read(text, path));
  if (text->length > 0 && first_character(text) != '\0') return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: the file is empty; give an operator as JSON, CSV or Matrix Market", path);
}

static DpsbpStatus at_path(const char *path, DpsbpStatus status) {
  if (status != DPSBP_OK) error_prefix("%s: ", path);
  return status;
}

static DpsbpStatus read_file(const char *path, Text *text, Table *table, Text *source) {
  TRY(read_text(path, text));
  if (source) text_add(source, text->data);
  if (path_ends_with(path, ".json") || first_character(text) == '{')
    return at_path(path, json_read_table(text->data, table));
  return at_path(path, (is_market(path, text) ? market_read_table : csv_read_table)(text->data, table));
}

static DpsbpStatus read_key(const char *folder, Key key, Text *text, Sheet *sheet) {
  const char *name = key_names[key];
  Path market, csv;
  TRY(path_format(&market, "%s/%s.mtx", folder, name));
  TRY(path_format(&csv, "%s/%s.csv", folder, name));
  if (file_exists(market.text) && file_exists(csv.text))
    return FAIL(DPSBP_BAD_INPUT, "%s: the folder has both %s.mtx and %s.csv; keep one", folder, name, name);
  const char *path = file_exists(csv.text) ? csv.text : market.text;
  if (!file_exists(path)) return DPSBP_OK;
  TRY(read_text(path, text));
  return at_path(path, (is_market(path, text) ? market_read_sheet : csv_read_sheet)(text->data, sheet));
}

/* Other files beside a whole D+ and D- may hold anything. */
static DpsbpStatus read_folder(const char *folder, Text *texts, Sheet *sheets, Table *table, Text *source) {
  bool found = false;
  for (Key key = 0; key < KEY_COUNT && !(key == KEY_D && plan_has_whole_pair(sheets)); key++) {
    TRY(read_key(folder, key, &texts[key], &sheets[key]));
    found |= texts[key].length > 0;
  }
  if (!found)
    return FAIL(DPSBP_BAD_INPUT,
                "%s: the folder holds no table; give a file for each part, such as x.mtx or x.csv", folder);
  TRY(at_path(folder, sheets_to_table(sheets, table)));
  const DpsbpStatus status = source ? sheets_print(sheets, source) : DPSBP_OK;
  if (status != DPSBP_OK) table_free(table);
  return status;
}

DpsbpStatus import_table(const char *path, Table *table, Text *source) {
  Text texts[KEY_COUNT] = {0};
  Sheet sheets[KEY_COUNT] = {0};
  const DpsbpStatus status = file_is_folder(path) ? read_folder(path, texts, sheets, table, source)
                                                  : read_file(path, texts, table, source);
  sheets_free(sheets);
  for (Key key = 0; key < KEY_COUNT; key++) text_free(&texts[key]);
  return status;
}
