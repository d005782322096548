/* What a file's sheets mean, judged by their keys and shapes. */
#ifndef GENERATOR_IMPORT_PLAN_H
#define GENERATOR_IMPORT_PLAN_H

#include "generator/import/sheet.h"

typedef struct {
  Form form;
  int32_t nodes;
  const Sheet *sheets[PART_COUNT], *interior; /* NULL for what is not given */
  int32_t first;                              /* the offset of the interior stencil's first entry */
} Plan;

/* Every cell of a sheet in the plan then has a place in a table of so many nodes. */
DpsbpStatus plan_table(const Sheet sheets[KEY_COUNT], Plan *plan);

/* Whether x, D+ and D- are there as in version 1, and not as a closure. */
bool plan_has_whole_pair(const Sheet sheets[KEY_COUNT]);

#endif
