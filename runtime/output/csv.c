#include "runtime/output/csv.h"

#include "runtime/output/stream.h"

/* The programs never set a locale, so printf writes decimal points. */
static void write_row(FILE *stream, const double *values, size_t count, size_t stride) {
  for (size_t k = 0; k < count; k++)
    fprintf(stream, "%.17g%c", values[k * stride], k + 1 < count ? ',' : '\n');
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
  const DpsbpInfo *info;
  size_t functions;
} GridTable;

static DpsbpStatus write_nodes(void *context, const Piece *piece) {
  const GridTable *table = context;
  const DpsbpInfo *info = table->info;
  for (size_t i = 0; i < piece->count; i++) {
    const int64_t node = piece->first + (int64_t)i;
    fprintf(table->stream, "%.17g,", info->axis[0][node % info->shape[0]]);
    if (info->problem.dimensions == 2) fprintf(table->stream, "%.17g,", info->axis[1][node / info->shape[0]]);
    write_row(table->stream, &piece->values[i], table->functions, piece->count);
  }
  return DPSBP_OK;
}

DpsbpStatus csv_write_grid(const char *path, const DpsbpSolver *solver, const char *const *names,
                           size_t count, const double *values) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  GridTable table = {draft.stream, dpsbp_solver_info(solver), count};
  if (draft.stream) {
    fputs(table.info->problem.dimensions == 2 ? "x,y," : "x,", draft.stream);
    write_header(draft.stream, names, count);
  }
  return stream_end_file(&draft, stream_out(solver, values, count, write_nodes, &table));
}
