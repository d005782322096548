/* Expressions, as nodes of one graph. Equal expressions are one node, and each is simplified as it is made.
 * A node's number is above its arguments', so a loop over the numbers is a topological order. */
#ifndef COMMON_EQUATION_GRAPH_H
#define COMMON_EQUATION_GRAPH_H

#include "common/lookup.h"

#include <dpsbp.h>

typedef int32_t Expr;

enum { ZERO = 0, MOST_NODES = 1 << 16, MOST_ITEMS = 256 };

typedef enum {
  OP_CONSTANT,
  OP_PARAMETER, /* the same at all nodes of the mesh */
  OP_INPUT,
  OP_NEGATE,
  OP_RECIPROCAL, /* an equation's only division, so that hu / h and hv / h share one */
  OP_SQRT,
  OP_ABS,
  OP_EXP,
  OP_LOG,
  OP_SIN,
  OP_COS,
  OP_ASIN, /* these four, and those from OP_DIVIDE to OP_REMAINDER, come only from a case's functions */
  OP_ACOS,
  OP_TAN,
  OP_FLOOR,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_POWER,
  OP_DIVIDE,
  OP_ATAN2,
  OP_REMAINDER, /* fmod */
  OP_MAX,
  OP_PICK,       /* a > b ? c : d */
  OP_LOOKUP,     /* a case's table at (a, b, c); ZERO stands for the axes that it lacks */
  OP_DERIVATIVE, /* the terms: D(operand), */
  OP_PLUS,       /* Dplus(operand) */
  OP_MINUS,      /* and Dminus(operand), whose operands may hold each other, */
  OP_UPWIND      /* and U(operand, speed, weight) */
} Op;

/* Where U picks the node with the largest speed, it multiplies by that node's weight. This is the speed
 * itself, or in a tangent the speed's tangent. */
enum { OPERAND, SPEED, WEIGHT };

/* What an input stands for. */
typedef enum {
  ROLE_STATE,        /* a field */
  ROLE_TANGENT,      /* a field's change */
  ROLE_FIXED,        /* a field that is given, such as the bed */
  ROLE_FLUX,         /* an operand that holds terms, as an earlier pass has left it */
  ROLE_FLUX_TANGENT, /* its change */
  ROLE_COORDINATE,   /* x, y or z */
  ROLE_LOCAL         /* whatever the code around the expression binds it to */
} Role;

typedef struct {
  Op op;
  int32_t index; /* of a parameter or an input; the direction of a term */
  Role role;     /* of an input */
  bool across;   /* the input is that of the other node, at an interface or in a pair */
  double value;  /* of a constant */
  Expr arguments[4];
  const Lookup *table; /* of a look-up; it must outlive the graph, and code that is made from it */
  bool varies;         /* from node to node of the mesh */
  bool has_terms, has_tangents;
  bool has_fluxes; /* terms within terms */
  bool infinite;   /* it holds a constant that is not finite */
  bool nonlinear;  /* in its terms */
} Node;

/* A list never overflows: it drops the item, and marks its graph as full. */
typedef struct {
  int32_t count;
  Expr items[MOST_ITEMS];
} List;

typedef struct Graph Graph;

DpsbpStatus graph_create(Graph **graph);
void graph_destroy(Graph *graph);

/* Making a node never fails at once. This tells whether the graph or a list ran out of room. */
DpsbpStatus graph_status(const Graph *graph);

int32_t graph_size(const Graph *graph);
const Node *graph_node(const Graph *graph, Expr expr);
int32_t op_arity(Op op);
/* A division, a square root, a function of libm or a look-up. */
static inline bool op_is_costly(Op op) {
  return op == OP_LOOKUP || (op >= OP_POWER && op <= OP_REMAINDER) ||
         (op >= OP_RECIPROCAL && op <= OP_TAN && op != OP_ABS);
}
static inline bool op_is_term(Op op) { return op >= OP_DERIVATIVE; }

/* How much of Ds + J an operation adds to D. */
static inline int32_t op_bias(Op op) { return (op == OP_PLUS) - (op == OP_MINUS); }

/* The node as it is, with no simplification. */
Expr graph_intern(Graph *graph, Node node);

Expr graph_constant(Graph *graph, double value);
Expr graph_parameter(Graph *graph, int32_t index);
Expr graph_input(Graph *graph, Role role, int32_t index);

/* Sets needed[e] for all that the roots depend on, without looking inside those marked in `known`, if any. */
void graph_mark(const Graph *graph, const List *roots, const bool *known, bool *needed);

/* Gives the image of a node, from the images of its arguments. It must not call graph_map(). */
typedef Expr (*Rule)(Graph *graph, Expr expr, const Expr *images, const void *context);

/* Applies a rule from the leaves up. */
Expr graph_map(Graph *graph, Expr root, Rule rule, const void *context);

/* The terms, or the inputs, that the roots depend on, in the order of their making. */
List graph_terms(Graph *graph, const List *roots);
List graph_inputs(Graph *graph, const List *roots);

/* Whether the graph holds a look-up, needed or not. */
bool graph_has_lookups(const Graph *graph);

void list_add(Graph *graph, List *list, Expr expr);
int32_t list_find(const List *list, Expr expr); /* or -1 */

/* Adds the expression unless it is there, and gives its position. */
int32_t list_include(Graph *graph, List *list, Expr expr);

#endif
