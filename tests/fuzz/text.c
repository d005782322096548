/* The decoder gives well-formed UTF-8 that decodes to itself, and quoting lets nothing through. */
#include "common/unicode.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void require(bool condition) {
  if (!condition) abort();
}

static void check_well_formed(const Text *text) {
  uint32_t character;
  for (size_t at = 0, length; at < text->length; at += length) {
    length = utf8_read((const uint8_t *)text->data + at, text->length - at, &character);
    require(length > 0 && character != 0 && character != '\r');
  }
}

static void check_quoting(const char *string) {
  Text text = {0};
  text_add_xml(&text, string);
  check_well_formed(&text);
  require(!strpbrk(text_string(&text), "<>\"'"));
  text_clear(&text);
  text_add_gnuplot(&text, string);
  require(strcspn(text.data + 1, "'\n") == text.length - 2);
  text_clear(&text);
  text_add_c_comment(&text, string);
  require(!strstr(text.data, "*/") && !strpbrk(text.data, "\\\n"));
  text_clear(&text);
  text_add_c_string(&text, string);
  require(!strstr(text.data, "??") && !strchr(text.data, '\n'));
  text_add_csv(&text, string);
  text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Text raw = {0}, once = {0}, twice = {0};
  if (text_decode(&once, data, size) == DPSBP_OK) {
    check_well_formed(&once);
    require(text_decode(&twice, once.data, once.length) == DPSBP_OK && !strcmp(once.data, twice.data));
  }
  text_add_bytes(&raw, data, size);
  check_quoting(raw.data);
  text_free(&raw);
  text_free(&once);
  text_free(&twice);
  return 0;
}
