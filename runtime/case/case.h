/* Cases, beyond the public interface. Each load has a Lua state of its own, so one file can be loaded many
 * times with other overrides. Nothing here depends on output, run or cli. */
#ifndef RUNTIME_CASE_CASE_H
#define RUNTIME_CASE_CASE_H

#include "common/equation/spec.h"
#include "common/file.h"
#include "common/names.h"
#include "common/scale.h"
#include "common/script.h"
#include "runtime/mesh/mesh.h"

enum { MOST_NAMES = 128, MOST_SNAPSHOTS = 10000, MOST_PROBES = 1000, PROBE_NAME_SIZE = 96 };

/* Fields and derived fields, each at most once. */
typedef struct {
  const char *items[MOST_NAMES];
  size_t count;
} Quantities;

/* The position of a name, or `count` if it is absent. */
size_t quantities_find(const Quantities *set, const char *name);

typedef struct {
  size_t count;
  char names[MOST_PROBES][PROBE_NAME_SIZE]; /* printable UTF-8, in strcmp() order */
  double points[MOST_PROBES][3];            /* in the domain */
  double every;                             /* simulated time between rows, or 0 for a row a step */
} CaseProbes;

/* Running maxima: what they are taken of, and their own names, such as "max_h". */
typedef struct {
  Quantities of, names;
  char texts[MOST_NAMES][sizeof "max_" + NAME_SIZE];
} CaseMaxima;

/* The plane that pictures of a 3D mesh show. With zeros, it is halfway up z. */
typedef struct {
  bool chosen;
  int32_t direction;
  double position;
} Slice;

/* The table `output`, checked and with its defaults. */
typedef struct {
  Quantities fields;   /* at the probes: the conserved fields, then those asked for */
  Quantities stored;   /* in the field files: those, then the maxima */
  Quantities pictures; /* drawn at each snapshot and at the end; may name maxima */
  Quantities totals;   /* in the history: the conserved fields, the entropy, then those asked for */
  double *snapshots;   /* times, ascending, with the multiples of `every` */
  size_t snapshot_count;
  double every;      /* simulated time between evenly spaced frames, or 0 */
  double history;    /* simulated time between rows of the history, or 0 for the default */
  double checkpoint; /* seconds of wall time between checkpoints */
  bool netcdf, vtk, csv;
  ScaleChoice scales[MOST_NAMES]; /* of each of the pictures */
  Slice slice;
  CaseProbes probes;
  CaseMaxima maxima;
} CaseOutput;

const CaseOutput *case_output(const DpsbpCase *loaded);

/* The file's stem, its decoded text, and the overrides, one a line. */
const char *case_name(const DpsbpCase *loaded);
const char *case_text(const DpsbpCase *loaded);
const char *case_overrides(const DpsbpCase *loaded);

const EquationSpec *case_equation(const DpsbpCase *loaded);
const Box *case_box(const DpsbpCase *loaded);
bool case_has_exact(const DpsbpCase *loaded);
DpsbpStatus case_require_exact(const DpsbpCase *loaded);

/* dpsbp_case_start(), with this many times the problem's elements along each direction. */
DpsbpStatus case_start_refined(DpsbpCase *loaded, const DpsbpProblem *problem, int32_t factor,
                               DpsbpSolver **solver);

/* Fills a state from the `exact` of a case that has one, at the solver's present time. Collective. */
DpsbpStatus case_exact(DpsbpCase *loaded, const DpsbpSolver *solver, double *state);

/* A command that steps in time needs `time.stop`; others do without. */
DpsbpStatus case_require_stop(const DpsbpCase *loaded);

/* What `output.units` gives for a coordinate, the time or a field; otherwise "1". */
const char *case_units(const DpsbpCase *loaded, const char *name);

/* The case's table, overrides applied. A command with a table of its own, such as `perturb`, lists that key
 * in case_keys (read.c) and reads it from here. */
Value case_table(const DpsbpCase *loaded);

#endif
