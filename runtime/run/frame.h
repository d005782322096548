/* Writes every kind of file that a case asks of a frame. Both functions are collective. */
#ifndef RUNTIME_RUN_FRAME_H
#define RUNTIME_RUN_FRAME_H

#include "runtime/output/frame.h"

DpsbpStatus frame_check(DpsbpCase *loaded, DpsbpSolver *solver);
DpsbpStatus frame_write(const Frame *frame);

#endif
