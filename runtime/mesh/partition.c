#include "runtime/mesh/partition.h"

#include "common/error.h"

#include <stdlib.h>

/* Consecutive elements of one row. */
typedef struct {
  int32_t first, count;
} Run;

static int64_t total_of(const Partition *p) {
  return (int64_t)p->elements[0] * p->elements[1] * p->elements[2];
}

static int32_t index_of(const Partition *p, int32_t number, int32_t direction) {
  for (int32_t d = 0; d < direction; d++) number /= p->elements[d];
  return number % p->elements[direction];
}

static int64_t key_of(const Partition *p, int32_t number, int32_t direction) {
  return index_of(p, number, direction) * total_of(p) + number;
}

static int32_t count_below(const Partition *p, Run run, Cut cut) {
  const int64_t step = cut.direction ? 1 : total_of(p) + 1,
                ahead = cut.key - key_of(p, run.first, cut.direction);
  return ahead <= 0 ? 0 : ahead > step * (run.count - 1) ? run.count : (int32_t)((ahead + step - 1) / step);
}

/* Of equal sides it takes the last, since long rows suit the kernels. */
static int32_t longest_direction(const Partition *p, const Run *runs, size_t count) {
  int32_t direction = 0, longest = 0;
  for (int32_t d = 0; d < 3; d++) {
    int32_t least = INT32_MAX, most = 0;
    for (const Run *run = runs; run < runs + count; run++) {
      const int32_t low = index_of(p, run->first, d), high = d ? low : low + run->count - 1;
      least = low < least ? low : least, most = high > most ? high : most;
    }
    if (most - least >= longest) direction = d, longest = most - least;
  }
  return direction;
}

static Cut find_cut(const Partition *p, const Run *runs, size_t count, int64_t wanted) {
  Cut cut = {longest_direction(p, runs, count), 0};
  for (int64_t above = p->elements[cut.direction] * total_of(p); cut.key < above;) {
    const Cut middle = {cut.direction, cut.key + (above - cut.key) / 2};
    int64_t below = 0;
    for (size_t k = 0; k < count; k++) below += count_below(p, runs[k], middle);
    if (below < wanted)
      cut.key = middle.key + 1;
    else
      above = middle.key;
  }
  return cut;
}

static int64_t before_rank(const Partition *p, int32_t rank) { return total_of(p) * rank / p->ranks; }

/* Among the ranks [first, end). */
static DpsbpStatus share(Partition *p, const Run *runs, size_t count, int32_t first, int32_t end,
                         int32_t rank) {
  for (size_t k = 0; first == rank && end == rank + 1 && k < count; k++)
    for (int32_t i = 0; i < runs[k].count; i++) p->numbers[p->owned++] = runs[k].first + i;
  if (end - first < 2) return DPSBP_OK;
  const int32_t middle = first + (end - first) / 2;
  const Cut cut = p->cuts[middle] = find_cut(p, runs, count, before_rank(p, middle) - before_rank(p, first));
  Run *part = calloc(count + 1, sizeof *part);
  DpsbpStatus status = part ? DPSBP_OK : OUT_OF_MEMORY();
  for (int upper = 0; part && status == DPSBP_OK && upper < 2; upper++) {
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
      const int32_t below = count_below(p, runs[k], cut);
      part[kept] = upper ? (Run){runs[k].first + below, runs[k].count - below} : (Run){runs[k].first, below};
      kept += part[kept].count > 0;
    }
    status = share(p, part, kept, upper ? middle : first, upper ? end : middle, rank);
  }
  free(part);
  return status;
}

DpsbpStatus partition_create(Partition *partition, const int32_t elements[3], int32_t ranks, int32_t rank) {
  const int32_t rows = elements[1] * elements[2];
  *partition =
      (Partition){{elements[0], elements[1], elements[2]}, ranks, .cuts = calloc((size_t)ranks, sizeof(Cut))};
  partition->numbers = calloc((size_t)(total_of(partition) / ranks + 1), sizeof *partition->numbers);
  Run *runs = calloc((size_t)rows, sizeof *runs);
  for (int32_t row = 0; runs && row < rows; row++) runs[row] = (Run){row * elements[0], elements[0]};
  const DpsbpStatus status = runs && partition->cuts && partition->numbers
                                 ? share(partition, runs, (size_t)rows, 0, ranks, rank)
                                 : OUT_OF_MEMORY();
  free(runs);
  return status;
}

void partition_destroy(Partition *partition) { free(partition->cuts), free(partition->numbers); }

int32_t partition_owner(const Partition *partition, int32_t number) {
  int32_t first = 0;
  for (int32_t end = partition->ranks; end - first > 1;) {
    const int32_t middle = first + (end - first) / 2;
    const Cut cut = partition->cuts[middle];
    *(key_of(partition, number, cut.direction) < cut.key ? &end : &first) = middle;
  }
  return first;
}

int32_t partition_find(const Partition *partition, int32_t number) {
  int32_t first = 0;
  for (int32_t end = partition->owned; end - first > 1;) {
    const int32_t middle = first + (end - first) / 2;
    *(number < partition->numbers[middle] ? &end : &first) = middle;
  }
  return partition->numbers[first] == number ? first : -1;
}
