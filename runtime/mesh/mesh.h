/* A periodic mesh of equal elements, and this rank's share of it. Elements are numbered with x fastest, and a
 * rank owns a run of them. */
#ifndef RUNTIME_MESH_MESH_H
#define RUNTIME_MESH_MESH_H

#include "runtime/mesh/line.h"

/* 2 d is the lower side along direction d, and 2 d + 1 the upper. */
enum { WEST, EAST, SOUTH, NORTH, SIDES };

typedef struct {
  Line line;
  int32_t dimensions;
  int32_t elements[2]; /* of the whole mesh; 1 along y in 1D */
  int32_t nodes[2];    /* of an element; 1 along y in 1D */
  double unit[2];      /* the length of the operator table's unit */
  double lift[2];      /* 1 / (2 h) at an interface node */
  double *axis[2];
  int32_t ranks;
  int32_t first, owned; /* this rank's elements */
} Mesh;

/* Node (i, j) of the element that is this rank's `element`-th. */
typedef struct {
  int32_t element, i, j;
} Place;

/* Checks the problem's mesh. `bytes_per_node` is what the caller will need, to refuse what cannot fit. */
DpsbpStatus mesh_create(Mesh *mesh, const DpsbpProblem *problem, const OperatorTable *table,
                        size_t bytes_per_node);
void mesh_destroy(Mesh *mesh);

static inline size_t mesh_element_nodes(const Mesh *mesh) {
  return (size_t)mesh->nodes[0] * (size_t)mesh->nodes[1];
}

/* These two number the elements of the whole mesh. */
int32_t mesh_neighbour(const Mesh *mesh, int32_t element, int32_t side);
int32_t mesh_owner(const Mesh *mesh, int32_t element);

/* The `k`-th node on a side of an element. */
Place mesh_face_place(const Mesh *mesh, int32_t element, int32_t side, int32_t k);

/* From a place to its position in a grid function, and back. */
size_t mesh_node_at(const Mesh *mesh, Place place);
Place mesh_place_of(const Mesh *mesh, size_t node);

int64_t mesh_global_index(const Mesh *mesh, Place place);
void mesh_position(const Mesh *mesh, Place place, double position[2]);
double mesh_weight(const Mesh *mesh, Place place);

/* The least and the largest gap between an element's nodes. */
void mesh_gaps(const Mesh *mesh, int32_t direction, double *smallest, double *largest);

#endif
