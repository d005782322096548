#include "generator/emit/template.h"

#include "common/shipped.h"

#include <string.h>

/* Lines that start so are for the formatting of the template itself. */
static const char FORMAT_SWITCH[] = "// clang-format";

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyz";

Text *slot(Slots *slots, const char *name) {
  size_t k = 0;
  while (k < slots->count && strcmp(slots->names[k], name) != 0) k++;
  if (k == slots->count) slots->names[slots->count++] = name;
  return &slots->values[k];
}

void slot_integer(Slots *slots, const char *name, int32_t value) {
  text_printf(slot(slots, name), "%d", value);
}

void slots_free(Slots *slots) {
  for (size_t k = 0; k < slots->count; k++) text_free(&slots->values[k]);
  slots->count = 0;
}

static const Text *look_up(const Slots *slots, const char *name, size_t length) {
  for (; slots; slots = slots->outer)
    for (size_t k = 0; k < slots->count; k++)
      if (strlen(slots->names[k]) == length && strncmp(slots->names[k], name, length) == 0)
        return &slots->values[k];
  return NULL;
}

static size_t line_length(const char *line) {
  const size_t length = strcspn(line, "\n");
  return length + (line[length] == '\n');
}

static void add_block(Text *out, const char *block, size_t indent) {
  for (size_t length = 0; *block; block += length) {
    length = line_length(block);
    if (*block != '\n') text_printf(out, "%*s", (int)indent, "");
    text_add_bytes(out, block, length);
  }
}

static DpsbpStatus fill_line(Text *out, const char *line, const char *end, const Slots *slots) {
  const size_t indent = strspn(line, " ");
  for (const char *at = line; at < end;) {
    const char *sign = memchr(at, '$', (size_t)(end - at));
    if (!sign) {
      text_add_bytes(out, at, (size_t)(end - at));
      break;
    }
    const size_t length = strspn(sign + 1, LETTERS);
    const Text *value = look_up(slots, sign + 1, length);
    if (!value)
      return FAIL(DPSBP_BAD_INPUT, "there is no slot $%.*s; restore the template", (int)length, sign + 1);
    TRY(text_status(value));
    const char *after = sign + 1 + length;
    if (sign == line + indent && after[*after == ';'] == '\n') {
      add_block(out, text_string(value), indent);
      break;
    }
    text_add_bytes(out, at, (size_t)(sign - at));
    text_add(out, text_string(value));
    at = after;
  }
  return DPSBP_OK;
}

DpsbpStatus template_fill(Text *out, const char *name, const Slots *slots) {
  Path relative, path;
  TRY(path_join(&relative, "templates", name));
  TRY(shipped_path(&path, relative.text));
  if (out->length > 1 && out->data[out->length - 2] != '\n') text_add(out, "\n");
  Text source = {0};
  DpsbpStatus status = text_read(&source, path.text);
  for (const char *line = text_string(&source); status == DPSBP_OK && *line; line += line_length(line)) {
    if (strncmp(line + strspn(line, " "), FORMAT_SWITCH, strlen(FORMAT_SWITCH)) == 0) continue;
    status = fill_line(out, line, line + line_length(line), slots);
    if (status != DPSBP_OK) error_prefix("%s: ", path.text);
  }
  text_free(&source);
  return status;
}

DpsbpStatus template_finish(Text *out, const char *name, Slots *slots) {
  const DpsbpStatus status = template_fill(out, name, slots);
  slots_free(slots);
  return status;
}
