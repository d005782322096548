#include "runtime/analysis/pictures.h"

#include "common/names.h"
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/verdict.h"
#include "runtime/output/csv.h"
#include "runtime/output/picture.h"

#include <stdlib.h>

/* Of an eigenvector whose largest entry is 1. */
static const double MODE_ROUND_OFF = 1e-12;

DpsbpStatus draw_lines(const char *path, const LinePlot *plot) {
  return picture_excuse(plot_lines(path, plot));
}

DpsbpStatus draw_frame_lines(const Frame *frame, const char *what, LinePlot plot) {
  const FramePicture files = frame_picture(frame, what);
  plot.follows = files.follows.text;
  TRY(draw_lines(files.path.text, &plot));
  return frame_share_scale(frame, what);
}

static bool wants_pictures(const DpsbpCase *loaded) { return case_output(loaded)->pictures.count > 0; }

static void describe_scheme(const DpsbpSolver *solver, Text *text) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  text_printf(text, "%s, %s form, ", problem->operator_name, problem->form);
  if (problem->volume == 0 && problem->interface == 0)
    text_add(text, "no upwinding");
  else
    text_printf(text, "%s (volume %g, interface %g)", problem->rule, problem->volume, problem->interface);
}

static DpsbpStatus draw_eigenvalues(const char *path, const DpsbpSolver *solver, const Spectrum *spectrum,
                                    const double *table, size_t columns) {
  size_t growing = 0;
  while (growing < spectrum->count && spectrum->values[growing].re > neutral_growth(spectrum)) growing++;
  Text title = {0}, label = {0}, commands = {0};
  describe_scheme(solver, &title);
  text_add(&label, "growing; fastest ");
  eigenvalue_describe(spectrum->values[0], &label);
  /* A neutral spectrum is drawn as the line that it is, and not as a cloud of round-off. */
  const double left = spectrum->values[spectrum->count - 1].re, right = spectrum->values[0].re;
  const bool neutral = growing == 0 && -left <= neutral_growth(spectrum);
  const double margin = neutral ? 1 : 0.06 * ((right > 0 ? right : 0) - (left < 0 ? left : 0));
  text_printf(&commands, LARGE_LETTERS "set yzeroaxis lt 8\nset pointsize %g\n",
              spectrum->count > 1000 ? 0.4 : 0.9);
  const double *rest = table + growing * columns;
  const Curve curves[] = {{"not growing", rest, rest + 1, spectrum->count - growing, columns, PLOT_POINTS, 1},
                          {text_string(&label), table, table + 1, growing, columns, PLOT_POINTS, 2}};
  const LinePlot plot = {.title = text_string(&title),
                         .x_label = "Re λ",
                         .y_label = "Im λ",
                         .curves = curves,
                         .curve_count = COUNT(curves),
                         .commands = text_string(&commands),
                         .x_range = {(left < 0 ? left : 0) - margin, (right > 0 ? right : 0) + margin}};
  const DpsbpStatus status = draw_lines(path, &plot);
  text_free(&title), text_free(&label), text_free(&commands);
  return status;
}

DpsbpStatus write_eigenvalues(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                              const Spectrum *spectrum, bool residuals) {
  static const char *const names[] = {"re", "im", "residual"};
  const size_t columns = residuals ? 3 : 2;
  double *table = calloc((spectrum->count + 1) * columns, sizeof *table);
  if (!table) return OUT_OF_MEMORY();
  for (size_t i = 0; i < spectrum->count; i++) {
    const double row[] = {spectrum->values[i].re, spectrum->values[i].im, spectrum->values[i].residual};
    for (size_t j = 0; j < columns; j++) table[i * columns + j] = row[j];
  }
  DpsbpStatus status =
      csv_write_table(folder_file(folder, "eigenvalues.csv").text, names, columns, table, spectrum->count);
  if (status == DPSBP_OK && spectrum->count > 0 && wants_pictures(loaded))
    status = draw_eigenvalues(folder_file(folder, "eigenvalues.png").text, solver, spectrum, table, columns);
  free(table);
  return status;
}

static DpsbpStatus tabulate_mode(const Folder *folder, const DpsbpSolver *solver, const double *parts) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const size_t fields = (size_t)info->fields;
  char(*texts)[NAME_SIZE + 3] = calloc(2 * fields, sizeof *texts);
  const char **names = calloc(2 * fields, sizeof *names);
  DpsbpStatus status = texts && names ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t i = 0; i < 2 * fields && status == DPSBP_OK; i++) {
    snprintf(texts[i], sizeof texts[i], "%s_%s", info->field_names[i % fields], i < fields ? "re" : "im");
    names[i] = texts[i];
  }
  if (status == DPSBP_OK)
    status = csv_write_grid(folder_file(folder, "mode.csv").text, solver, names, 2 * fields, parts);
  free(texts);
  free(names);
  return status;
}

static DpsbpStatus draw_mode_curves(const Folder *folder, const DpsbpInfo *info, const double *real,
                                    const char *title) {
  const size_t fields = (size_t)info->fields;
  Curve *curves = calloc(fields, sizeof *curves);
  if (!curves) return OUT_OF_MEMORY();
  for (size_t i = 0; i < fields; i++)
    curves[i] = (Curve){
        .label = info->field_names[i], .x = info->axis[0], .y = real + i * info->nodes, .count = info->nodes};
  const LinePlot plot = {.title = title,
                         .x_label = "x",
                         .y_label = "real part",
                         .curves = curves,
                         .curve_count = fields,
                         .commands = LARGE_LETTERS "set autoscale xfix\n"};
  const DpsbpStatus status = draw_lines(folder_file(folder, "mode.png").text, &plot);
  free(curves);
  return status;
}

static DpsbpStatus draw_mode(const Folder *folder, const DpsbpSolver *solver, Eigenvalue value,
                             const double *real) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  Text title = {0};
  text_printf(&title, "%s: the mode of λ = ", info->problem.operator_name);
  eigenvalue_describe(value, &title);
  DpsbpStatus status = DPSBP_OK;
  if (info->problem.dimensions == 1) status = draw_mode_curves(folder, info, real, text_string(&title));
  for (int32_t i = 0; info->problem.dimensions > 1 && i < info->fields && status == DPSBP_OK; i++) {
    Text field_title = {0};
    text_printf(&field_title, "%s, field %s", text_string(&title), info->field_names[i]);
    const Path path = folder_file(folder, "mode-%s.png", info->field_names[i]);
    const GridPicture picture = {.path = path.text,
                                 .title = text_string(&field_title),
                                 .values = real + (size_t)i * info->nodes,
                                 .round_off = MODE_ROUND_OFF};
    status = picture_excuse(picture_grid_function(solver, &picture));
    text_free(&field_title);
  }
  text_free(&title);
  return status;
}

DpsbpStatus write_mode(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                       const Spectrum *spectrum) {
  const size_t n = jacobian_size(solver);
  double *parts = calloc(2 * n, sizeof *parts);
  if (!parts) return OUT_OF_MEMORY();
  for (size_t i = 0; i < n; i++) parts[i] = creal(spectrum->mode[i]), parts[n + i] = cimag(spectrum->mode[i]);
  DpsbpStatus status = tabulate_mode(folder, solver, parts);
  if (status == DPSBP_OK && wants_pictures(loaded))
    status = draw_mode(folder, solver, spectrum->values[0], parts);
  free(parts);
  return status;
}

DpsbpStatus write_critical(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                           const Critical *critical) {
  static const char *const names[] = {"factor", "growth"};
  const double *trials = critical->trials[0];
  TRY(csv_write_table(folder_file(folder, "critical.csv").text, names, 2, trials, critical->trial_count));
  if (!wants_pictures(loaded)) return DPSBP_OK;
  Text title = {0};
  describe_scheme(solver, &title);
  const Curve curve = {NULL, trials, trials + 1, critical->trial_count, 2, PLOT_LINES_AND_POINTS, 1};
  const LinePlot plot = {.title = text_string(&title),
                         .x_label = "factor on the upwinding",
                         .y_label = "growth rate",
                         .log_x = true,
                         .curves = &curve,
                         .curve_count = 1,
                         .commands = LARGE_LETTERS};
  const DpsbpStatus status = draw_lines(folder_file(folder, "critical.png").text, &plot);
  text_free(&title);
  return status;
}
