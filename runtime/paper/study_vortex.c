/* The stationary vortex: the paper's Figures 6 to 8. */
#include "runtime/analysis/verdict.h"
#include "runtime/paper/claims.h"
#include "runtime/paper/html.h"

#include <math.h>
#include <string.h>

static const char *const operators[] = {"dg5", "fd5", "drp5", NULL};

typedef struct {
  int dg_elements, fd_elements, fd_nodes;
} Meshes;

/* All 10,800 eigenvalues on the paper's meshes take several minutes for each of the six panels. */
typedef struct {
  Meshes rightmost, dense, evolution;
  double dt_per_gap;
} Sizes;

static const Sizes full = {{10, 3, 20}, {7, 2, 21}, {10, 3, 20}, 5e-3};
static const Sizes quick = {{10, 2, 18}, {4, 1, 24}, {6, 2, 18}, 5e-2};

static void plan_one(Work *work, const char *name, const char *kind, const char *command, Meshes meshes,
                     const char *options) {
  if (strncmp(name, "dg", 2) == 0)
    work_plan(work, name, kind, "%s vortex --set operator=%s --set mesh.elements=%d %s", command, name,
              meshes.dg_elements, options);
  else
    work_plan(work, name, kind, "%s vortex --set operator=%s --set mesh.elements=%d --set mesh.nodes=%d %s",
              command, name, meshes.fd_elements, meshes.fd_nodes, options);
}

static void plan_each(Work *work, const char *kind, const char *command, Meshes meshes, const char *options) {
  for (const char *const *name = operators; *name; name++)
    plan_one(work, *name, kind, command, meshes, options);
}

static void plan(Work *work) {
  const Sizes *sizes = work->quick ? &quick : &full;
  char step[64];
  snprintf(step, sizeof step, "--set time.dt_per_gap=%g", sizes->dt_per_gap);
  plan_one(work, "dg6", "snapshots", "perturb", sizes->evolution,
           "--set output.snapshots={25,40,100} "
           "--set perturb.schemes={{name=\"split\",volume=0},{name=\"upwinded\"}}");
  plan_each(work, "perturb", "perturb", sizes->evolution, step);
  plan_each(work, "split", "spectrum", sizes->dense, NO_UPWINDING);
  plan_each(work, "upwinded", "spectrum", sizes->dense, "");
  plan_one(work, "dg5", "rightmost-printed", "spectrum", sizes->rightmost,
           "--rightmost 2 --set upwind.rule=momentum --set upwind.interface=1");
  plan_each(work, "rightmost-upwinded", "spectrum", sizes->rightmost, "--rightmost 2");
  plan_each(work, "rightmost-split", "spectrum", sizes->rightmost, "--rightmost 2 " NO_UPWINDING);
}

static Eigenvalue rightmost(Work *work, const char *name, const char *kind) {
  return (Eigenvalue){work_number(work, name, kind, "rightmost.re"),
                      work_number(work, name, kind, "rightmost.im"),
                      work_number(work, name, kind, "rightmost.residual")};
}

static bool rounds_to(double value, double printed) {
  const double third_digit = pow(10, floor(log10(printed)) - 2);
  return fabs(value - printed) <= third_digit / 2;
}

static bool dg_eigenvalue_is(Work *work, const char *kind, double re, double im, Text *measured) {
  const Eigenvalue value = rightmost(work, "dg5", kind);
  eigenvalue_describe(value, measured);
  return rounds_to(value.re, re) && rounds_to(value.im, im);
}

static bool dgsem_eigenvalue(Work *work, Text *measured) {
  return dg_eigenvalue_is(work, "rightmost-split", 0.279, 19.4, measured);
}

static bool upwinded_eigenvalue(Work *work, Text *measured) {
  return dg_eigenvalue_is(work, "rightmost-upwinded", 0.0400, 0.543, measured);
}

static bool printed_eigenvalue(Work *work, Text *measured) {
  return dg_eigenvalue_is(work, "rightmost-printed", 0.0400, 0.543, measured);
}

static bool upwinding_cuts_growth_tenfold(Work *work, Text *measured) {
  const Range split = work_range(work, "rightmost-split", "rightmost.re");
  const Range upwinded = work_range(work, "rightmost-upwinded", "rightmost.re");
  range_describe(measured, "without ", split);
  range_describe(measured, "; with ", upwinded);
  return split.least > 0.4 / 1.5 && split.most < 0.4 * 1.5 && upwinded.least > 0.04 / 1.5 &&
         upwinded.most < 0.04 * 1.5;
}

static bool only_upwinded_mode_is_resolved(Work *work, Text *measured) {
  text_printf(measured, "nodes a wavelength: %.3g without; %.3g with",
              work_number(work, "dg5", "rightmost-split", "nodes_per_wavelength"),
              work_number(work, "dg5", "rightmost-upwinded", "nodes_per_wavelength"));
  return work_number(work, "dg5", "rightmost-split", "resolved") == 0 &&
         work_number(work, "dg5", "rightmost-upwinded", "resolved") == 1;
}

static bool upwinded_error_stays_small(Work *work, Text *measured) {
  const Range share =
      work_ratio(work, "perturb", "schemes.upwinded.largest_norm", "schemes.split.largest_norm");
  range_describe(measured, "largest norm ", work_range(work, "perturb", "schemes.upwinded.largest_norm"));
  range_describe(measured, "; over that without upwinding ", share);
  return share.most < 0.01;
}

static void show_table(Work *work, Text *html) {
  static const char *const headings[] = {"operator", "without upwinding", "residual",
                                         "upwinded", "residual",          NULL};
  static const char *const kinds[] = {"rightmost-split", "rightmost-upwinded"};
  html_table_begin(html,
                   work->quick ? "The rightmost eigenvalues; only dg5 is on the paper's mesh."
                               : "The rightmost eigenvalues, on the paper's meshes.",
                   headings);
  for (const char *const *name = operators; *name; name++) {
    html_row(html);
    html_element(html, "td", "%s", *name);
    for (size_t i = 0; i < COUNT(kinds); i++) {
      const Eigenvalue value = rightmost(work, *name, kinds[i]);
      Text words = {0};
      if (!isnan(value.re)) eigenvalue_describe(value, &words);
      html_element(html, "td", "%s", words.length ? words.data : "–");
      html_number(html, 1, value.residual);
      text_free(&words);
    }
  }
  html_table_end(html);
}

static void show(Work *work, Text *html) {
  const Sizes *sizes = work->quick ? &quick : &full;
  const Panel modes[] = {{"dg5", "rightmost-split", "mode-hu.png"},
                         {"dg5", "rightmost-upwinded", "mode-hu.png"}};
  html_share_scale(work, modes, COUNT(modes));
  html_share_spectra(work, operators);
  html_share_row(work, operators, "perturb", "norms.png");
  show_table(work, html);

  html_figure_begin(html, 3);
  html_panels(html, work, operators, "split", "eigenvalues.png");
  html_panels(html, work, operators, "upwinded", "eigenvalues.png");
  html_figure_end(
      html,
      "Figure 6. Whole spectra without upwinding (top) and with it (bottom), on coarser meshes than "
      "the paper's: DG on %d² elements, and FD and DRP on %d² elements of %d² nodes. On the paper's "
      "meshes each panel takes several minutes; the table above gives their rightmost points. " OWN_REAL_AXES,
      sizes->dense.dg_elements, sizes->dense.fd_elements, sizes->dense.fd_nodes);

  html_figure_begin(html, 2);
  html_panel(html, work, "dg5", "rightmost-split", "mode-hu.png");
  html_panel(html, work, "dg5", "rightmost-upwinded", "mode-hu.png");
  html_figure_end(html, "Figure 7a. The fastest modes of dg5, without upwinding (left) and with it (right).");

  html_figure_begin(html, 3);
  html_panels(html, work, operators, "perturb", "norms.png");
  html_figure_end(html,
                  "Figure 7b. The norm of the perturbation: DG on %d² elements, and FD and DRP on %d² "
                  "elements of %d² nodes.",
                  sizes->evolution.dg_elements, sizes->evolution.fd_elements, sizes->evolution.fd_nodes);

  html_figure_begin(html, 2);
  for (int snapshot = 0; snapshot < 3; snapshot++)
    for (int upwinded = 0; upwinded < 2; upwinded++) {
      char picture[64];
      snprintf(picture, sizeof picture, "snapshot-%04d-%s-momentum.png", snapshot,
               upwinded ? "upwinded" : "split");
      html_panel(html, work, "dg6", "snapshots", picture);
    }
  html_figure_end(html,
                  "Figure 8. The size of the momentum with dg6 on %d² elements, without upwinding (left) and "
                  "with it (right).",
                  sizes->evolution.dg_elements);
}

static const Claim claims[] = {
    {"Without upwinding, the fastest mode of dg5 has the eigenvalue 0.279 ± 19.4i.", "to the digits printed",
     dgsem_eigenvalue, false, AS_PRINTED},
    {"With the upwind parameters as printed (the rule momentum, in the volume and at interfaces), it has "
     "0.0400 ± 0.543i.",
     "to the digits printed", printed_eigenvalue, false, AS_PRINTED},
    {"It has 0.0400 ± 0.543i, if upwinding is read as the rule wave in the volume alone.",
     "to the digits printed", upwinded_eigenvalue, false, REINTERPRETED},
    {"The growth rate is about 0.4 without upwinding and about 0.04 with it.", "within a factor of 1.5",
     upwinding_cuts_growth_tenfold, true, AS_PRINTED},
    {"The fastest mode of dg5 is unresolved without upwinding, and smooth with it.",
     "on either side of 10 nodes a wavelength", only_upwinded_mode_is_resolved, false, AS_PRINTED},
    SPLIT_FORM_IS_UNSTABLE,
    NORM_GROWS_AT_EIGENVALUE,
    GROWTH_SLOWS,
    NORM_SETTLES,
    {"With upwinding the perturbation stays small.", "under 1% of its size without upwinding",
     upwinded_error_stays_small, true, AS_PRINTED}};

const Study vortex_study = {
    .name = "vortex",
    .title = "The stationary vortex",
    .set_up =
        "The stream function is exp(−r²) and the depth 12 − exp(−2r²) on [−π, π]², with g = 1; the paper "
        "prints the depth with a plus sign. Its meshes are 10² elements for DG, and 3² elements of 20² "
        "nodes for FD and DRP. Upwinded means the rule wave in the volume alone.",
    .scaled_down = "whole spectra have 24² nodes; otherwise FD and DRP have 2² elements of 18² nodes; DG "
                   "perturbations evolve on 6² elements; Figure 7b has ten times the step",
    .operators = operators,
    .plan = plan,
    .longest = {"perturb", 100},
    .claims = claims,
    .claim_count = COUNT(claims),
    .show = show};
