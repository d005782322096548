/* Burgers' equation and shallow water in 1D: the paper's Figures 1 to 5. */
#include "runtime/paper/claims.h"
#include "runtime/paper/html.h"

#include <string.h>

/* Three of order 4, then three of order 5. */
static const char *const operators[] = {"dg4", "fd4", "drp4", "dg5", "fd5", "drp5", NULL};

#define PANEL_ORDER "Left: DG on 16 elements. Centre and right: FD and DRP on 6 elements of 16 nodes."

static void plan_each(Work *work, const char *kind, const char *command, const char *options) {
  for (const char *const *name = operators; *name; name++)
    work_plan(work, *name, kind, "%s %s --set operator=%s%s %s", command, work->study->name, *name,
              strncmp(*name, "dg", 2) == 0 ? "" : " --set mesh.elements=6 --set mesh.nodes=16", options);
}

/* The paper's runs end at t = 10, when some have not yet left the linear range. */
static void plan_evolutions(Work *work, const char *quick_step) {
  char longer[128];
  const char *step = work->quick ? quick_step : "";
  snprintf(longer, sizeof longer,
           "--set time.stop=%g --set perturb.schemes={{name=\"split\",volume=0,interface=0}} %s",
           work->study->longest.stop, step);
  plan_each(work, "perturb", "perturb", step);
  plan_each(work, "longer", "perturb", longer);
}

typedef struct {
  const char *heading, *kind, *keys;
} Column;

enum { MOST_COLUMNS = 8 };

static void show_table(Work *work, Text *html, const char *caption, const Column *columns, size_t count) {
  const char *headings[MOST_COLUMNS + 2] = {"operator"};
  for (size_t i = 0; i < count; i++) headings[1 + i] = columns[i].heading;
  html_table_begin(html, caption, headings);
  for (const char *const *name = operators; *name; name++) {
    html_row(html);
    html_element(html, "td", "%s", *name);
    for (size_t i = 0; i < count; i++) {
      const double value = work_number(work, *name, columns[i].kind, columns[i].keys);
      const bool round_off = strcmp(columns[i].keys, "rightmost.re") == 0 &&
                             work_number(work, *name, columns[i].kind, "stable") == 1;
      html_number(html, round_off ? 1 : 6, value);
    }
  }
  html_table_end(html);
}

static void show_spectra(Work *work, Text *html, const char *number, int order) {
  const char *const *three = operators + (order == 4 ? 0 : 3);
  html_share_spectra(work, three);
  html_figure_begin(html, 3);
  html_panels(html, work, three, "split", "eigenvalues.png");
  html_panels(html, work, three, "upwinded", "eigenvalues.png");
  html_figure_end(
      html,
      "Figure %s. Spectra at order %d, without upwinding (top) and with it (bottom). " OWN_REAL_AXES
      " " PANEL_ORDER,
      number, order);
}

static void show_evolution(Work *work, Text *html, const char *number, int order) {
  const char *const *three = operators + (order == 4 ? 0 : 3);
  html_share_row(work, three, "perturb", "mode.png");
  html_share_row(work, three, "perturb", "norms.png");
  html_figure_begin(html, 3);
  html_panels(html, work, three, "perturb", "mode.png");
  html_panels(html, work, three, "perturb", "norms.png");
  html_figure_end(html,
                  "Figure %s. The fastest mode of the split form at order %d (top), and its norm under the "
                  "flux form, the split form and the upwinded split form (bottom). " PANEL_ORDER,
                  number, order);
}

/* ---- Burgers' equation ---- */

static void plan_burgers(Work *work) {
  plan_evolutions(work, "--set time.dt=1e-3");
  plan_each(work, "upwinded", "spectrum", "--critical");
  plan_each(work, "split", "spectrum", NO_UPWINDING);
  plan_each(work, "flux", "spectrum", "--set form=flux " NO_UPWINDING);
  plan_each(work, "volume", "spectrum", "--set upwind.interface=0");
}

static bool volume_alone_stabilises(Work *work, Text *measured) {
  return nothing_grows(work, "volume", measured);
}

static bool gamma_opt_suffices(Work *work, Text *measured) {
  const bool stable = upwinding_stabilises(work, measured);
  range_describe(
      measured, "; the least γ that would do, over γ_opt: ", work_range(work, "upwinded", "critical.factor"));
  return stable;
}

static void show_burgers(Work *work, Text *html) {
  static const Column columns[] = {{"flux form", "flux", "rightmost.re"},
                                   {"split form", "split", "rightmost.re"},
                                   {"fitted to its norm", "perturb", "schemes.split.rate"},
                                   {"γ_opt in the volume", "volume", "rightmost.re"},
                                   {"and at interfaces", "upwinded", "rightmost.re"},
                                   {"γ_opt", "upwinded", "upwind_speed"},
                                   {"least stable γ", "upwinded", "critical.gamma"}};
  show_table(work, html, "Growth rates, and the upwinding that removes them.", columns, COUNT(columns));
  show_spectra(work, html, "1a", 4);
  show_evolution(work, html, "1b, c", 4);
  show_spectra(work, html, "2a", 5);
  show_evolution(work, html, "2b, c", 5);
}

static const Claim burgers_claims[] = {
    FLUX_FORM_IS_NEUTRAL,
    SPLIT_FORM_IS_UNSTABLE,
    MODE_IS_UNRESOLVED,
    {"Upwinding with γ_opt in the volume, as the scheme is printed, removes all growth.",
     "no real part above round-off", volume_alone_stabilises, false, AS_PRINTED},
    {"Upwinding with γ_opt removes all growth, if it is read as acting at interfaces too.",
     "no real part above round-off", gamma_opt_suffices, false, REINTERPRETED},
    FLUX_NORM_STAYS,
    NORM_GROWS_AT_EIGENVALUE,
    GROWTH_SLOWS,
    NORM_SETTLES,
    UPWINDED_NORM_DECAYS};

const Study burgers_study = {
    .name = "burgers",
    .title = "Burgers' equation",
    .set_up =
        "The base flow is U = 2 + sin π(x − 0.7) on [−1, 1], which is its period; the paper prints [0, 1]. "
        "Upwinded means γ_opt in the volume and at interfaces. Perturbations start at amplitude 1e-3, "
        "with the base flow held still.",
    .scaled_down = "the time step is 1e-3, not 1e-4",
    .operators = operators,
    .plan = plan_burgers,
    .longest = {"longer", 20},
    .claims = burgers_claims,
    .claim_count = COUNT(burgers_claims),
    .show = show_burgers};

/* ---- Shallow water ---- */

static void plan_swe1d(Work *work) {
  plan_evolutions(work, "--set time.dt=1e-4");
  plan_each(work, "upwinded", "spectrum", "");
  plan_each(work, "split", "spectrum", NO_UPWINDING);
  plan_each(work, "flux", "spectrum", "--set form=flux --set upwind.rule=lax-friedrichs " NO_UPWINDING);
  plan_each(work, "interface", "spectrum", "--set upwind.volume=0 --set upwind.interface=1");
}

static void show_swe1d(Work *work, Text *html) {
  static const Column columns[] = {{"flux form", "flux", "rightmost.re"},
                                   {"split form", "split", "rightmost.re"},
                                   {"fitted to its norm", "perturb", "schemes.split.rate"},
                                   {"upwinded at interfaces alone", "interface", "rightmost.re"},
                                   {"in the volume alone", "upwinded", "rightmost.re"}};
  show_table(work, html, "Growth rates.", columns, COUNT(columns));
  show_spectra(work, html, "3a", 4);
  show_spectra(work, html, "3b", 5);
  show_evolution(work, html, "4", 4);
  show_evolution(work, html, "5", 5);
}

static const Claim swe1d_claims[] = {FLUX_FORM_IS_NEUTRAL,
                                     SPLIT_FORM_IS_UNSTABLE,
                                     {"Volume upwinding removes all growth.", "no real part above round-off",
                                      upwinding_stabilises, false, AS_PRINTED},
                                     FLUX_NORM_STAYS,
                                     NORM_GROWS_AT_EIGENVALUE,
                                     GROWTH_SLOWS,
                                     NORM_SETTLES,
                                     UPWINDED_NORM_DECAYS};

const Study swe1d_study = {
    .name = "swe1d",
    .title = "Shallow water in 1D",
    .set_up =
        "The base flow is h = 8 + sin 2π(x − 0.7), hu = 1 + sin 2π(x + 0.7) on [0, 1], with g = 1. Upwinded "
        "means the rule wave in the volume alone. Perturbations start at amplitude 1e-4, with the base "
        "flow held still.",
    .scaled_down = "the time step is 1e-4, not 1e-5",
    .operators = operators,
    .plan = plan_swe1d,
    .longest = {"longer", 20},
    .claims = swe1d_claims,
    .claim_count = COUNT(swe1d_claims),
    .show = show_swe1d};
