/* A box of equal elements, and this rank's share of it. Elements and nodes are numbered with x fastest, in
 * the whole mesh and in a rank's share alike. Along a direction that the mesh does not have there is one of
 * each. */
#ifndef RUNTIME_MESH_MESH_H
#define RUNTIME_MESH_MESH_H

#include "runtime/mesh/line.h"
#include "runtime/mesh/partition.h"

/* 2 d is the lower side along direction d, and 2 d + 1 the upper. */
enum { WEST, EAST, SOUTH, NORTH, BOTTOM, TOP, SIDES, MOST_DIMENSIONS = SIDES / 2 };

typedef struct {
  int32_t dimensions;
  double domain[MOST_DIMENSIONS][2];
  int32_t elements[MOST_DIMENSIONS];
} Box;

typedef struct {
  Box box;
  bool bounded[MOST_DIMENSIONS]; /* and otherwise periodic */
  int32_t nodes;                 /* along one side of an element; 0 if the operator fixes it */
  int32_t rank, ranks;
  size_t bytes_per_node; /* that the caller will need, to refuse what cannot fit */
} MeshRequest;

typedef struct {
  Line line;
  int32_t dimensions;
  double domain[MOST_DIMENSIONS][2];
  int32_t elements[MOST_DIMENSIONS]; /* of the whole mesh */
  int32_t nodes[MOST_DIMENSIONS];    /* of an element */
  bool bounded[MOST_DIMENSIONS];
  double unit[MOST_DIMENSIONS]; /* the length of the operator table's unit */
  double lift[MOST_DIMENSIONS]; /* 1 / (2 h) at an interface node */
  double smallest_gap[MOST_DIMENSIONS], largest_gap[MOST_DIMENSIONS]; /* between an element's nodes, or 0 */
  double *axis[MOST_DIMENSIONS];
  double *weights[MOST_DIMENSIONS]; /* of an element's nodes */
  Partition partition;
  int32_t owned;                       /* this rank's elements */
  Span (*levels)[MOST_DIMENSIONS - 1]; /* [element]: those of them in its row, and in its layer */
} Mesh;

/* A node of the element that is this rank's `element`-th. */
typedef struct {
  int32_t element, at[MOST_DIMENSIONS];
} Place;

/* A message starts with the key of a case. Start from zeros, and destroy it even after a failure. */
DpsbpStatus mesh_create(Mesh *mesh, const MeshRequest *request, const OperatorTable *table);
void mesh_destroy(Mesh *mesh);

static inline size_t mesh_element_nodes(const Mesh *mesh) {
  return (size_t)mesh->nodes[0] * (size_t)mesh->nodes[1] * (size_t)mesh->nodes[2];
}

static inline size_t mesh_owned_nodes(const Mesh *mesh) {
  return (size_t)mesh->owned * mesh_element_nodes(mesh);
}

/* Of the whole mesh. */
static inline int64_t mesh_axis_nodes(const Mesh *mesh, int32_t direction) {
  return (int64_t)mesh->elements[direction] * mesh->nodes[direction];
}

static inline int64_t mesh_total_nodes(const Mesh *mesh) {
  return mesh_axis_nodes(mesh, 0) * mesh_axis_nodes(mesh, 1) * mesh_axis_nodes(mesh, 2);
}

/* What lies across a side of an element. */
typedef enum { FACE_NEIGHBOUR, FACE_RANK, FACE_BOUNDARY } FaceKind;

typedef struct {
  FaceKind kind;
  int32_t element; /* among this rank's; or if another rank has it, in the whole mesh */
} Neighbour;

Neighbour mesh_neighbour(const Mesh *mesh, int32_t element, int32_t side);

/* The number in the whole mesh of one of this rank's elements. */
static inline int32_t mesh_element_number(const Mesh *mesh, int32_t element) {
  return mesh->partition.numbers[element];
}

/* The `which`-th of the directions that run along a side. */
static inline int32_t mesh_along_side(int32_t side, int32_t which) { return which + (which >= side / 2); }

/* The `k`-th node on a side of an element, and the first node of an element's `row`-th line along x. */
Place mesh_face_place(const Mesh *mesh, int32_t element, int32_t side, int32_t k);
static inline Place mesh_row_place(const Mesh *mesh, int32_t element, int32_t row) {
  return (Place){element, {0, row % mesh->nodes[1], row / mesh->nodes[1]}};
}

/* From a place to its position in a grid function, and back. A line along x is contiguous there. */
size_t mesh_node_at(const Mesh *mesh, Place place);
Place mesh_place_of(const Mesh *mesh, size_t node);

/* The nodes from a place to where its line along x leaves this rank's elements. */
size_t mesh_line_left(const Mesh *mesh, Place place);

/* The place's index on an axis, and in the whole mesh. */
int32_t mesh_axis_index(const Mesh *mesh, Place place, int32_t direction);
int64_t mesh_global_index(const Mesh *mesh, Place place);

void mesh_position(const Mesh *mesh, Place place, double position[MOST_DIMENSIONS]);

/* The same, with a node on an interface moved just inside its element: further than round-off can have moved
 * the interface, or a jump that is meant to lie on it. */
void mesh_inner_position(const Mesh *mesh, Place place, double position[MOST_DIMENSIONS]);

static inline double mesh_weight(const Mesh *mesh, Place place) {
  return mesh->weights[0][place.at[0]] * (mesh->weights[1][place.at[1]] * mesh->weights[2][place.at[2]]);
}

/* The smallest gap along any direction. */
double mesh_least_gap(const Mesh *mesh);

#endif
