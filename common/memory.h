/* How much memory there is, so that what cannot fit is refused before it is tried. */
#ifndef COMMON_MEMORY_H
#define COMMON_MEMORY_H

/* In bytes: the least that the machine, the container and the process's limits allow. */
double memory_capacity(void);

#endif
