/* Pictures of grid functions. For curves of your own, see common/plot.h. */
#ifndef RUNTIME_OUTPUT_PICTURE_H
#define RUNTIME_OUTPUT_PICTURE_H

#include "runtime/case/case.h"

typedef struct {
  const char *path, *title;
  const char *follows; /* see plot_add_scale(); may be NULL */
  ScaleChoice choice;
  Slice slice;
  const double *values;
  const double *exact; /* drawn beside them in 1D; may be NULL */
  double round_off;    /* of the values */
} GridPicture;

/* A curve in 1D and else a colour map, at a cost that does not grow with the mesh. Collective. */
DpsbpStatus picture_grid_function(const DpsbpSolver *solver, const GridPicture *picture);

/* A picture that gnuplot fails on is not worth a run: this turns that failure into a note. */
DpsbpStatus picture_excuse(DpsbpStatus status);

#endif
