/* From a study's tables of keys to the words of --set. */
#ifndef RUNTIME_STUDY_OVERRIDES_H
#define RUNTIME_STUDY_OVERRIDES_H

#include "runtime/study/study.h"

enum { KEY_SIZE = 128 };

/* A key such as "upwind.volume", and what the table gives it. */
typedef struct {
  char key[KEY_SIZE];
  Value value;
} Assignment;

/* Lists the named entries of a table, and of the tables of named entries in it, by the alphabet. */
DpsbpStatus overrides_list(Value table, Assignment *list, size_t most, size_t *count);

/* Appends the value as --set takes it. */
DpsbpStatus overrides_spell(Value value, Text *text);

/* Both add to the request. A path in a value starts from the study's folder. The second takes a whole `set`:
 * first its items, each a table like itself or a word as it stands, and then its named entries. */
DpsbpStatus overrides_add(const Study *study, const Assignment *assignment, Request *request);
DpsbpStatus overrides_add_table(const Study *study, Value table, Request *request);

#endif
