/* The tables and pictures of the stability commands. */
#ifndef RUNTIME_ANALYSIS_PICTURES_H
#define RUNTIME_ANALYSIS_PICTURES_H

#include "common/plot.h"
#include "runtime/analysis/critical.h"
#include "runtime/analysis/spectrum.h"
#include "runtime/output/frame.h"

/* For LinePlot.commands: lettering that stays legible with three pictures side by side. */
#define LARGE_LETTERS "set termoption font 'sans,16'\nset key Left reverse samplen 1 height 1\n"
#define POWERS_OF_TEN(axis) "set format " axis " '%.0e'\n"

/* plot_lines(), where gnuplot's failure costs the picture and nothing else. */
DpsbpStatus draw_lines(const char *path, const LinePlot *plot);

/* The same for STEM-WHAT.png, on the scale that the frames of a run share. */
DpsbpStatus draw_frame_lines(const Frame *frame, const char *what, LinePlot plot);

/* The writers below draw nothing for a case whose `output.pictures` is empty. */

/* eigenvalues.csv and eigenvalues.png; the table has residuals if `residuals`. */
DpsbpStatus write_eigenvalues(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                              const Spectrum *spectrum, bool residuals);

/* mode.csv, with the real and the imaginary parts, and a picture of the real part: mode.png in 1D, and
 * mode-FIELD.png in 2D. */
DpsbpStatus write_mode(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                       const Spectrum *spectrum);

/* critical.csv and critical.png */
DpsbpStatus write_critical(const Folder *folder, const DpsbpCase *loaded, const DpsbpSolver *solver,
                           const Critical *critical);

#endif
