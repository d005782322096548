/* What a study's spec has beyond the sandbox: quick, include(), stencil(), runs(), figure(), figures() and
 * values(). */
#ifndef RUNTIME_STUDY_LIBRARY_H
#define RUNTIME_STUDY_LIBRARY_H

#include "runtime/study/study.h"

DpsbpStatus library_install(Study *study);

#endif
