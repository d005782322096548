#include "generator/audit/report.h"

#include "common/file.h"
#include "common/plot.h"
#include "generator/audit/symbol.h"

#include <stdlib.h>

static DpsbpStatus draw(const char *folder, const char *name, LinePlot plot) {
  Path path;
  TRY(path_join(&path, folder, name));
  plot.x_label = "wave number κ, in radians a node gap";
  plot.commands = "set xrange [0:pi]\nset yrange [0:*]\nset key inside left top reverse Left\n"
                  "set xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, 'π' pi)\n";
  return plot_lines(path.text, &plot);
}

DpsbpStatus report_pictures(const Audit *audits, size_t count, const char *folder) {
  double kappa[SYMBOL_POINTS];
  for (size_t k = 0; k < SYMBOL_POINTS; k++) kappa[k] = symbol_wave_number(k);
  Curve *frequency = calloc(2 * count + 1, sizeof *frequency);
  if (!frequency) return OUT_OF_MEMORY();
  Curve *damping = frequency + count + 1;
  size_t drawn = 0;
  for (const Audit *a = audits; a < audits + count; a++) {
    if (!a->judgement.verification.holds) continue;
    frequency[drawn] =
        (Curve){text_string(&a->name), kappa, a->figures.symbol.frequency, .count = SYMBOL_POINTS};
    damping[drawn++] =
        (Curve){text_string(&a->name), kappa, a->figures.symbol.damping, .count = SYMBOL_POINTS};
  }
  frequency[drawn] = (Curve){"exact", kappa, kappa, SYMBOL_POINTS, .style = PLOT_DASHES, .colour = 8};
  DpsbpStatus status = DPSBP_OK;
  if (drawn > 0)
    status =
        draw(folder, "dispersion.png",
             (LinePlot){"Dispersion", .y_label = "|σ(κ)|", .curves = frequency, .curve_count = drawn + 1});
  if (drawn > 0 && status == DPSBP_OK)
    status = draw(folder, "dissipation.png",
                  (LinePlot){"Dissipation", .y_label = "−Re σ(κ)", .curves = damping, .curve_count = drawn});
  free(frequency);
  return status;
}
