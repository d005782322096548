#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define assert_decodes(bytes, expected) check_decoding(bytes, sizeof(bytes) - 1, expected)

static void check_decoding(const char *bytes, size_t size, const char *expected) {
  Text text = {0};
  assert_ok(text_decode(&text, bytes, size));
  assert_string_equal(text.data, expected);
  text_free(&text);
}

static void every_encoding_gives_utf8(void **state) {
  (void)state;
  const char *expected = "x\né\U0001D6FE\n";
  assert_decodes("", "");
  assert_decodes("x\né\U0001D6FE\n", expected);
  assert_decodes("\xEF\xBB\xBFx\r\né\U0001D6FE\r", expected);
  assert_decodes("\xFF\xFEx\0\r\0\n\0\xE9\0\x35\xD8\xFE\xDE\n\0", expected);
  assert_decodes("\xFE\xFF\0x\0\n\0\xE9\xD8\x35\xDE\xFE\0\n", expected);
  assert_decodes("x\0\n\0\xE9\0\x35\xD8\xFE\xDE\n\0", expected);
  assert_decodes("\0x\0\n\0\xE9\xD8\x35\xDE\xFE\0\n", expected);
  assert_decodes("caf\xE9\r\n\r\n", "café\n\n");
  assert_decodes("\xC0\xAF", "À¯"); /* not an overlong '/' */
}

static void what_is_not_text_is_refused(void **state) {
  (void)state;
  Text text = {0};
  assert_refused(text_decode(&text, "ab\ncd\0", 6), "line 2: a zero byte");
  assert_refused(text_decode(&text, "\xFF\xFEx\0y", 5), "broken UTF-16");
  assert_refused(text_decode(&text, "\xFF\xFE\x35\xD8x\0", 6), "broken UTF-16");
  assert_refused(text_read(&text, scratch_path("absent")), "absent: cannot read: No such file");
  assert_refused(text_read(&text, scratch_path("")), "Is a directory");
  text_free(&text);
}

static void check_quoting(void (*quote)(Text *, const char *), const char *string, const char *expected) {
  Text text = {0};
  quote(&text, string);
  assert_string_equal(text_string(&text), expected);
  text_free(&text);
}

static void quoting_keeps_text_text(void **state) {
  (void)state;
  check_quoting(text_add_c_string, "a\"\\\nbz?\?/", "\"a\\\"\\\\\\x0a\\x62z?\\x3f/\"");
  check_quoting(text_add_c_comment, "a*/b/*\\\n", "a* /b/ *__");
  check_quoting(text_add_xml, "<a b=\"'\">&é\x01\xFF", "&lt;a b=&quot;&#39;&quot;&gt;&amp;é \uFFFD");
  check_quoting(text_add_csv, "plain", "plain");
  check_quoting(text_add_csv, "a,\"b\"", "\"a,\"\"b\"\"\"");
  check_quoting(text_add_csv, "=1+1", "\"'=1+1\"");
  check_quoting(text_add_csv, "-0.5", "-0.5");
  check_quoting(text_add_gnuplot, "it's\n`x`", "'it’s `x`'");
}

static void buffers_grow_and_remember_failure(void **state) {
  (void)state;
  Text text = {0};
  for (int width = 1; width <= 600; width++) text_printf(&text, "%*d", width, 7);
  assert_int_equal(strlen(text.data), 600 * 601 / 2);
  assert_ok(text_status(&text));
  text_add_bytes(&text, "", SIZE_MAX / 2);
  text_add(&text, "more");
  assert_refused(file_write(scratch_path("short"), &text), "out of memory");
  assert_false(file_exists(scratch_path("short")));
  text_free(&text);
}

static void numbers_are_short_and_exact(void **state) {
  (void)state;
  const struct {
    double value;
    const char *text;
  } known[] = {
      {0.1, "0.1"}, {100, "100"}, {-0.0, "-0"}, {0.1 + 0.2, "0.30000000000000004"}, {DBL_TRUE_MIN, "5e-324"}};
  for (size_t i = 0; i < COUNT(known); i++)
    assert_string_equal(text_number(known[i].value).text, known[i].text);
  Random random = {1};
  for (int i = 0; i < 10000; i++) {
    const double value = ldexp(random_uniform(&random, -1, 1), random_integer(&random, -1070, 1020));
    assert_true(strtod(text_number(value).text, NULL) == value);
  }
  double number;
  int64_t integer;
  const char *const bad[] = {"", "1,5", "1x", "nan", "inf", "1e999"};
  for (size_t i = 0; i < COUNT(bad); i++)
    assert_false(text_to_number(bad[i], &number) || text_to_integer(bad[i], &integer));
  assert_false(text_to_integer("99999999999999999999", &integer));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_encoding_gives_utf8), cmocka_unit_test(what_is_not_text_is_refused),
      cmocka_unit_test(quoting_keeps_text_text), cmocka_unit_test(buffers_grow_and_remember_failure),
      cmocka_unit_test(numbers_are_short_and_exact)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
