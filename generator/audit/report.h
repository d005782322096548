/* Audits, for people and for programs. */
#ifndef GENERATOR_AUDIT_REPORT_H
#define GENERATOR_AUDIT_REPORT_H

#include "generator/audit/audit.h"

/* One audit in full; several as one table, with the findings of those that fail below it. */
void report_text(const Audit *audits, size_t count, Text *text);

/* Why an audit failed, and the fix, for an error's message. */
void report_cause(const Audit *audit, Text *text);

/* One audit as an object; several as a list of them. */
DpsbpStatus report_json(const Audit *audits, size_t count, Text *text);

/* dispersion.png and dissipation.png, with a curve for each operator that passed. */
DpsbpStatus report_pictures(const Audit *audits, size_t count, const char *folder);

#endif
