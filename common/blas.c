#define _DEFAULT_SOURCE /* MAP_ANONYMOUS */
#include "common/blas.h"

#include <cblas.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
  BUFFER_MIB = 128,
  SLACK_MIB = 2,         /* for the guard pages and the bookkeeping that come with it */
  HEAP_MIB = 64,         /* that malloc sets aside for a thread */
  SHARED_LENGTH = 100000 /* of a vector that OpenBLAS shares out among all its threads */
};

static bool is_limited(void) {
  struct rlimit space, data;
  return (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) ||
         (getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur != RLIM_INFINITY);
}

/* ---- Loading ---- */

/* libc has not started either: getenv() finds nothing yet, and what setenv() did would be lost. */
void blas_before_loading(int argc, char **argv, char **environment) {
  (void)argc;
  static char setting[] = "OPENBLAS_NUM_THREADS=1";
  if (!is_limited()) return;
  size_t count = 0, kept = 0;
  while (environment[count]) count++;
  char *entries[count + 2];
  for (size_t i = 0; i < count; i++) {
    if (strcmp(environment[i], setting) == 0) return;
    if (strncmp(environment[i], setting, strlen(setting) - 1) != 0) entries[kept++] = environment[i];
  }
  entries[kept] = setting, entries[kept + 1] = NULL;
  execve((const char *)getauxval(AT_EXECFN), argv, entries);
  dprintf(STDERR_FILENO,
          "%s: cannot start again with fewer threads, as the limit on memory requires; set %s\n", argv[0],
          setting);
  _exit(DPSBP_BAD_INPUT);
}

/* NOLINTNEXTLINE(readability-identifier-naming): OpenBLAS's own, which it calls before a fork */
extern int blas_thread_shutdown_(void) __attribute__((weak));

void blas_rest(void) {
  if (blas_thread_shutdown_ && !is_limited()) blas_thread_shutdown_();
}

/* ---- Buffers ---- */

static bool has_room(size_t bytes) {
  void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

DpsbpStatus blas_prepare(void) {
  static bool prepared = false;
  if (prepared) return DPSBP_OK;
  if (!has_room((size_t)(BUFFER_MIB + SLACK_MIB) << 20))
    return FAIL(DPSBP_BAD_INPUT,
                "out of memory: OpenBLAS needs %d MiB more address space for its buffer; raise ulimit -v and "
                "ulimit -d, or the job's limit on memory",
                BUFFER_MIB + SLACK_MIB);
  /* This routine takes the buffer at any size, and OpenBLAS keeps it. */
  double one = 1, x = 1;
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, 1, &one, 1, &x, 1);
  prepared = true;
  return DPSBP_OK;
}

static size_t thread_bytes(void) {
  pthread_attr_t defaults;
  size_t stack = 0;
  if (pthread_attr_init(&defaults) == 0) {
    pthread_attr_getstacksize(&defaults, &stack);
    pthread_attr_destroy(&defaults);
  }
  return stack + ((size_t)(BUFFER_MIB + SLACK_MIB + HEAP_MIB) << 20);
}

/* Threads take their buffers as they start. Work for all of them waits for that, so that the caller cannot
 * take the room first. */
static DpsbpStatus start_threads(int32_t threads) {
  double *vectors = calloc(2 * SHARED_LENGTH, sizeof *vectors);
  if (!vectors) return OUT_OF_MEMORY();
  openblas_set_num_threads(threads);
  cblas_daxpy(SHARED_LENGTH, 1, vectors, 1, vectors + SHARED_LENGTH, 1);
  free(vectors);
  return DPSBP_OK;
}

DpsbpStatus blas_use_threads(int32_t threads, size_t spared) {
  static int32_t started = 1; /* under a limit */
  TRY(blas_prepare());
  if (is_limited()) {
    while (threads > started && !has_room(spared + (size_t)(threads - started) * thread_bytes())) threads--;
    if (threads > started) {
      TRY(start_threads(threads));
      started = threads;
    }
  }
  openblas_set_num_threads(threads);
  return DPSBP_OK;
}
