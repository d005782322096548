/* Moves grid functions between the ranks and rank 0 a piece at a time, so that no rank holds the whole mesh.
 * Every function is collective, and a failure on rank 0 becomes everyone's. */
#ifndef RUNTIME_OUTPUT_STREAM_H
#define RUNTIME_OUTPUT_STREAM_H

#include "common/file.h"

/* Nodes [first, first + count) of the whole mesh: some whole rows of one layer, or a part of one row. */
typedef struct {
  int64_t first;
  size_t count;
  double *values; /* [function][count] */
} Piece;

/* Runs on rank 0 alone, on the pieces in order, until it fails. */
typedef DpsbpStatus (*PieceHandler)(void *context, const Piece *piece);

/* Hands over `functions` grid functions that follow one another in `values`. */
DpsbpStatus stream_out(const DpsbpSolver *solver, const double *values, size_t functions, PieceHandler take,
                       void *context);

/* Puts a grid function's doubles at a byte of a draft; rank 0 tells which. All ranks write their own part of
 * a large one, if they can reach the file. */
DpsbpStatus stream_to_file(const DpsbpSolver *solver, const double *values, const Draft *draft,
                           int64_t offset);

/* Fills one grid function. */
DpsbpStatus stream_in(const DpsbpSolver *solver, double *values, PieceHandler give, void *context);

/* A draft that rank 0 alone holds; on the others its stream is NULL. */
DpsbpStatus stream_begin_file(Draft *draft, const char *path);

/* Commits the draft if `status` is DPSBP_OK, and otherwise discards it and returns `status`. */
DpsbpStatus stream_end_file(Draft *draft, DpsbpStatus status);

/* The same, with a checksum at its end. */
DpsbpStatus stream_end_checked_file(Draft *draft, DpsbpStatus status);

#endif
