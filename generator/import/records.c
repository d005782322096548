#include "generator/import/records.h"

#include "common/fields.h"

#include <stdlib.h>
#include <string.h>

static char separator_of_line(const char *line, size_t length) {
  const char *tab = memchr(line, '\t', length);
  if (memchr(line, ';', length)) return ';';
  if (tab && tab > line && tab[-1] != ',') return '\t';
  if (memchr(line, '|', length)) return '|';
  return memchr(line, ',', length) ? ',' : ' ';
}

/* Judges by the line that is most plainly data: titles and headers may hold any punctuation. */
static char find_separator(const char *text) {
  if (strncmp(text, "sep=", 4) == 0 && text[4] != '\0' && text[5] == '\n') return text[4];
  char separator = ',';
  long best = 0;
  for (const char *line = text; *line != '\0'; line += *line == '\n') {
    const size_t length = strcspn(line, "\n");
    long score = 0;
    for (size_t i = 0; i < length; i++)
      score += (line[i] >= '0' && line[i] <= '9') - (line[i] >= 'a' && line[i] <= 'z');
    if (line == text || score > best) {
      best = score;
      separator = separator_of_line(line, length);
    }
    line += length;
  }
  return separator;
}

/* Lowers `*margin` to the column of the line's first field that is not empty. */
static DpsbpStatus split_line(char *line, int32_t number, char separator, Sheet *fields, int32_t *margin) {
  size_t kept = fields->count;
  for (int32_t column = 0; line; column++) {
    const char *text = fields_take(&line, separator);
    TRY(sheet_add(fields, (Cell){.text = text, .column = column, .line = number}));
    if (*text == '\0') continue;
    kept = fields->count;
    if (column < *margin) *margin = column;
  }
  fields->count = kept;
  return DPSBP_OK;
}

DpsbpStatus records_split(char *text, Records *records) {
  *records = (Records){0};
  const char separator = find_separator(text);
  int32_t lines = 0, margin = INT32_MAX;
  for (char *line = NULL; (line = take_line(&text));) {
    lines++;
    TRY(check_version_comment(line));
    if (!fields_is_comment(line)) TRY(split_line(line, lines, separator, &records->fields, &margin));
  }
  records->records = calloc((size_t)lines + 1, sizeof(Record));
  if (!records->records) return OUT_OF_MEMORY();
  for (size_t i = 0; i < records->fields.count; i++) {
    const Cell *field = &records->fields.cells[i];
    if (field->column == margin) records->records[records->count++] = (Record){field, 0, field->line};
    if (field->column >= margin) records->records[records->count - 1].count++;
  }
  return DPSBP_OK;
}

void records_free(Records *records) {
  free(records->records);
  sheet_free(&records->fields);
}
