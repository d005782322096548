/* One file of the cache. Its name is its key, and it holds, a line each:
 *
 *   dpsbp cache 1
 *   the checksum of the key, the label and the payload
 *   a label for people
 *
 * and then the payload. */
#ifndef RUNTIME_CACHE_ENTRY_H
#define RUNTIME_CACHE_ENTRY_H

#include "runtime/cache/digest.h"

void entry_compose(Text *entry, const char *key, const char *label, const Text *payload);

/* False unless the entry is whole, and has this key. Appends to the label and the payload. */
bool entry_parse(const Text *entry, const char *key, Text *label, Text *payload);

#endif
