#ifndef GENERATOR_EXPORT_HEADER_H
#define GENERATOR_EXPORT_HEADER_H

#include "generator/export/writers.h"

DpsbpStatus write_header(const Writer *writer);

#endif
