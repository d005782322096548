/* What the files of this folder share. */
#ifndef RUNTIME_CASE_PRIVATE_H
#define RUNTIME_CASE_PRIVATE_H

#include "runtime/case/case.h"
#include "runtime/data/store.h"
#include "runtime/solver/inspect.h"

typedef struct SourceLink SourceLink;
typedef struct SideLink SideLink;

/* A boundary's values: a number, a function or nil for each, or one function for the whole outer state. */
typedef struct {
  int32_t count;
  Value values[MOST_FIELDS];
  bool whole;
} CaseSide;

/* Every string in here belongs to the script or to the equation. */
struct DpsbpCase {
  Script *script;
  Value root, initial, exact, source;
  Value fixed[MOST_OPTIONAL]; /* those that are given */
  CaseSide sides[SIDES];
  Path name;
  Text overrides, assignments; /* each ends with a newline, or with a zero */
  const char *own_equation;    /* the file's, before any override */
  Path equation_path, operator_path, method_path;
  OpenEquation equation;
  Settings settings;
  DpsbpProblem problem;
  DpsbpParameter parameters[MOST_PARAMETERS];
  double stop;
  CaseOutput output;
  bool shares_parameters; /* the script left the global `parameters` for us to fill */
  SourceLink *links;
  SideLink *side_links;
  DataStore *tables;
  DataFile initial_file; /* open if `initial` is a path */
};

/* The context of one solver's source. */
struct SourceLink {
  DpsbpCase *loaded;
  const DpsbpSolver *solver;
  SourceLink *next;
};

/* Whether an override set exactly this key. */
bool case_overridden(const DpsbpCase *loaded, const char *key);

/* Sets a script's global `parameters` to those in use, defaults and overrides included. */
DpsbpStatus case_publish_parameters(const DpsbpCase *loaded, Script *script, const DpsbpInfo *info);

DpsbpStatus case_read(DpsbpCase *loaded);
DpsbpStatus case_read_output(DpsbpCase *loaded);

/* Puts the file's name in front of the message if `status` is a failure, and hands `status` on. */
DpsbpStatus case_blame(const DpsbpCase *loaded, DpsbpStatus status);

#endif
