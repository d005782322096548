#include "generator/import/import.h"

#include "common/file.h"
#include "generator/import/readers.h"

#include <string.h>

static char first_character(const Text *text) { return text->data[strspn(text->data, " \t\n")]; }

static bool is_market(const char *path, const Text *text) {
  return path_ends_with(path, ".mtx") ||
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

static DpsbpStatus read_file(const char *path, Text *text, Table *table) {
  TRY(read_text(path, text));
  if (path_ends_with(path, ".json") || first_character(text) == '{')
    return at_path(path, json_read_table(text->data, table));
  return at_path(path, (is_market(path, text) ? market_read_table : csv_read_table)(text->data, table));
}

static DpsbpStatus read_part(const char *folder, Part part, Text *text, Sheet *sheet) {
  const char *name = part_names[part];
  Path market, csv;
  TRY(path_format(&market, "%s/%s.mtx", folder, name));
  TRY(path_format(&csv, "%s/%s.csv", folder, name));
  if (file_exists(market.text) == file_exists(csv.text))
    return FAIL(DPSBP_BAD_INPUT,
                "%s: the folder needs either %s.mtx or %s.csv; give one file for each of x, h, "
                "d_plus and d_minus",
                folder, name, name);
  const char *path = file_exists(csv.text) ? csv.text : market.text;
  TRY(read_text(path, text));
  return at_path(path, (is_market(path, text) ? market_read_sheet : csv_read_sheet)(text->data, sheet));
}

static DpsbpStatus read_folder(const char *folder, Text *texts, Sheet *sheets, Table *table) {
  for (Part part = 0; part < PART_COUNT; part++) TRY(read_part(folder, part, &texts[part], &sheets[part]));
  return at_path(folder, sheets_to_table(sheets, table));
}

DpsbpStatus import_table(const char *path, Table *table) {
  Text texts[PART_COUNT] = {0};
  Sheet sheets[PART_COUNT] = {0};
  const DpsbpStatus status =
      file_is_folder(path) ? read_folder(path, texts, sheets, table) : read_file(path, texts, table);
  sheets_free(sheets);
  for (Part part = 0; part < PART_COUNT; part++) text_free(&texts[part]);
  return status;
}
