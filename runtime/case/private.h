/* What the files of this folder share. */
#ifndef RUNTIME_CASE_PRIVATE_H
#define RUNTIME_CASE_PRIVATE_H

#include "runtime/case/case.h"
#include "runtime/kernel/registry.h"

enum { MOST_PARAMETERS = 64 };

typedef struct SourceLink SourceLink;

/* Every string in here belongs to the script or to the registry. */
struct DpsbpCase {
  Script *script;
  Value root, initial, exact, source;
  Path name;
  Text overrides;
  const Equation *equation;
  DpsbpProblem problem;
  DpsbpParameter parameters[MOST_PARAMETERS];
  double stop, dt_per_gap;
  CaseOutput output;
  bool shares_parameters; /* the script left the global `parameters` for us to fill */
  SourceLink *links;
};

/* The context of one solver's source. */
struct SourceLink {
  DpsbpCase *loaded;
  const DpsbpSolver *solver;
  SourceLink *next;
};

/* Whether an override set exactly this key. */
bool case_overridden(const DpsbpCase *loaded, const char *key);

DpsbpStatus case_read(DpsbpCase *loaded);
DpsbpStatus case_read_output(DpsbpCase *loaded);

/* Puts the file's name in front of the message if `status` is a failure, and hands `status` on. */
DpsbpStatus case_blame(const DpsbpCase *loaded, DpsbpStatus status);

#endif
