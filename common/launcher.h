/* What mpirun, srun and their like tell a process through its environment. */
#ifndef COMMON_LAUNCHER_H
#define COMMON_LAUNCHER_H

#include <stdbool.h>

typedef struct {
  long ranks;           /* 1 without a launcher; 0 if it gives a rank but no count */
  long self;            /* this process's rank */
  const char *variable; /* the one that says so, or NULL */
} Launch;

Launch launcher_read(void);

/* Whether an entry of the environment, "NAME=VALUE", makes its process a rank of a launch. */
bool launcher_owns(const char *entry);

#endif
