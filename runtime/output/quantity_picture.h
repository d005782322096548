/* The picture of a field or a derived field at a solver's present state. */
#ifndef RUNTIME_OUTPUT_QUANTITY_PICTURE_H
#define RUNTIME_OUTPUT_QUANTITY_PICTURE_H

#include "runtime/case/case.h"
#include "runtime/output/picture.h"

/* Draws the case's k-th picture. The caller gives `path`, `title` and `follows`; the rest comes from the
 * case and the solver, and `exact` too if `with_exact`. gnuplot's failure is excused. Collective. */
DpsbpStatus quantity_picture(DpsbpCase *loaded, DpsbpSolver *solver, size_t k, bool with_exact,
                             GridPicture picture);

#endif
