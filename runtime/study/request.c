#include "runtime/study/request.h"

#include <string.h>

enum { LONGEST_LIST = 100000 }; /* Linux takes no argument of over 128 KiB */

void request_free(Request *request) {
  text_free(&request->case_name), text_free(&request->options), text_free(&request->overrides);
}

Words request_split(const Text *list) {
  Words words = {0};
  for (size_t at = 0; at < list->length && words.count < MOST_WORDS; at += strlen(list->data + at) + 1)
    words.items[words.count++] = list->data + at;
  return words;
}

DpsbpStatus request_add(Text *list, const char *format, ...) {
  const bool full = request_split(list).count == MOST_WORDS;
  va_list arguments;
  va_start(arguments, format);
  if (!full) text_vprintf(list, format, arguments), text_add_bytes(list, "", 1);
  va_end(arguments);
  if (!full && list->length <= LONGEST_LIST) return text_status(list);
  return FAIL(DPSBP_BAD_INPUT, "a run may have %d overrides, of %d bytes in all; move some into its case",
              MOST_WORDS, LONGEST_LIST);
}

static size_t add_each(const char **words, size_t count, const char *option, const Words *values) {
  for (size_t i = 0; i < values->count; i++) {
    if (option) words[count++] = option;
    words[count++] = values->items[i];
  }
  return count;
}

size_t request_words(const Request *request, const char *words[MOST_REQUEST_WORDS]) {
  const Words options = request_split(&request->options), overrides = request_split(&request->overrides);
  words[0] = request->command, words[1] = text_string(&request->case_name);
  size_t count = add_each(words, 2, NULL, &options);
  count = add_each(words, count, "--set", &overrides);
  return add_each(words, count, "--data", request->data);
}

static void add_for_shell(Text *text, const char *word) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:";
  const char *quote = !*word || word[strspn(word, plain)] ? "'" : "";
  text_printf(text, " %s", quote);
  for (; *word; word++) *word == '\'' ? text_add(text, "'\\''") : text_add_bytes(text, word, 1);
  text_add(text, quote);
}

void request_describe(const Request *request, Text *text) {
  const char *words[MOST_REQUEST_WORDS];
  const size_t count = request_words(request, words);
  text_add(text, "dpsbp");
  for (size_t i = 0; i < count; i++) add_for_shell(text, words[i]);
}

bool request_sets(const Request *request, const char *key) {
  const Words overrides = request_split(&request->overrides);
  const size_t length = strlen(key);
  for (size_t i = 0; i < overrides.count; i++)
    if (strncmp(overrides.items[i], key, length) == 0 && overrides.items[i][length] == '=') return true;
  return false;
}

DpsbpStatus request_load(const Request *request, DpsbpCase **loaded) {
  const Words overrides = request_split(&request->overrides);
  TRY(text_status(&request->case_name));
  return dpsbp_case_open(text_string(&request->case_name), NULL, overrides.items, overrides.count,
                         request->data->items, request->data->count, loaded);
}
