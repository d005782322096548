#include "generator/stepper/report.h"

#include "common/kinds.h"
#include "common/plot.h"
#include "common/shipped.h"
#include "common/stepper/region.h"
#include "common/stepper/schedule.h"
#include "common/stepper/spec.h"

#include <math.h>

bool stepper_find(const char *name_or_path, Path *path) {
  return shipped_find(path, "stepper", name_or_path) == DPSBP_OK && kind_of_file(path->text) == KIND_STEPPER;
}

static void print_figure(const char *label, double value, int32_t stages) {
  printf("  %-16s %.3f, or %.3f a stage\n", label, value, value / stages);
}

static void print_report(const Tableau *tableau, const Region *region) {
  Schedule fixed, automatic;
  schedule_create(&fixed, tableau, SCHEDULE_KEEPING);
  schedule_create(&automatic, tableau, SCHEDULE_ESTIMATING);
  printf("%s, an explicit Runge-Kutta method\n", tableau->name);
  if (*tableau->source) printf("  %-16s %s\n", "source", tableau->source);
  printf("  %-16s %d; the conditions hold, with residual %.1e\n", "order", tableau->order, tableau->residual);
  printf("  %-16s %d stages in %d arrays\n", "given step", fixed.stage_count, fixed.arrays);
  if (tableau->embedded_order)
    printf("  %-16s %d stages in %d arrays, with an embedded solution of order %d\n", "automatic step",
           automatic.stage_count, automatic.arrays, tableau->embedded_order);
  else
    printf("  %-16s none, for want of an embedded solution\n", "automatic step");
  print_figure("SSP coefficient", tableau_ssp_coefficient(tableau), fixed.stage_count);
  printf("The stability region reaches\n");
  print_figure("real axis", region_reach(region, -1), fixed.stage_count);
  print_figure("imaginary axis", region_reach(region, I), fixed.stage_count);
  print_figure("half disc", region->inner, fixed.stage_count);
}

static DpsbpStatus draw_region(const Tableau *tableau, const Region *region, const char *folder) {
  enum { POINTS = 240 };
  const double width = 1.4 * region->outer, right = width / 7;
  Text commands = {0}, data = {0};
  for (int j = 0; j <= POINTS; j++) {
    for (int i = 0; i <= POINTS; i++) {
      const double x = right - width * i / POINTS, y = width * ((double)j / POINTS - 0.5) * 1.4;
      text_printf(&data, "%.6g %.6g %.6g\n", x, y, cabs(region_factor(region, x + I * y)));
    }
    text_add(&data, "\n");
  }
  text_printf(&commands,
              "set title '%s: |R(z)| where it is under 1'\nset xlabel 'Re z'\nset ylabel 'Im z'\n"
              "set size ratio -1\nset cbrange [0:1]\nset autoscale fix\n"
              "plot data using 1:2:($3 <= 1 ? $3 : NaN) with image notitle\n",
              tableau->name);
  Path path;
  DpsbpStatus status = file_make_folders(folder);
  if (status == DPSBP_OK) status = path_join(&path, folder, "stability.png");
  if (status == DPSBP_OK)
    status = plot_picture(path.text,
                          &(Picture){.commands = &commands, .data = &data, .width = 700, .height = 750});
  text_free(&commands), text_free(&data);
  return status;
}

DpsbpStatus stepper_report(const char *path, const char *folder) {
  Tableau tableau;
  TRY(tableau_load(&tableau, path));
  const Region region = region_of(&tableau);
  print_report(&tableau, &region);
  return folder ? draw_region(&tableau, &region, folder) : DPSBP_OK;
}
