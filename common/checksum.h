/* A checksum at the end of a file. HDF5 ignores what follows its data, checks only a part of that data, and
 * can crash on the rest; so a checkpoint's checksum is checked before HDF5 sees a byte. */
#ifndef COMMON_CHECKSUM_H
#define COMMON_CHECKSUM_H

#include "common/file.h"

/* 64-bit FNV-1a; start from CHECKSUM_START. */
#define CHECKSUM_START UINT64_C(0xcbf29ce484222325)
uint64_t checksum_hash(uint64_t hash, const void *bytes, size_t size);

/* A file's checksum is the sum of the hashes of its blocks of 1 MiB, where that of block k starts from
 * CHECKSUM_START + k. So several processes can share the work: this is the sum of one of so many equal parts.
 */
DpsbpStatus checksum_sum(const char *path, int32_t part, int32_t parts, uint64_t *sum);
DpsbpStatus checksum_add(Draft *draft, uint64_t sum);

/* Whether a file ends with one, and whether it is right. Older files have the hash of the whole. */
bool checksum_is_present(FILE *stream);
bool checksum_is_intact(FILE *stream);

#endif
