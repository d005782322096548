#include "runtime/cache/entry.h"

#include <string.h>

static const char HEADING[] = "dpsbp cache 1\n";

enum { CHECKSUM_START = sizeof HEADING - 1, BODY_START = CHECKSUM_START + DIGEST_LENGTH + 1 };

static Digest checksum_of(const char *key, const char *body, size_t size) {
  char parts[2 * DIGEST_LENGTH];
  memcpy(parts, digest_of(key, strlen(key)).hex, DIGEST_LENGTH);
  memcpy(parts + DIGEST_LENGTH, digest_of(body, size).hex, DIGEST_LENGTH);
  return digest_of(parts, sizeof parts);
}

void entry_compose(Text *entry, const char *key, const char *label, const Text *payload) {
  text_printf(entry, "%s%*s\n%s\n", HEADING, DIGEST_LENGTH, "", label);
  text_add_bytes(entry, text_string(payload), payload->length);
  if (entry->failed) return;
  memcpy(entry->data + CHECKSUM_START,
         checksum_of(key, entry->data + BODY_START, entry->length - BODY_START).hex, DIGEST_LENGTH);
}

bool entry_parse(const Text *entry, const char *key, Text *label, Text *payload) {
  if (entry->length < BODY_START || memcmp(entry->data, HEADING, CHECKSUM_START) != 0 ||
      entry->data[BODY_START - 1] != '\n')
    return false;
  const char *body = entry->data + BODY_START, *end = entry->data + entry->length;
  const char *line_end = memchr(body, '\n', (size_t)(end - body));
  if (!line_end || memcmp(entry->data + CHECKSUM_START, checksum_of(key, body, (size_t)(end - body)).hex,
                          DIGEST_LENGTH) != 0)
    return false;
  text_add_bytes(label, body, (size_t)(line_end - body));
  text_add_bytes(payload, line_end + 1, (size_t)(end - line_end - 1));
  return !payload->failed;
}
