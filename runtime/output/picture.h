/* Pictures of grid functions. For curves of your own, see common/plot.h. */
#ifndef RUNTIME_OUTPUT_PICTURE_H
#define RUNTIME_OUTPUT_PICTURE_H

#include <dpsbp.h>

/* A curve in 1D and a colour map in 2D, at a cost that does not grow with the mesh. Collective. */
DpsbpStatus picture_grid_function(const char *png_path, const DpsbpSolver *solver, const double *values,
                                  const char *title);

/* A picture that gnuplot fails on is not worth a run: this turns that failure into a note. */
DpsbpStatus picture_excuse(DpsbpStatus status);

#endif
