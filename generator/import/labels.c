#include "generator/import/labels.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* "D-1" is the first column of D-, so D and Q come after their longer spellings. */
static const struct {
  Key key;
  const char *spellings[6];
} labels[] = {{KEY_X, {"x", "nodes"}},
              {KEY_H, {"h", "weights"}},
              {KEY_D_PLUS, {"dplus", "d-plus", "dp", "d+", "d₊"}},
              {KEY_D_MINUS, {"dminus", "d-minus", "dm", "d-", "d₋", "d−"}},
              {KEY_Q_PLUS, {"qplus", "q-plus", "qp", "q+", "q₊"}},
              {KEY_Q_MINUS, {"qminus", "q-minus", "qm", "q-", "q₋", "q−"}},
              {KEY_D, {"d"}},
              {KEY_Q, {"q"}},
              {KEY_INTERIOR, {"interior", "stencil"}}};

static Keys bit(Key key) { return 1U << key; }

Label label_read(const char *text, Keys keys) {
  char word[24];
  size_t length = 0;
  for (; *text != '\0' && length + 1 < sizeof word; text++)
    if (!strchr(" _.:=()[]", *text)) word[length++] = *text;
  word[length] = '\0';
  if (length == 0 || strchr("+-0123456789", *word)) return (Label){KEY_COUNT, -1};
  for (size_t i = 0; i < COUNT(labels); i++)
    for (size_t k = 0; (keys & bit(labels[i].key)) && k < COUNT(labels[i].spellings); k++) {
      const char *spelling = labels[i].spellings[k];
      if (!spelling || strncasecmp(word, spelling, strlen(spelling)) != 0) continue;
      const char *tail = word + strlen(spelling) + (word[strlen(spelling)] == '-');
      const size_t digits = strspn(tail, "0123456789");
      const bool matrix = labels[i].key >= KEY_D_PLUS && labels[i].key != KEY_INTERIOR;
      if (tail[digits] != '\0' || digits > (matrix ? 6U : 0U)) continue;
      return (Label){labels[i].key, digits > 0 ? (int32_t)strtol(tail, NULL, 10) : -1};
    }
  return (Label){KEY_COUNT, -1};
}

Keys labels_in(const Record *record) {
  Keys seen = 0;
  for (int32_t i = 0; i < record->count; i++) seen |= bit(label_read(record->fields[i].text, ~0U).key);
  return seen & ~bit(KEY_COUNT);
}

Keys labels_in_use(const Records *records) {
  const Keys pair = bit(KEY_D_PLUS) | bit(KEY_D_MINUS), parts = bit(KEY_X) | bit(KEY_H) | pair;
  Keys seen = 0;
  for (const Record *record = records->records; record < records->records + records->count; record++) {
    seen |= labels_in(record) & ~bit(KEY_INTERIOR);
    if ((seen & bit(KEY_H)) && label_read(record->fields[0].text, ~0U).key == KEY_INTERIOR)
      seen |= bit(KEY_INTERIOR);
  }
  if (!(seen & bit(KEY_H))) return parts;
  return (seen & pair) == pair ? parts | (seen & bit(KEY_INTERIOR)) : seen;
}
