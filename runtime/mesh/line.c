#include "runtime/mesh/line.h"

#include <stdlib.h>

static bool in_right_closure(Line line, int32_t i) {
  return i >= line.table->rows && i >= line.nodes - line.table->rows;
}

double line_length(Line line) {
  const OperatorTable *table = line.table;
  return table->nodes ? 1 : 2 * table->x[table->rows - 1] + (line.nodes - 2 * table->rows + 1);
}

double line_node(Line line, int32_t i) {
  const OperatorTable *table = line.table;
  if (in_right_closure(line, i)) return line_length(line) - table->x[line.nodes - 1 - i];
  return i < table->rows ? table->x[i] : table->x[table->rows - 1] + (i - table->rows + 1);
}

double line_weight(Line line, int32_t i) {
  if (in_right_closure(line, i)) i = line.nodes - 1 - i;
  return i < line.table->rows ? line.table->h[i] : 1;
}

double line_entry(Line line, Matrix matrix, int32_t row, int32_t column) {
  const OperatorTable *table = line.table;
  const double parity = matrix == MATRIX_D ? -1 : 1;
  double sign = 1;
  if (in_right_closure(line, row))
    sign = parity, row = line.nodes - 1 - row, column = line.nodes - 1 - column;
  if (row < table->rows)
    return column < table->columns ? sign * table->closure[matrix][row * table->columns + column] : 0;
  const int32_t distance = abs(column - row);
  return distance <= table->reach ? (column < row ? parity : 1) * table->stencil[matrix][distance] : 0;
}

double *line_tabulate(Line line, size_t *pitch) {
  *pitch = 0;
  for (int32_t row = 0; row < line.nodes; row++)
    if ((size_t)span_length(line_span(line, row)) > *pitch)
      *pitch = (size_t)span_length(line_span(line, row));
  double *table = calloc(2 * (size_t)line.nodes * *pitch + 1, sizeof *table), *entries = table;
  for (Matrix matrix = MATRIX_D; table && matrix <= MATRIX_DS; matrix++)
    for (int32_t row = 0; row < line.nodes; row++, entries += *pitch) {
      const Span span = line_span(line, row);
      for (int32_t column = span.first; column < span.end; column++)
        entries[column - span.first] = line_entry(line, matrix, row, column);
    }
  return table;
}
