#include "runtime/parallel/shared_file.h"

#include "runtime/parallel/ranks.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* To MPI-IO, what precedes a colon is the kind of file system. */
bool shared_file_find(Path *path) {
  if (ranks_count() == 1) return false;
  ranks_broadcast(path, sizeof *path);
  return ranks_max(strchr(path->text, ':') || access(path->text, R_OK | W_OK) != 0) == 0;
}

#ifdef DPSBP_MPI
#include <mpi.h>

/* This rank's lines along x, within the whole mesh's grid function. */
static bool describe_lines(const Mesh *mesh, MPI_Datatype *lines) {
  size_t count = 0;
  for (int32_t e = 0; e < mesh->owned; e = mesh->levels[e][0].end)
    count += (size_t)mesh->nodes[1] * (size_t)mesh->nodes[2];
  int *lengths = calloc(count + 1, sizeof *lengths);
  MPI_Aint *starts = calloc(count + 1, sizeof *starts);
  const bool ready = lengths && starts && mesh_owned_nodes(mesh) <= INT32_MAX;
  for (size_t k = 0, node = 0; ready && k < count; node += (size_t)lengths[k++]) {
    const Place place = mesh_place_of(mesh, node);
    starts[k] = mesh_global_index(mesh, place) * (MPI_Aint)sizeof(double);
    lengths[k] = (int)mesh_line_left(mesh, place);
  }
  MPI_Type_create_hindexed(ready ? (int)count : 0, lengths, starts, MPI_DOUBLE, lines);
  MPI_Type_commit(lines);
  free(lengths), free(starts);
  return ready;
}

static bool everywhere(bool here) { return ranks_max(!here) == 0; }

bool shared_file_write(const Path *path, int64_t offset, const Mesh *mesh, const double *values) {
  MPI_Datatype lines;
  MPI_File file = MPI_FILE_NULL;
  MPI_Status status;
  const bool opened = everywhere(describe_lines(mesh, &lines)) &&
                      everywhere(MPI_File_open(MPI_COMM_WORLD, path->text, MPI_MODE_WRONLY, MPI_INFO_NULL,
                                               &file) == MPI_SUCCESS);
  bool written = opened &&
                 everywhere(MPI_File_set_view(file, offset, MPI_DOUBLE, lines, "native", MPI_INFO_NULL) ==
                            MPI_SUCCESS) &&
                 everywhere(MPI_File_write_all(file, values, (int)mesh_owned_nodes(mesh), MPI_DOUBLE,
                                               &status) == MPI_SUCCESS) &&
                 MPI_File_sync(file) == MPI_SUCCESS;
  if (opened) written &= MPI_File_close(&file) == MPI_SUCCESS;
  MPI_Type_free(&lines);
  return everywhere(written);
}

#else

bool shared_file_write(const Path *path, int64_t offset, const Mesh *mesh, const double *values) {
  return (void)path, (void)offset, (void)mesh, (void)values, false;
}

#endif
