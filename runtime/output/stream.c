#include "runtime/output/stream.h"

#include "runtime/case/grid.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <stdlib.h>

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
