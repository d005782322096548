/* A field file or a checkpoint, as the state on another run's mesh. The messages name no file. */
#ifndef RUNTIME_DATA_RESULT_H
#define RUNTIME_DATA_RESULT_H

#include "runtime/data/access.h"
#include "runtime/mesh/mesh.h"

typedef struct {
  const char *equation;
  int32_t fields;
  const char *const *field_names;
  const Mesh *mesh;
  double *state; /* receives this rank's nodes */
} ResultRequest;

/* Checks that it is NetCDF, and a checkpoint's checksum. One rank must have done so before any reads it. */
DpsbpStatus result_check(const DataFile *file);

/* Reads only the part that lies under this rank's nodes. */
DpsbpStatus result_read(const DataFile *file, const ResultRequest *request);

#endif
