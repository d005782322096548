/* An operator's table, unfolded onto a line of n nodes. All is in the table's units. */
#ifndef RUNTIME_MESH_LINE_H
#define RUNTIME_MESH_LINE_H

#include "runtime/mesh/table.h"

typedef struct {
  const OperatorTable *table;
  int32_t nodes;
} Line;

typedef enum { MATRIX_D, MATRIX_DS } Matrix;

/* Indices [first, end). */
typedef struct {
  int32_t first, end;
} Span;

static inline int32_t span_length(Span span) { return span.end - span.first; }

double line_length(Line line);
double line_node(Line line, int32_t i);
double line_weight(Line line, int32_t i);
double line_entry(Line line, Matrix matrix, int32_t row, int32_t column);

/* The columns outside which a row is zero. Neither end ever falls as the row rises. */
static inline Span line_span(Line line, int32_t row) {
  const int32_t n = line.nodes, rows = line.table->rows, reach = line.table->reach;
  Span span = {row - reach, row + reach + 1};
  if (row < rows) span = (Span){0, span.end > rows ? span.end : rows};
  if (row >= n - rows) span = (Span){span.first < n - rows ? span.first : n - rows, n};
  return (Span){span.first > 0 ? span.first : 0, span.end < n ? span.end : n};
}

/* D and Ds over each row's span, as [matrix][row][pitch], to free(); NULL without memory. */
double *line_tabulate(Line line, size_t *pitch);

#endif
