#include "common/checksum.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { CHECKSUM_SIZE = 30 };

static const char LABEL[] = "\ndpsbp fnv1a ";

typedef struct {
  char text[CHECKSUM_SIZE + 1];
} Checksum;

uint64_t checksum_hash(uint64_t hash, const void *bytes, size_t size) {
  const unsigned char *byte = bytes;
  for (size_t i = 0; i < size; i++) hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
  return hash;
}

/* The checksum of all but the last `spared` bytes, which are left to be read. */
static bool compute(FILE *stream, off_t spared, Checksum *checksum) {
  struct stat file;
  if (fstat(fileno(stream), &file) != 0 || file.st_size < spared || fseek(stream, 0, SEEK_SET) != 0)
    return false;
  uint64_t hash = CHECKSUM_START;
  char buffer[BUFSIZ];
  for (size_t left = (size_t)(file.st_size - spared); left > 0;) {
    const size_t size = fread(buffer, 1, left < sizeof buffer ? left : sizeof buffer, stream);
    if (size == 0) return false;
    hash = checksum_hash(hash, buffer, size);
    left -= size;
  }
  snprintf(checksum->text, sizeof checksum->text, "%s%016" PRIx64 "\n", LABEL, hash);
  return true;
}

DpsbpStatus checksum_add(Draft *draft) {
  Checksum checksum;
  FILE *written = fopen(draft->temporary.text, "rb");
  const bool ready = written && compute(written, 0, &checksum) && fseek(draft->stream, 0, SEEK_END) == 0;
  const int cause = errno;
  if (written) fclose(written);
  if (!ready) return FAIL(DPSBP_BAD_INPUT, "%s: cannot read it back: %s", draft->path.text, strerror(cause));
  fputs(checksum.text, draft->stream);
  return DPSBP_OK;
}

bool checksum_is_present(FILE *stream) {
  char label[sizeof LABEL - 1];
  return fseek(stream, -CHECKSUM_SIZE, SEEK_END) == 0 && fread(label, sizeof label, 1, stream) == 1 &&
         memcmp(label, LABEL, sizeof label) == 0;
}

bool checksum_is_intact(FILE *stream) {
  Checksum due, found;
  return compute(stream, CHECKSUM_SIZE, &due) &&
         fread(found.text, 1, CHECKSUM_SIZE, stream) == CHECKSUM_SIZE &&
         memcmp(due.text, found.text, CHECKSUM_SIZE) == 0;
}
