#include "runtime/run/seal.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { SEAL_SIZE = 30 };

typedef struct {
  char text[SEAL_SIZE + 1];
} Seal;

uint64_t seal_hash(uint64_t hash, const void *bytes, size_t size) {
  const unsigned char *byte = bytes;
  for (size_t i = 0; i < size; i++) hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
  return hash;
}

/* The seal of all but the last `spared` bytes, which are left to be read. */
static bool compute(FILE *stream, off_t spared, Seal *seal) {
  struct stat file;
  if (fstat(fileno(stream), &file) != 0 || file.st_size < spared) return false;
  uint64_t hash = SEAL_START;
  char buffer[BUFSIZ];
  for (size_t left = (size_t)(file.st_size - spared); left > 0;) {
    const size_t size = fread(buffer, 1, left < sizeof buffer ? left : sizeof buffer, stream);
    if (size == 0) return false;
    hash = seal_hash(hash, buffer, size);
    left -= size;
  }
  snprintf(seal->text, sizeof seal->text, "\ndpsbp fnv1a %016" PRIx64 "\n", hash);
  return true;
}

DpsbpStatus seal_add(Draft *draft) {
  Seal seal;
  FILE *written = fopen(draft->temporary.text, "rb");
  const bool ready = written && compute(written, 0, &seal) && fseek(draft->stream, 0, SEEK_END) == 0;
  const int cause = errno;
  if (written) fclose(written);
  if (!ready) return FAIL(DPSBP_BAD_INPUT, "%s: cannot read it back: %s", draft->path.text, strerror(cause));
  fputs(seal.text, draft->stream);
  return DPSBP_OK;
}

bool seal_is_intact(FILE *stream) {
  Seal due, found;
  return compute(stream, SEAL_SIZE, &due) && fread(found.text, 1, SEAL_SIZE, stream) == SEAL_SIZE &&
         memcmp(due.text, found.text, SEAL_SIZE) == 0;
}
