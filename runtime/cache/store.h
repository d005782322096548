/* The cache on disk: $XDG_CACHE_HOME/dpsbp, or a folder under $TMPDIR if that cannot be written. It holds
 * code, so a folder or file that another user could write is never read. Entries appear whole or not at all.
 */
#ifndef RUNTIME_CACHE_STORE_H
#define RUNTIME_CACHE_STORE_H

#include "common/file.h"
#include "runtime/cache/digest.h"

#include <time.h>

typedef DpsbpStatus (*Maker)(const void *context, Text *payload);

/* Appends the payload that is kept under the key. If there is none it is made, by one process at a time, and
 * kept if that is possible. Only the maker's failure is one. */
DpsbpStatus store_obtain(const Digest *key, const char *label, Maker make, const void *context,
                         Text *payload);

/* Appends a file, unless another user could have written it. */
bool store_read_own(int folder, const char *name, Text *bytes);

typedef struct {
  Digest key;
  int64_t bytes;
  struct timespec used;
} StoredEntry;

/* One of the cache's folders. The entries come with the one that was used last first. */
typedef struct {
  Path path;
  int descriptor;
  StoredEntry *entries;
  size_t count;
} Store;

typedef enum { STORE_HOME, STORE_TEMPORARY, STORES } StoreKind;

/* Fails if the folder is not there, or not to be trusted. Close it even then. */
DpsbpStatus store_open(Store *store, StoreKind kind);
void store_close(Store *store);

/* False if the entry is damaged. */
bool store_read(const Store *store, const Digest *key, Text *label, Text *payload);

/* Removes the entries that were used longest ago until the rest fit, and what killed processes left. */
DpsbpStatus store_trim(Store *store, int64_t most_bytes);

/* $DPSBP_CACHE_MB, or its default, in bytes. */
int64_t store_limit(void);

#endif
