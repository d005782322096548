#include "runtime/output/stream.h"

#include "common/checksum.h"
#include "runtime/case/grid.h"
#include "runtime/output/together.h"
#include "runtime/parallel/ranks.h"
#include "runtime/parallel/shared_file.h"
#include "runtime/solver/inspect.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { PIECE_NODES = 8192 };

/* Moves on to the next piece; start from a count of 0. */
static bool next_piece(const Mesh *mesh, Piece *piece) {
  const int64_t row = mesh_axis_nodes(mesh, 0), first = piece->first + (int64_t)piece->count;
  const int64_t room = row <= PIECE_NODES ? PIECE_NODES / row * row : PIECE_NODES;
  const int64_t whole = row <= PIECE_NODES ? row * mesh_axis_nodes(mesh, 1) : row,
                left = whole - first % whole;
  piece->first = first;
  piece->count = (size_t)(left < room ? left : room);
  return first < mesh_total_nodes(mesh);
}

DpsbpStatus stream_out(const DpsbpSolver *solver, const double *values, size_t functions, PieceHandler take,
                       void *context) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  Piece piece = {0};
  TRY(grid_allocate_values(functions * PIECE_NODES, &piece.values));
  DpsbpStatus status = DPSBP_OK;
  while (next_piece(solver_mesh(solver), &piece)) {
    for (size_t k = 0; k < functions; k++)
      solver_gather(solver, &values[k * info->nodes], piece.first, piece.count,
                    &piece.values[k * piece.count]);
    if (ranks_self() == 0 && status == DPSBP_OK) status = take(context, &piece);
  }
  free(piece.values);
  return ranks_agree(status);
}

static DpsbpStatus refuse(const Draft *draft, int cause) {
  return FAIL(DPSBP_BAD_INPUT, "%s: cannot write it: %s; check that the disk has room", draft->path.text,
              strerror(cause));
}

static DpsbpStatus write_piece(void *context, const Piece *piece) {
  const Draft *draft = context;
  return fwrite(piece->values, sizeof *piece->values, piece->count, draft->stream) == piece->count
             ? DPSBP_OK
             : refuse(draft, errno);
}

DpsbpStatus stream_to_file(const DpsbpSolver *solver, const double *values, const Draft *draft,
                           int64_t offset) {
  const Mesh *mesh = solver_mesh(solver);
  const bool done = together_write_doubles(mesh, values, draft, offset);
  const int64_t next = offset + (done ? mesh_total_nodes(mesh) * (int64_t)sizeof *values : 0);
  const bool placed =
      !draft->stream || ftello(draft->stream) == next || fseeko(draft->stream, next, SEEK_SET) == 0;
  TRY(ranks_agree(placed ? DPSBP_OK : refuse(draft, errno)));
  return done ? DPSBP_OK : stream_out(solver, values, 1, write_piece, (void *)draft);
}

DpsbpStatus stream_end_checked_file(Draft *draft, DpsbpStatus status) {
  Path path = {{0}};
  if (status == DPSBP_OK && draft->stream && fflush(draft->stream) != 0) status = refuse(draft, errno);
  status = ranks_agree(status);
  if (status != DPSBP_OK) return stream_end_file(draft, status);
  if (draft->stream) path = draft->temporary;
  const int32_t readers = shared_file_find(&path) ? ranks_count() : 1;
  uint64_t sum = 0;
  status =
      ranks_agree(ranks_self() < readers ? checksum_sum(path.text, ranks_self(), readers, &sum) : DPSBP_OK);
  int64_t halves[] = {(int64_t)(sum >> 32), (int64_t)(sum & UINT32_MAX)};
  ranks_sum_integers(halves, COUNT(halves));
  if (status == DPSBP_OK && draft->stream)
    status = checksum_add(draft, ((uint64_t)halves[0] << 32) + (uint64_t)halves[1]);
  return stream_end_file(draft, status);
}

DpsbpStatus stream_in(const DpsbpSolver *solver, double *values, PieceHandler give, void *context) {
  Piece piece = {0};
  TRY(grid_allocate_values(PIECE_NODES, &piece.values));
  DpsbpStatus status = DPSBP_OK;
  while (next_piece(solver_mesh(solver), &piece)) {
    if (ranks_self() == 0 && status == DPSBP_OK) status = give(context, &piece);
    solver_scatter(solver, piece.values, piece.first, piece.count, values);
  }
  free(piece.values);
  return ranks_agree(status);
}

DpsbpStatus stream_begin_file(Draft *draft, const char *path) {
  draft->stream = NULL;
  return ranks_agree(ranks_self() == 0 ? file_begin(draft, path) : DPSBP_OK);
}

DpsbpStatus stream_end_file(Draft *draft, DpsbpStatus status) {
  if (ranks_self() == 0 && status == DPSBP_OK) status = file_commit(draft);
  if (ranks_self() == 0) file_discard(draft);
  return ranks_agree(status);
}
