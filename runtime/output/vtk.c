#include "runtime/output/vtk.h"

#include "runtime/solver/inspect.h"

#include <inttypes.h>

static void write_opening(FILE *stream, const char *type) {
  fprintf(stream,
          "<?xml version=\"1.0\"?>\n"
          "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\"\n"
          "         dpsbp_format_version=\"%d\" dpsbp_version=\"%s\">\n",
          type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", VTK_FILES_VERSION,
          dpsbp_version());
}

/* The arrays follow the XML as raw blocks, each after its size; `offset` counts their bytes. */
static void declare_array(FILE *stream, const char *name, int64_t count, int64_t *offset) {
  Text quoted = {0};
  text_add_xml(&quoted, name);
  fprintf(stream,
          "        <DataArray type=\"Float64\" Name=\"%s\" format=\"appended\" offset=\"%" PRId64 "\"/>\n",
          text_string(&quoted), *offset);
  text_free(&quoted);
  *offset += (int64_t)sizeof(uint64_t) + count * (int64_t)sizeof(double);
}

static void begin_block(FILE *stream, int64_t count) {
  const uint64_t bytes = (uint64_t)count * sizeof(double);
  fwrite(&bytes, sizeof bytes, 1, stream);
}

static void write_head(FILE *stream, const DpsbpSolver *solver, const Quantities *quantities) {
  static const char *const axis_names[] = {"x", "y", "z"};
  const Mesh *mesh = solver_mesh(solver);
  const int64_t shape[] = {mesh_axis_nodes(mesh, 0), mesh_axis_nodes(mesh, 1), mesh_axis_nodes(mesh, 2)};
  char extent[96];
  snprintf(extent, sizeof extent, "0 %" PRId64 " 0 %" PRId64 " 0 %" PRId64, shape[0] - 1, shape[1] - 1,
           shape[2] - 1);

  write_opening(stream, "RectilinearGrid");
  fprintf(stream,
          "  <RectilinearGrid WholeExtent=\"%s\">\n"
          "    <FieldData>\n"
          "      <DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">%s"
          "</DataArray>\n"
          "    </FieldData>\n"
          "    <Piece Extent=\"%s\">\n"
          "      <Coordinates>\n",
          extent, text_number(dpsbp_solver_clock(solver).time).text, extent);
  int64_t offset = 0;
  for (size_t d = 0; d < COUNT(shape); d++) declare_array(stream, axis_names[d], shape[d], &offset);
  fputs("      </Coordinates>\n      <PointData>\n", stream);
  for (size_t k = 0; k < quantities->count; k++)
    declare_array(stream, quantities->items[k], mesh_total_nodes(mesh), &offset);
  fputs("      </PointData>\n    </Piece>\n  </RectilinearGrid>\n  <AppendedData encoding=\"raw\">_", stream);

  for (int32_t d = 0; d < (int32_t)COUNT(shape); d++) {
    begin_block(stream, shape[d]);
    fwrite(mesh->axis[d], sizeof(double), (size_t)shape[d], stream);
  }
}

static DpsbpStatus write_grid(const Draft *draft, Subject subject, const Quantities *quantities) {
  FILE *stream = draft->stream;
  if (stream) write_head(stream, subject.solver, quantities);
  for (size_t k = 0; k < quantities->count; k++) {
    if (stream) begin_block(stream, mesh_total_nodes(solver_mesh(subject.solver)));
    TRY(subject_write(subject, quantities->items[k], draft, stream ? ftello(stream) : 0));
  }
  if (stream) fputs("\n  </AppendedData>\n</VTKFile>\n", stream);
  return DPSBP_OK;
}

DpsbpStatus vtk_write_grid(const char *path, Subject subject, const Quantities *quantities) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  return stream_end_file(&draft, write_grid(&draft, subject, quantities));
}

void vtk_add_to_series(Text *series, double time, const char *stem) {
  text_printf(series, "    <DataSet timestep=\"%s\" part=\"0\" file=\"", text_number(time).text);
  text_add_xml(series, stem);
  text_add(series, ".vtr\"/>\n");
}

DpsbpStatus vtk_write_series(const char *path, const Text *series) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  if (draft.stream) {
    write_opening(draft.stream, "Collection");
    fprintf(draft.stream, "  <Collection>\n%s  </Collection>\n</VTKFile>\n", text_string(series));
  }
  return stream_end_file(&draft, text_status(series));
}
