#ifndef GENERATOR_EXPORT_CODE_H
#define GENERATOR_EXPORT_CODE_H

#include "generator/export/writers.h"

/* In C or Fortran, as requested. */
DpsbpStatus write_code(const Writer *writer);

#endif
