/* The ends of an operator's interval, and B = t_R t_R' - t_L t_L', where t_L and t_R interpolate to them from
 * the Matrices.end_nodes nearest nodes. With one node B is diag(-1, 0, ..., 0, 1), and with none it is 0. */
#ifndef GENERATOR_OPERATOR_ENDS_H
#define GENERATOR_OPERATOR_ENDS_H

#include "generator/operator/matrices.h"

#include <stdbool.h>

typedef enum { ENDS_ON_NODES, ENDS_INTERPOLATED, ENDS_PERIODIC } EndKind;
typedef enum { END_LOWER, END_UPPER, END_COUNT } End;

EndKind ends_kind(const Matrices *matrices);

/* "classical", "generalised" or "periodic" */
const char *ends_kind_name(EndKind kind);

typedef struct {
  const Matrices *matrices;
  mpq_t at[END_COUNT], length;
  mpq_t *weights[END_COUNT]; /* [end_nodes], from each end inwards */
} Ends;

/* An interval whose ends are not nodes is the one on which H integrates degrees 0 and 1. Nodes that
 * interpolate must be distinct, or their weights mean nothing. */
void ends_init(Ends *ends, const Matrices *matrices);
void ends_clear(Ends *ends);

/* How many nodes lie between this one and the end. */
int32_t ends_depth(const Matrices *matrices, End end, int32_t node);

/* A node's entry of t_L or t_R; NULL if it has none. */
mpq_srcptr ends_weight(const Ends *ends, End end, int32_t node);

/* sum -= B(i, j) */
void ends_subtract_boundary(const Ends *ends, int32_t i, int32_t j, mpq_t sum);

/* The periods, from -1 to 1, to add to node j to bring it nearest to node i. Halfway round a ring, D+ looks
 * `ahead` and D- behind. */
int32_t ends_turns(const Matrices *matrices, int32_t i, int32_t j, bool ahead);

/* x(j) - x(i), with those periods. */
void ends_distance(const Ends *ends, int32_t i, int32_t j, bool ahead, mpq_t distance);

#endif
