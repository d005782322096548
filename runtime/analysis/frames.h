/* The analyses that `dpsbp run` adds to its frames, as FrameWriter describes. */
#ifndef RUNTIME_ANALYSIS_FRAMES_H
#define RUNTIME_ANALYSIS_FRAMES_H

#include "runtime/output/frame.h"

/* output.spectra: STEM-spectra.csv, STEM-energy-spectrum.png and STEM-enstrophy-spectrum.png */
DpsbpStatus spectra_check(DpsbpCase *loaded, DpsbpSolver *solver);
DpsbpStatus spectra_write(const Frame *frame);

/* output.fluxes: STEM-fluxes.csv and STEM-fluxes-FIELD.png */
DpsbpStatus fluxes_check(DpsbpCase *loaded, DpsbpSolver *solver);
DpsbpStatus fluxes_write(const Frame *frame);

#endif
