/* NetCDF-4 files of the present state, with CF attributes. They serve as field files and as checkpoints. */
#ifndef RUNTIME_OUTPUT_DATASET_H
#define RUNTIME_OUTPUT_DATASET_H

#include "runtime/output/subject.h"

enum { DATASET_VERSION = 1 };

/* Hands one of NetCDF's error codes on to the caller. */
#define TRY_NC(call)                                                                                         \
  do {                                                                                                       \
    const int try_code = (call);                                                                             \
    if (try_code != NC_NOERR) return try_code;                                                               \
  } while (0)

typedef struct {
  Subject subject;
  const Quantities *quantities;
  int (*add)(int file, const void *context); /* writes more on rank 0 and gives NetCDF's code; may be NULL */
  const void *context;
  size_t added_bytes; /* about how much that is */
} Dataset;

/* Writes the file of a draft from stream_begin_file(). Collective. */
DpsbpStatus dataset_write(Draft *draft, const Dataset *dataset);

/* Whether a file could not be closed. HDF5 then crashes in its exit handler, so the program must skip that.
 */
bool dataset_left_open(void);

int dataset_put_text(int file, int variable, const char *name, const char *text);

/* A name for an open file that NetCDF takes as it is. A user's path it would search for URLs and options. */
Path dataset_path(FILE *stream);

/* Where a piece lies in a variable of the dimensions (time, k, j, i), less those that the mesh lacks. */
typedef struct {
  size_t start[1 + MOST_DIMENSIONS], count[1 + MOST_DIMENSIONS];
} Slab;

Slab dataset_slab(const DpsbpSolver *solver, const Piece *piece);

#endif
