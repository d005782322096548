/* SIGINT and SIGTERM, held back until the run can stop in good order. */
#ifndef RUNTIME_RUN_INTERRUPT_H
#define RUNTIME_RUN_INTERRUPT_H

#include <stdbool.h>

void interrupt_catch(void);

/* Puts back the handlers that were there before. */
void interrupt_release(void);

/* Whether a signal has reached any rank. Collective. */
bool interrupt_pending(void);

/* The signal that ended the last run, or 0. */
int run_signal(void);

#endif
