/* From rows in any order to the grid that their coordinates span. */
#ifndef RUNTIME_DATA_LATTICE_H
#define RUNTIME_DATA_LATTICE_H

#include "runtime/data/sheet.h"
#include "runtime/data/table.h"

/* Start from zeros, and free it after a failure too. */
typedef struct {
  int32_t dimensions;
  size_t columns[MOST_AXES], counts[MOST_AXES];
  double *axes[MOST_AXES]; /* each column's different values, ascending */
  double points;           /* the product of the counts */
} Lattice;

DpsbpStatus lattice_add_axis(Lattice *lattice, const DataSheet *sheet, size_t column);
void lattice_free(Lattice *lattice);

/* Puts a column's values at their points. Each point needs one, unless there is a fill. */
DpsbpStatus lattice_fill(const Lattice *lattice, const DataSheet *sheet, size_t column,
                         const DataChoice *choice, DataTable *table);

#endif
