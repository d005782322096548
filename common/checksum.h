/* A checksum at the end of a file. HDF5 ignores what follows its data, checks only a part of that data, and
 * can crash on the rest; so a checkpoint's checksum is checked before HDF5 sees a byte. */
#ifndef COMMON_CHECKSUM_H
#define COMMON_CHECKSUM_H

#include "common/file.h"

/* 64-bit FNV-1a; start from CHECKSUM_START. */
#define CHECKSUM_START UINT64_C(0xcbf29ce484222325)
uint64_t checksum_hash(uint64_t hash, const void *bytes, size_t size);

/* Appends the checksum of what the draft's file holds. */
DpsbpStatus checksum_add(Draft *draft);

/* Whether a file ends with one, and whether it is right. */
bool checksum_is_present(FILE *stream);
bool checksum_is_intact(FILE *stream);

#endif
