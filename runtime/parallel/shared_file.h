/* A file that all ranks write at once, with MPI-IO. Both functions are collective. */
#ifndef RUNTIME_PARALLEL_SHARED_FILE_H
#define RUNTIME_PARALLEL_SHARED_FILE_H

#include "common/file.h"
#include "runtime/mesh/mesh.h"

/* Tells all ranks the path that rank 0 gives. False if there is no other rank, or if some cannot reach the
 * file. */
bool shared_file_find(Path *path);

/* Puts the whole mesh's grid function at a byte of the file. False on all ranks if that failed on any. */
bool shared_file_write(const Path *path, int64_t offset, const Mesh *mesh, const double *values);

#endif
