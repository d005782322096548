/* A checksum at the end of a file. HDF5 ignores what follows its data, checks only a part of that data, and
 * can crash on the rest; so a checkpoint's seal is checked before HDF5 sees a byte. */
#ifndef RUNTIME_RUN_SEAL_H
#define RUNTIME_RUN_SEAL_H

#include "common/file.h"

/* 64-bit FNV-1a; start from SEAL_START. */
#define SEAL_START UINT64_C(0xcbf29ce484222325)
uint64_t seal_hash(uint64_t hash, const void *bytes, size_t size);

/* Appends the seal of what the draft's file holds. */
DpsbpStatus seal_add(Draft *draft);

bool seal_is_intact(FILE *stream);

#endif
