/* An operator on one element, as matrices for the library's users. */
#include "runtime/catalogue/catalogue.h"
#include "runtime/mesh/mesh.h"

#include <stdlib.h>
#include <string.h>

struct DpsbpOperator {
  OpenOperator open;
  Mesh mesh;
};

static DpsbpStatus build(DpsbpOperator *op, const char *name, int32_t nodes, double lower, double upper) {
  TRY(catalogue_open_operator(name ? name : "", &op->open));
  /* The caller's rows, and one copy of them. */
  const size_t row_bytes = (2 * (size_t)op->open.table->reach + 2) * (sizeof(int64_t) + 2 * sizeof(double));
  const MeshRequest request = {
      .box = {1, {{lower, upper}}, {1}}, .nodes = nodes, .ranks = 1, .bytes_per_node = 2 * row_bytes};
  return mesh_create(&op->mesh, &request, op->open.table);
}

DpsbpStatus dpsbp_operator_create(const char *name, int32_t nodes, double lower, double upper,
                                  DpsbpOperator **op) {
  DpsbpOperator *made = calloc(1, sizeof *made);
  const DpsbpStatus status = made ? build(made, name, nodes, lower, upper) : OUT_OF_MEMORY();
  if (status != DPSBP_OK) dpsbp_operator_destroy(made);
  *op = status == DPSBP_OK ? made : NULL;
  return status;
}

void dpsbp_operator_destroy(DpsbpOperator *op) {
  if (!op) return;
  mesh_destroy(&op->mesh);
  catalogue_close_operator(&op->open);
  free(op);
}

const char *dpsbp_operator_name(const DpsbpOperator *op) { return op->open.table->name; }
const char *dpsbp_operator_family(const DpsbpOperator *op) { return op->open.table->family; }
int32_t dpsbp_operator_order(const DpsbpOperator *op) { return op->open.table->order; }
int32_t dpsbp_operator_boundary_order(const DpsbpOperator *op) { return op->open.table->boundary_order; }
int32_t dpsbp_operator_nodes(const DpsbpOperator *op) { return op->mesh.nodes[0]; }

void dpsbp_operator_axis(const DpsbpOperator *op, double *coordinates, double *weights) {
  const size_t bytes = (size_t)op->mesh.nodes[0] * sizeof(double);
  memcpy(coordinates, op->mesh.axis[0], bytes);
  memcpy(weights, op->mesh.weights[0], bytes);
}

int64_t dpsbp_operator_entries(const DpsbpOperator *op) {
  int64_t count = 0;
  for (int32_t row = 0; row < op->mesh.line.nodes; row++) count += span_length(line_span(op->mesh.line, row));
  return count;
}

void dpsbp_operator_matrices(const DpsbpOperator *op, int64_t *starts, int64_t *columns, double *plus,
                             double *minus) {
  const Line line = op->mesh.line;
  int64_t next = starts[0] = 0;
  for (int32_t row = 0; row < line.nodes; row++) {
    const Span span = line_span(line, row);
    for (int32_t column = span.first; column < span.end; column++, next++) {
      const double d = line_entry(line, MATRIX_D, row, column), ds = line_entry(line, MATRIX_DS, row, column);
      columns[next] = column;
      plus[next] = (d + ds) / op->mesh.unit[0];
      minus[next] = (d - ds) / op->mesh.unit[0];
    }
    starts[row + 1] = next;
  }
}
