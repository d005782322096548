#include "runtime/analysis/frames.h"
#include "runtime/analysis/pictures.h"
#include "runtime/analysis/shells.h"
#include "runtime/output/csv.h"
#include "runtime/output/summary.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <stdlib.h>

/* The enstrophy spectrum is n^2 times the energy spectrum. */
enum { SHELL, ENERGY, ENSTROPHY, COLUMNS };
static const char *const column_names[COLUMNS] = {"shell", "energy", "enstrophy"};
static double power_of_n(int column) { return column == ENSTROPHY ? 2 : 0; }

/* The tail of a smooth state's spectrum would squeeze the frames that share its scale into a corner. */
static const double DEPTH_SHOWN = 1e-16;

typedef struct {
  bool wanted;
  int32_t first, last; /* shells of the fit */
} Request;

static DpsbpStatus read_fit(Value fit, Request *request) {
  size_t length = 0;
  TRY(value_list(fit, 2, 2, &length));
  TRY(value_integer(value_item(fit, 0), 1, INT32_MAX - 1, &request->first));
  return value_integer(value_item(fit, 1), request->first + 1, INT32_MAX, &request->last);
}

static DpsbpStatus read_key(Value key, const DpsbpSolver *solver, Request *request) {
  static const char *const keys[] = {"fit"};
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const int32_t shells = (int32_t)fmin(INT32_MAX, (double)shells_of_mesh(solver).complete);
  *request = (Request){
      .wanted = value_type(key) == LUA_TTABLE, .first = 1 + shells / 28, .last = 2 + shells * 3 / 8};
  TRY(request->wanted ? value_keys(key, keys, COUNT(keys)) : value_boolean(key, &request->wanted));
  if (!request->wanted) return DPSBP_OK;
  if (!solver_is_periodic(solver))
    return VALUE_FAIL(
        key,
        "energy spectra need a mesh that is periodic in every direction; remove this key, or the boundary");
  if (!solver_equation(solver)->spec->velocity[0])
    return VALUE_FAIL(key,
                      "%s has no velocity; add velocity = { ... } to its spec, with the name of a field or a "
                      "derived field for each direction",
                      info->problem.equation);
  const Value fit = value_field(key, "fit");
  if (value_present(fit)) TRY(read_fit(fit, request));
  /* A case stays valid on a coarser mesh. */
  if (request->last >= shells) request->last = shells > 0 ? shells - 1 : 0;
  return DPSBP_OK;
}

static DpsbpStatus read_request(const DpsbpCase *loaded, const DpsbpSolver *solver, Request *request) {
  const Value output = value_field(case_table(loaded), "output");
  const DpsbpStatus status = read_key(value_field(output, "spectra"), solver, request);
  value_release(output);
  return status;
}

DpsbpStatus spectra_check(DpsbpCase *loaded, DpsbpSolver *solver) {
  Request request;
  return read_request(loaded, solver, &request);
}

static DpsbpStatus measure(DpsbpSolver *solver, Shells *shells) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *component = calloc(info->nodes, sizeof *component);
  DpsbpStatus status = ranks_agree(component ? DPSBP_OK : OUT_OF_MEMORY());
  for (int32_t d = 0; d < info->problem.dimensions && status == DPSBP_OK; d++) {
    status = dpsbp_solver_quantity(solver, solver_equation(solver)->spec->velocity[d], component);
    if (status == DPSBP_OK) status = shells_add(shells, solver, component);
  }
  free(component);
  return status;
}

static DpsbpStatus draw(const Frame *frame, Request request, const Fit *fit, const double *table, size_t rows,
                        int column) {
  const double ends[] = {request.first, request.last};
  double line[2];
  for (int i = 0; i < 2; i++) line[i] = exp(fit_value(fit, log(ends[i]))) * pow(ends[i], power_of_n(column));
  double largest = 0;
  for (size_t n = 0; n < rows; n++) largest = fmax(largest, table[n * COLUMNS + (size_t)column]);
  char title[100], label[100];
  snprintf(title, sizeof title, "%s spectrum at t = %g", column_names[column],
           dpsbp_solver_clock(frame->solver).time);
  snprintf(label, sizeof label, "slope %.2f over shells %d to %d", fit_slope(fit) + power_of_n(column),
           request.first, request.last);
  const Curve curves[] = {{.x = table, .y = table + column, .count = rows, .stride = COLUMNS},
                          {.label = label, .x = ends, .y = line, .count = 2, .style = PLOT_DASHES}};
  const LinePlot plot = {.title = title,
                         .x_label = "shell n",
                         .log_x = true,
                         .log_y = true,
                         .curves = curves,
                         .curve_count = COUNT(curves),
                         .commands = LARGE_LETTERS POWERS_OF_TEN("y") "set autoscale xfix\n",
                         .round_off = DEPTH_SHOWN * largest};
  return draw_frame_lines(frame, column == ENERGY ? "energy-spectrum" : "enstrophy-spectrum", plot);
}

/* On rank 0. */
static DpsbpStatus present(const Frame *frame, Request request, const Shells *shells, double *table) {
  for (size_t n = 0; n < shells->count; n++) {
    table[n * COLUMNS + SHELL] = (double)n;
    for (int column = ENERGY; column < COLUMNS; column++)
      table[n * COLUMNS + (size_t)column] = pow((double)n, power_of_n(column)) * shells->energy[n];
  }
  const Fit fit = shells_fit(shells, (size_t)request.first, (size_t)request.last);
  if (frame->summary)
    json_object_set_new(frame->summary, "spectra",
                        json_pack("{s:[i, i], s:o, s:o}", "fit", request.first, request.last, "energy_slope",
                                  summary_number(fit_slope(&fit)), "enstrophy_slope",
                                  summary_number(fit_slope(&fit) + power_of_n(ENSTROPHY))));
  if (case_output(frame->loaded)->pictures.count == 0) return DPSBP_OK;
  TRY(draw(frame, request, &fit, table, shells->complete, ENERGY));
  return draw(frame, request, &fit, table, shells->complete, ENSTROPHY);
}

static DpsbpStatus write_shells(const Frame *frame, Request request, const Shells *shells) {
  double *table = calloc(shells->count * COLUMNS, sizeof *table);
  DpsbpStatus status = table ? DPSBP_OK : OUT_OF_MEMORY();
  if (table && shells->energy) status = present(frame, request, shells, table);
  status = ranks_agree(status);
  if (status == DPSBP_OK)
    status = csv_write_table(folder_file(frame->folder, "%s-spectra.csv", frame->stem).text, column_names,
                             COLUMNS, table, shells->count);
  free(table);
  return status;
}

DpsbpStatus spectra_write(const Frame *frame) {
  Request request;
  TRY(read_request(frame->loaded, frame->solver, &request));
  if (!request.wanted) return DPSBP_OK;
  Shells shells = {0};
  DpsbpStatus status = measure(frame->solver, &shells);
  if (status == DPSBP_OK) status = write_shells(frame, request, &shells);
  shells_free(&shells);
  return status;
}
