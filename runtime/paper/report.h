/* report.html and summary.json, from whatever jobs have ended. Nothing is computed again. */
#ifndef RUNTIME_PAPER_REPORT_H
#define RUNTIME_PAPER_REPORT_H

#include "runtime/output/folder.h"
#include "runtime/paper/study.h"

DpsbpStatus paper_write_report(const Folder *folder, Work *works, size_t count);

/* Prints a study's claims with their verdicts. */
void paper_print_claims(Work *work);

/* Prints the tally of the verdicts, and where the results come from. */
void paper_print_totals(Work *works, size_t count);

#endif
