#include "runtime/run/interrupt.h"

#include "common/error.h"
#include "runtime/parallel/ranks.h"

#include <signal.h>
#include <stdatomic.h>

static const int signals[] = {SIGINT, SIGTERM};
static struct sigaction previous[COUNT(signals)];
static atomic_int received; /* the handler may run on any thread */
static int agreed;

static void remember(int number) { received = number; }

void interrupt_catch(void) {
  received = agreed = 0;
  struct sigaction action = {.sa_flags = SA_RESTART};
  action.sa_handler = remember;
  sigemptyset(&action.sa_mask);
  for (size_t i = 0; i < COUNT(signals); i++) sigaction(signals[i], &action, &previous[i]);
}

void interrupt_release(void) {
  for (size_t i = 0; i < COUNT(signals); i++) sigaction(signals[i], &previous[i], NULL);
}

bool interrupt_pending(void) {
  agreed = (int)ranks_max(received);
  return agreed != 0;
}

int run_signal(void) { return agreed; }
