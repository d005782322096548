/* SHA-256, for the names and checksums of the cache's entries. Specs pass between people, so nobody must be
 * able to write one that takes another's name. */
#ifndef RUNTIME_CACHE_DIGEST_H
#define RUNTIME_CACHE_DIGEST_H

#include "common/text.h"

enum { DIGEST_LENGTH = 64 };

typedef struct {
  char hex[DIGEST_LENGTH + 1];
} Digest;

Digest digest_of(const void *bytes, size_t size);

/* Appends the digest of one part to a list of them. The digest of that list then stands for all the parts. */
void digest_add(Text *list, const void *bytes, size_t size);
void digest_add_string(Text *list, const char *string);
DpsbpStatus digest_add_file(Text *list, const char *path);

/* The same for the name and the bytes of each file of a folder that has this ending, in the order of
 * strcmp(). */
DpsbpStatus digest_add_folder(Text *list, const char *folder, const char *ending);

/* The same for the bytes alone, in a shipped folder. */
DpsbpStatus digest_add_shipped(Text *list, const char *folder, const char *ending);

#endif
