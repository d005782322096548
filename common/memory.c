#include "common/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static double limit_of_process(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 ? (double)limit.rlim_cur : INFINITY;
}

static double limit_of_container(void) {
  char line[32] = "";
  FILE *stream = fopen("/sys/fs/cgroup/memory.max", "re");
  const double bytes = stream && fgets(line, sizeof line, stream) ? (double)strtoull(line, NULL, 10) : 0;
  if (stream) fclose(stream);
  return bytes > 0 ? bytes : INFINITY;
}

double memory_capacity(void) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  const double machine = 1e8;
#else
  const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
#endif
  const double process = fmin(limit_of_process(RLIMIT_AS), limit_of_process(RLIMIT_DATA));
  return fmin(fmin(machine, limit_of_container()), process);
}
