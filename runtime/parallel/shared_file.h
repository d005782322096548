/* A file that all ranks write at once, with MPI-IO. Both functions are collective. */
#ifndef RUNTIME_PARALLEL_SHARED_FILE_H
#define RUNTIME_PARALLEL_SHARED_FILE_H

#include "common/file.h"

/* Tells all ranks the path that rank 0 gives. False if there is no other rank, or if some cannot reach the
 * file. */
bool shared_file_find(Path *path);

typedef struct {
  int64_t start, length; /* in bytes */
} Extent;

/* Fills this rank's extents, which must rise, from its bytes in turn. False on all ranks if that failed on
 * any. */
bool shared_file_write(const Path *path, const Extent *extents, size_t count, const void *bytes);

#endif
