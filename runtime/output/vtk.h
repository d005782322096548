/* VTK's XML formats, which ParaView opens. Both functions are collective. */
#ifndef RUNTIME_OUTPUT_VTK_H
#define RUNTIME_OUTPUT_VTK_H

#include "runtime/output/subject.h"

enum { VTK_FILES_VERSION = 1 };

/* A rectilinear grid (.vtr) of the present state. Both copies of an interface node are points, so cells of
 * no width lie between the elements, and jumps show as they are. */
DpsbpStatus vtk_write_grid(const char *path, Subject subject, const Quantities *quantities);

/* A time series (.pvd) is built up as text, from {0}. `stem` names a grid beside it. */
void vtk_add_to_series(Text *series, double time, const char *stem);
DpsbpStatus vtk_write_series(const char *path, const Text *series);

#endif
