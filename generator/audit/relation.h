/* Single equations that the entries of an operator satisfy. Each is affine in every entry, so it can be
 * solved for one that is in doubt, while the ends stay as they are. */
#ifndef GENERATOR_AUDIT_RELATION_H
#define GENERATOR_AUDIT_RELATION_H

#include "generator/import/table.h"

typedef enum {
  RELATION_PARTS,    /* h(i) D+(i, j) + h(j) D-(j, i) = B(i, j) */
  RELATION_CONSTANT, /* row i of the entry's matrix sums to zero */
  RELATION_SLOPE,    /* row i of (D+ + D-)/2 takes x to one */
  RELATION_MIRROR    /* the entry matches its image at the other end; A.1 to A.4 do not ask for that */
} RelationKind;

typedef struct {
  RelationKind kind;
  Entry at; /* its row is i, and its column j */
} Relation;

/* The size of the residual. */
double relation_defect(const Matrices *matrices, Relation relation);

/* Of all relations of a kind on a matrix, the one with the largest defect. */
Relation relation_worst(const Matrices *matrices, RelationKind kind, Part part);

/* Changes the entry so that the relation holds. False if the relation does not depend on it. */
bool relation_solve(Matrices *matrices, Relation relation, Entry entry);

#endif
