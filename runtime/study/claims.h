/* A study's claims: reading them, judging them, and counting the verdicts. */
#ifndef RUNTIME_STUDY_CLAIMS_H
#define RUNTIME_STUDY_CLAIMS_H

#include "runtime/study/study.h"

extern const char *const outcome_names[OUTCOMES], *const claim_kind_names[CLAIM_KINDS];

DpsbpStatus claims_read(Part *part);

/* On the results that there are now. */
DpsbpStatus claims_judge(Study *study, Part *part);

/* Each appends a sentence of counts. The first appends nothing if there is no claim of that kind. */
void claims_tally(const Study *study, ClaimKind kind, Text *words);
void claims_tally_jobs(const Study *study, Text *words);

void claims_print(const Study *study, const Part *part);
void claims_print_totals(const Study *study);

#endif
