#include "common/checksum.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/types.h>

enum { CHECKSUM_SIZE = 30, BLOCK = 1 << 20 };

typedef enum { OF_BLOCKS, OF_WHOLE, KINDS } Kind;
static const char LABELS[KINDS][14] = {"\ndpsbp fnv1b ", "\ndpsbp fnv1a "};

uint64_t checksum_hash(uint64_t hash, const void *bytes, size_t size) {
  const unsigned char *byte = bytes;
  for (size_t i = 0; i < size; i++) hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
  return hash;
}

/* Of the bytes [first, end), where the first starts a block. */
static bool add_blocks(FILE *stream, off_t first, off_t end, off_t block, uint64_t *sum) {
  char buffer[BUFSIZ];
  if (fseeko(stream, first, SEEK_SET) != 0) return false;
  for (; first < end; first += block) {
    uint64_t hash = CHECKSUM_START + (uint64_t)(first / block);
    for (size_t left = (size_t)(end - first < block ? end - first : block); left > 0;) {
      const size_t size = fread(buffer, 1, left < sizeof buffer ? left : sizeof buffer, stream);
      if (size == 0) return false;
      hash = checksum_hash(hash, buffer, size);
      left -= size;
    }
    *sum += hash;
  }
  return true;
}

DpsbpStatus checksum_sum(const char *path, int32_t part, int32_t parts, uint64_t *sum) {
  FILE *stream = fopen(path, "rb");
  const off_t size = stream && fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1;
  const off_t blocks = (size + BLOCK - 1) / BLOCK, end = blocks * (part + 1) / parts * BLOCK;
  *sum = 0;
  const bool read =
      size >= 0 && add_blocks(stream, blocks * part / parts * BLOCK, end < size ? end : size, BLOCK, sum);
  const int cause = errno;
  if (stream) fclose(stream);
  return read ? DPSBP_OK : FAIL(DPSBP_BAD_INPUT, "%s: cannot read it back: %s", path, strerror(cause));
}

DpsbpStatus checksum_add(Draft *draft, uint64_t sum) {
  if (fseeko(draft->stream, 0, SEEK_END) != 0)
    return FAIL(DPSBP_BAD_INPUT, "%s: cannot write it: %s", draft->path.text, strerror(errno));
  fprintf(draft->stream, "%s%016" PRIx64 "\n", LABELS[OF_BLOCKS], sum);
  return DPSBP_OK;
}

/* Reads the file's last line, and gives its kind; KINDS if it is no checksum. */
static Kind read_ending(FILE *stream, char ending[CHECKSUM_SIZE]) {
  if (fseeko(stream, -CHECKSUM_SIZE, SEEK_END) != 0 || fread(ending, CHECKSUM_SIZE, 1, stream) != 1)
    return KINDS;
  Kind kind = OF_BLOCKS;
  while (kind < KINDS && memcmp(ending, LABELS[kind], sizeof *LABELS - 1) != 0) kind++;
  return kind;
}

bool checksum_is_present(FILE *stream) { return read_ending(stream, (char[CHECKSUM_SIZE]){0}) < KINDS; }

bool checksum_is_intact(FILE *stream) {
  char found[CHECKSUM_SIZE], due[2 * CHECKSUM_SIZE];
  uint64_t sum = 0;
  const Kind kind = read_ending(stream, found);
  const off_t size = ftello(stream) - CHECKSUM_SIZE;
  if (kind == KINDS || !add_blocks(stream, 0, size, kind == OF_WHOLE ? size : BLOCK, &sum)) return false;
  snprintf(due, sizeof due, "%s%016" PRIx64 "\n", LABELS[kind], sum);
  return memcmp(due, found, CHECKSUM_SIZE) == 0;
}
