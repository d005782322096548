#include "runtime/output/csv.h"

#include "common/digits.h"
#include "runtime/output/stream.h"
#include "runtime/output/together.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

static void add_cell(Text *text, double value, bool last) {
  char cell[DIGITS_SIZE + 1];
  const size_t length = (size_t)digits_format(cell, value);
  cell[length] = last ? '\n' : ',';
  text_add_bytes(text, cell, length + 1);
}

static void add_row(Text *text, const double *values, size_t count, size_t stride) {
  for (size_t k = 0; k < count; k++) add_cell(text, values[k * stride], k + 1 == count);
}

/* A stream's own failure shows when its file is committed. */
static DpsbpStatus finish(FILE *stream, Text *text) {
  const DpsbpStatus status = text_status(text);
  fwrite(text_string(text), 1, text->length, stream);
  text_free(text);
  return status;
}

static DpsbpStatus write_header(FILE *stream, int32_t dimensions, const char *const *names, size_t count) {
  Text header = {0};
  text_add_bytes(&header, "x,y,z,", 2 * (size_t)dimensions);
  for (size_t k = 0; k < count; k++) {
    text_add_csv(&header, names[k]);
    text_add(&header, k + 1 < count ? "," : "\n");
  }
  return finish(stream, &header);
}

DpsbpStatus csv_write_table(const char *path, const char *const *names, size_t columns, const double *values,
                            size_t rows) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  DpsbpStatus status = draft.stream ? write_header(draft.stream, 0, names, columns) : DPSBP_OK;
  for (size_t i = 0; draft.stream && status == DPSBP_OK && i < rows; i++) {
    Text row = {0};
    add_row(&row, &values[i * columns], columns, 1);
    status = finish(draft.stream, &row);
  }
  return stream_end_file(&draft, status);
}

static void add_node(Text *text, const Mesh *mesh, int64_t node, const double *values, size_t functions,
                     size_t stride) {
  for (int32_t d = 0; d < mesh->dimensions; node /= mesh_axis_nodes(mesh, d++))
    add_cell(text, mesh->axis[d][node % mesh_axis_nodes(mesh, d)], false);
  add_row(text, values, functions, stride);
}

typedef struct {
  FILE *stream;
  const Mesh *mesh;
  size_t functions;
} GridTable;

static DpsbpStatus write_nodes(void *context, const Piece *piece) {
  const GridTable *table = context;
  Text text = {0};
  for (size_t i = 0; i < piece->count; i++)
    add_node(&text, table->mesh, piece->first + (int64_t)i, &piece->values[i], table->functions,
             piece->count);
  return finish(table->stream, &text);
}

DpsbpStatus csv_write_grid(const char *path, const DpsbpSolver *solver, const char *const *names,
                           size_t count, const double *values) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  GridTable table = {draft.stream, solver_mesh(solver), count};
  DpsbpStatus status =
      ranks_agree(draft.stream ? write_header(draft.stream, table.mesh->dimensions, names, count) : DPSBP_OK);
  if (status == DPSBP_OK && !together_write_text(table.mesh, values, count, add_node, &draft))
    status = stream_out(solver, values, count, write_nodes, &table);
  return stream_end_file(&draft, status);
}
