/* The picture of a field or a derived field at a solver's present state. */
#ifndef RUNTIME_OUTPUT_QUANTITY_PICTURE_H
#define RUNTIME_OUTPUT_QUANTITY_PICTURE_H

#include "runtime/output/picture.h"
#include "runtime/output/subject.h"

/* Draws the case's k-th picture. The caller gives `path`, `title` and `follows`; the rest comes from the
 * case and the solver, and `exact` too if `with_exact`. gnuplot's failure is excused. The picture of a
 * maximum is passed over. Collective. */
DpsbpStatus quantity_picture(DpsbpCase *loaded, DpsbpSolver *solver, size_t k, bool with_exact,
                             GridPicture picture);

/* The same for the k-th picture if it is of a maximum. */
DpsbpStatus maximum_picture(Subject subject, size_t k, GridPicture picture);

#endif
