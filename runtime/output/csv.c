#include "runtime/output/csv.h"

#include "common/digits.h"
#include "runtime/output/stream.h"
#include "runtime/solver/inspect.h"

static char *add_cell(char *at, double value, bool last) {
  at += digits_format(at, value);
  *at = last ? '\n' : ',';
  return at + 1;
}

static void write_row(FILE *stream, const double *values, size_t count, size_t stride) {
  char cell[DIGITS_SIZE + 1];
  for (size_t k = 0; k < count; k++)
    fwrite(cell, 1, (size_t)(add_cell(cell, values[k * stride], k + 1 == count) - cell), stream);
}

static void write_header(FILE *stream, const char *const *names, size_t count) {
  Text header = {0};
  for (size_t k = 0; k < count; k++) {
    text_add_csv(&header, names[k]);
    text_add(&header, k + 1 < count ? "," : "\n");
  }
  fputs(text_string(&header), stream);
  text_free(&header);
}

DpsbpStatus csv_write_table(const char *path, const char *const *names, size_t columns, const double *values,
                            size_t rows) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  if (draft.stream) {
    write_header(draft.stream, names, columns);
    for (size_t i = 0; i < rows; i++) write_row(draft.stream, &values[i * columns], columns, 1);
  }
  return stream_end_file(&draft, DPSBP_OK);
}

typedef struct {
  FILE *stream;
  const Mesh *mesh;
  size_t functions;
} GridTable;

static DpsbpStatus write_nodes(void *context, const Piece *piece) {
  const GridTable *table = context;
  const Mesh *mesh = table->mesh;
  for (size_t i = 0; i < piece->count; i++) {
    int64_t node = piece->first + (int64_t)i;
    char place[MOST_DIMENSIONS * (DIGITS_SIZE + 1)], *end = place;
    for (int32_t d = 0; d < mesh->dimensions; node /= mesh_axis_nodes(mesh, d++))
      end = add_cell(end, mesh->axis[d][node % mesh_axis_nodes(mesh, d)], false);
    fwrite(place, 1, (size_t)(end - place), table->stream);
    write_row(table->stream, &piece->values[i], table->functions, piece->count);
  }
  return DPSBP_OK;
}

DpsbpStatus csv_write_grid(const char *path, const DpsbpSolver *solver, const char *const *names,
                           size_t count, const double *values) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  GridTable table = {draft.stream, solver_mesh(solver), count};
  if (draft.stream) {
    fprintf(draft.stream, "%.*s", 2 * table.mesh->dimensions, "x,y,z,");
    write_header(draft.stream, names, count);
  }
  return stream_end_file(&draft, stream_out(solver, values, count, write_nodes, &table));
}
