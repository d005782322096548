#ifndef GENERATOR_EXPORT_LATEX_H
#define GENERATOR_EXPORT_LATEX_H

#include "generator/export/writers.h"

DpsbpStatus write_latex(const Writer *writer);

#endif
