/* What a comparison prints and writes: summary.json, cost.csv and cost.png. */
#ifndef RUNTIME_COMPARE_RESULTS_H
#define RUNTIME_COMPARE_RESULTS_H

#include "runtime/compare/ladder.h"
#include "runtime/output/folder.h"

/* Of the key `comparison` in summary.json, and of cost.csv. */
enum { COMPARISON_VERSION = 1 };

enum { MOST_OPERATORS = 16 };

typedef struct {
  Terms terms;
  Reference reference;
  Ladder ladders[MOST_OPERATORS];
  size_t count;
} Results;

/* Each operator's choice, if it has one, with the cheapest first. Returns how many there are. */
size_t results_rank(Results *results, Trial *ranking[MOST_OPERATORS]);

DpsbpStatus results_write(Results *results, const Folder *folder);
DpsbpStatus results_draw(const Results *results, const Folder *folder);
void results_print(Results *results);

#endif
