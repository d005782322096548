/* Runs a list of passes: shares the tasks among the threads, keeps arrays in the cache from one pass to the
 * next, and hides the exchange of faces behind the inner tasks. A level is a pass and those without a halo
 * that follow it. */
#include "runtime/solver/private.h"

#include <stdlib.h>

/* The levels in one wavefront; more would outgrow the cache. */
enum { MOST_LEVELS = 12 };

/* The passes of a level take turns on about this many cells. */
enum { CELLS_A_TURN = 512 };

typedef struct {
  const DpsbpSolver *solver;
  const Pass *starts[MOST_LEVELS + 1];
  int32_t levels, current;
  int64_t tasks_a_turn;
} Sweep;

/* A thread's part of a sweep, on its share of the layout's tasks. */
typedef void (*Work)(const Sweep *sweep, Worker *worker, Span share);

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t most(int64_t a, int64_t b) { return a > b ? a : b; }

static void run_level(const Sweep *sweep, Worker *worker, int32_t level, int64_t first, int64_t end) {
  const Pass *start = sweep->starts[level], *stop = sweep->starts[level + 1];
  while (!stop[-1].run) stop--;
  const int64_t turn = stop - start > 1 ? sweep->tasks_a_turn : end - first;
  for (; first < end; first += turn)
    for (const Pass *pass = start; pass < stop; pass++)
      if (pass->run)
        pass->run(sweep->solver, pass, worker, sweep->solver->layout.tasks + first,
                  (size_t)least(turn, end - first));
}

/* All levels at once, each a lag behind the one before, so that they find their arrays in the cache. Level k
 * leaves k lags undone at both ends of the share, since those depend on other threads or ranks. */
static void run_wavefront(const Sweep *sweep, Worker *worker, Span share) {
  const int64_t lag = sweep->solver->layout.lag;
  for (int64_t front = share.first; front < share.end; front += lag)
    for (int32_t k = 0; k < sweep->levels; k++)
      run_level(sweep, worker, k, most(share.first + k * lag, front - k * lag),
                least(share.end, front + lag) - k * lag);
}

static void run_whole(const Sweep *sweep, Worker *worker, Span share) {
  run_level(sweep, worker, sweep->current, share.first, share.end);
}

/* What the wavefront left of the current level. */
static void run_fringes(const Sweep *sweep, Worker *worker, Span share) {
  const int64_t width = least((int64_t)sweep->current * sweep->solver->layout.lag, span_length(share));
  if (2 * width >= span_length(share)) {
    run_whole(sweep, worker, share);
    return;
  }
  run_level(sweep, worker, sweep->current, share.first, share.first + width);
  run_level(sweep, worker, sweep->current, share.end - width, share.end);
}

static void share_out(const Sweep *sweep, Work work, Span tasks) {
  const int32_t threads = sweep->solver->info.problem.threads;
  const int64_t total = span_length(tasks);
  if (total == 0) return;
  if (threads == 1) {
    work(sweep, sweep->solver->workers, tasks);
    return;
  }
#pragma omp parallel for num_threads(threads) schedule(static)
  for (int32_t t = 0; t < threads; t++)
    work(sweep, &sweep->solver->workers[t],
         (Span){tasks.first + (int32_t)(total * t / threads),
                tasks.first + (int32_t)(total * (t + 1) / threads)});
}

void sweep_run(const DpsbpSolver *solver, const Pass *passes, int32_t count) {
  const Layout *layout = &solver->layout;
  const Cells cells = layout_task_cells(layout, 0);
  Sweep sweep = {.solver = solver, .tasks_a_turn = 1 + CELLS_A_TURN / ((int64_t)cells.count * cells.rows)};
  for (const Pass *next = passes, *end = passes + count; next < end;) {
    for (sweep.levels = 0; sweep.levels < MOST_LEVELS && next < end; sweep.levels++)
      for (sweep.starts[sweep.levels] = next++; next < end && !next->has_halo;) next++;
    sweep.starts[sweep.levels] = next;
    for (sweep.current = 0; sweep.current < sweep.levels; sweep.current++) {
      const Pass *first = sweep.starts[sweep.current];
      double *exchanged = first->flux_arrays ? solver->flux_arrays[0] : first->stage.in;
      for (int32_t k = 1; k < first->flux_arrays; k++)
        halo_begin(solver->halo, solver->flux_arrays[k]), halo_end(solver->halo, solver->flux_arrays[k]);
      if (first->has_halo) halo_begin(solver->halo, exchanged);
      share_out(&sweep, sweep.current == 0 ? run_wavefront : run_fringes, (Span){0, layout->inner_tasks});
      if (first->has_halo) halo_end(solver->halo, exchanged);
      share_out(&sweep, run_whole, (Span){layout->inner_tasks, layout->task_count});
    }
  }
}
