/* The barotropic shear instability: the paper's Figures 9 and 10. */
#include "runtime/output/dataset.h"
#include "runtime/paper/html.h"

#include <math.h>
#include <netcdf.h>
#include <stdlib.h>

static const char *const operators[] = {"dg6", NULL};
static const char *const kinds[] = {"split", "upwinded"};

/* The frames that plan() asks for. */
enum { DAY_0, DAY_20, DAY_40, DAY_60, DAY_80, FRAMES };
static const char *const stems[FRAMES] = {"snapshot-0000", "snapshot-0001", "snapshot-0002", "snapshot-0003",
                                          "final"};

/* f ± 4e-5, which holds the upwinded flow. A range that held the noise too would leave that flow blank. */
#define COLOURS                                                                                              \
  "--set output.ranges.absolute_vorticity={3.292e-5,11.292e-5} --set "                                       \
  "output.palettes.absolute_vorticity=diverging"

static void plan(Work *work) {
  const int elements = work->quick ? 24 : 64, first_shell = work->quick ? 4 : 10;
  for (size_t i = 0; i < COUNT(kinds); i++)
    work_plan(work, "dg6", kinds[i],
              "run shear-instability --set mesh.elements=%d --set output.spectra={fit={%d,%d}} "
              "--set output.snapshots={0,20*86400,40*86400,60*86400} --set output.formats=netcdf "
              "--set output.fields=vorticity --set output.pictures=absolute_vorticity " COLOURS " %s",
              elements, first_shell, 10 * first_shell, i == 0 ? NO_UPWINDING : "");
}

static double largest_size(int file, const char *name, size_t nodes) {
  int variable = 0, rank = 0, dimensions[NC_MAX_VAR_DIMS];
  if (nc_inq_varid(file, name, &variable) || nc_inq_var(file, variable, NULL, NULL, &rank, dimensions, NULL))
    return NAN;
  size_t count = 1;
  for (int d = 0; d < rank; d++) {
    size_t length = 0;
    nc_inq_dimlen(file, dimensions[d], &length);
    count *= length;
  }
  double *values = count == nodes && nodes > 0 ? calloc(nodes, sizeof *values) : NULL, largest = NAN;
  if (values && nc_get_var_double(file, variable, values) == NC_NOERR)
    for (size_t i = 0; i < nodes; i++) largest = fmax(largest, fabs(values[i]));
  free(values);
  return largest;
}

/* max |omega - f|, or NaN if the frame cannot be read. */
static double largest_vorticity(Work *work, const char *kind, int frame) {
  char name[32];
  snprintf(name, sizeof name, "%s.nc", stems[frame]);
  const double nodes = work_number(work, "dg6", kind, "nodes");
  Path path;
  FILE *stream = nodes > 0 && work_file(work, "dg6", kind, name, &path) ? fopen(path.text, "rb") : NULL;
  if (!stream) return NAN;
  int file = 0;
  double largest = NAN;
  if (nc_open(dataset_path(stream).text, NC_NOWRITE, &file) == NC_NOERR) {
    largest = largest_size(file, "vorticity", (size_t)nodes);
    nc_close(file);
  }
  fclose(stream);
  return largest;
}

static double vorticity_gain(Work *work, const char *kind, Text *measured) {
  const double first = largest_vorticity(work, kind, DAY_0), later = largest_vorticity(work, kind, DAY_20);
  text_printf(measured, "max |ω − f| goes from %.2e to %.2e by day 20", first, later);
  return later / first;
}

static bool noise_takes_over(Work *work, Text *measured) {
  return vorticity_gain(work, "split", measured) > 10;
}

static bool upwinding_keeps_it_out(Work *work, Text *measured) {
  return vorticity_gain(work, "upwinded", measured) < 2;
}

static bool entropy_does_not_grow(Work *work, Text *measured) {
  double change[COUNT(kinds)];
  for (size_t i = 0; i < COUNT(kinds); i++)
    change[i] = work_number(work, "dg6", kinds[i], "totals.entropy.final") /
                    work_number(work, "dg6", kinds[i], "totals.entropy.initial") -
                1;
  text_printf(measured, "relative change over 80 days: %.2e without upwinding, %.2e with", change[0],
              change[1]);
  return change[0] <= 0 && change[1] <= 0;
}

static double slope(Work *work, const char *kind, const char *keys, Text *measured) {
  const double value = work_number(work, "dg6", kind, keys);
  text_printf(measured, "slope %.2f on day 80", value);
  return value;
}

static bool energy_slope(Work *work, Text *measured) {
  return fabs(slope(work, "upwinded", "spectra.energy_slope", measured) + 3.5) <= 0.2;
}

static bool enstrophy_slope(Work *work, Text *measured) {
  return fabs(slope(work, "upwinded", "spectra.enstrophy_slope", measured) + 1.5) <= 0.2;
}

static bool no_inertial_range(Work *work, Text *measured) {
  return fabs(slope(work, "split", "spectra.energy_slope", measured) + 3.5) > 1;
}

static void show_pair(Work *work, Text *html, int frame, const char *what) {
  char picture[64];
  snprintf(picture, sizeof picture, "%s-%s.png", stems[frame], what);
  for (size_t i = 0; i < COUNT(kinds); i++) html_panel(html, work, "dg6", kinds[i], picture);
}

static void share_spectra(Work *work, const char *what) {
  char early[64], late[64];
  snprintf(early, sizeof early, "%s-%s.png", stems[DAY_20], what);
  snprintf(late, sizeof late, "%s-%s.png", stems[DAY_80], what);
  const Panel panels[] = {
      {"dg6", kinds[0], early}, {"dg6", kinds[1], early}, {"dg6", kinds[0], late}, {"dg6", kinds[1], late}};
  html_share_scale(work, panels, COUNT(panels));
}

static void show(Work *work, Text *html) {
  html_figure_begin(html, 2);
  for (int frame = DAY_20; frame < FRAMES; frame++) show_pair(work, html, frame, "absolute_vorticity");
  html_figure_end(html,
                  "Figure 9. The absolute vorticity on days 20, 40, 60 and 80, without upwinding (left) and "
                  "with it (right). All panels have one scale, centred on f, which the noise exceeds.");
  static const char *const spectra[] = {"energy-spectrum", "enstrophy-spectrum"};
  for (size_t i = 0; i < COUNT(spectra); i++) {
    share_spectra(work, spectra[i]);
    html_figure_begin(html, 2);
    show_pair(work, html, DAY_20, spectra[i]);
    show_pair(work, html, DAY_80, spectra[i]);
    html_figure_end(html,
                    "Figure 10%s spectra on day 20 (top) and day 80 (bottom), without upwinding (left) and "
                    "with it (right).",
                    i == 0 ? "a. Kinetic energy" : "b. Enstrophy");
  }
}

static const Claim claims[] = {
    {"Without upwinding, noise overwhelms the flow within 20 days.", "the vorticity grows more than tenfold",
     noise_takes_over, true, AS_PRINTED},
    {"With upwinding there are no spurious oscillations.", "the vorticity less than doubles",
     upwinding_keeps_it_out, true, AS_PRINTED},
    {"Both schemes are entropy stable.", "both runs reach day 80 with no more entropy than at the start",
     entropy_does_not_grow, false, AS_PRINTED},
    {"With upwinding the energy spectrum follows k^−3.5.", "within 0.2, over shells 10 to 100", energy_slope,
     true, AS_PRINTED},
    {"With upwinding the enstrophy spectrum follows k^−1.5.",
     "within 0.2; it is k² times the energy spectrum, so this repeats that test", enstrophy_slope, true,
     REPEATED},
    {"Without upwinding there is no such inertial range.", "the energy's slope is more than 1 from −3.5",
     no_inertial_range, true, AS_PRINTED}};

const Study shear_study = {
    .name = "shear",
    .title = "The shear instability",
    .set_up = "Two opposed jets on a rotating plane, with dg6 on 64² elements for 80 days. The Coriolis "
              "term, which "
              "the printed equations leave out, is in. Upwinded means the rule wave in the volume and at "
              "interfaces.",
    .scaled_down = "the mesh has 24² elements, not 64², and slopes are fitted over shells 4 to 40",
    .operators = operators,
    .plan = plan,
    .claims = claims,
    .claim_count = COUNT(claims),
    .show = show};
