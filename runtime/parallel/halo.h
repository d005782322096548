/* The exchange of faces between ranks. On one rank there is none, and the halo is NULL. */
#ifndef RUNTIME_PARALLEL_HALO_H
#define RUNTIME_PARALLEL_HALO_H

#include "runtime/mesh/layout.h"

typedef struct Halo Halo;

DpsbpStatus halo_create(const Layout *layout, Halo **halo);
void halo_destroy(Halo *halo);

/* What this rank sends in one exchange, and to how many ranks. */
size_t halo_bytes(const Halo *halo);
int32_t halo_neighbours(const Halo *halo);

/* Sends an array's outer faces off, and later fills its halo. The inner tasks belong in between. */
void halo_begin(Halo *halo, const double *array);
void halo_end(Halo *halo, double *array);

#endif
