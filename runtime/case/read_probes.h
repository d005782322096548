/* The keys `probes` and `probe_every` of a case's `output`. */
#ifndef RUNTIME_CASE_READ_PROBES_H
#define RUNTIME_CASE_READ_PROBES_H

#include "runtime/case/case.h"

/* `fields` are those that each probe gets a column for. */
DpsbpStatus case_read_probes(Value output, const Box *box, const Quantities *fields, CaseProbes *probes);

#endif
