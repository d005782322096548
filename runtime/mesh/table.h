/* An operator's coefficients, as generated code or the cache hands them to the runtime. */
#ifndef RUNTIME_MESH_TABLE_H
#define RUNTIME_MESH_TABLE_H

#include <dpsbp.h>

/* D = (D+ + D-)/2 and Ds = (D+ - D-)/2 at unit interior spacing; for DG, on [0, 1]. Only the left closure is
 * listed: D is odd under the mirror and Ds is even. A DG element is all closure. */
typedef struct {
  const char *name, *family;
  const char *spec; /* the text of a spec, or in the family "table" of a table, that gives this operator
                       without a search */
  int32_t order, boundary_order;
  int32_t nodes; /* DG: degree + 1; otherwise 0, for any count from least_nodes on */
  int32_t least_nodes;
  int32_t rows, columns;    /* of the closure */
  const double *x, *h;      /* [rows]; the gaps and weights after these are 1 */
  const double *closure[2]; /* D, Ds: [rows][columns] */
  int32_t reach;            /* of the interior stencil */
  const double *stencil[2]; /* D, Ds: offsets 0 to reach */
} OperatorTable;

#endif
