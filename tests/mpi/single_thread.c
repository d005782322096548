/* Preloaded, this stands for an MPI that allows no threads. At the end it tries to start some. */
#include <mpi.h>
#include <stdio.h>

__attribute__((visibility("default"))) int MPI_Init_thread(int *argc, char ***argv, int required,
                                                           int *provided) {
  (void)required;
  return PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
}

__attribute__((visibility("default"))) int MPI_Finalize(void) {
  int threads = 0;
#pragma omp parallel num_threads(2) reduction(+ : threads)
  threads++;
  fprintf(stderr, "a parallel region has %d of 2 threads\n", threads);
  return PMPI_Finalize();
}
