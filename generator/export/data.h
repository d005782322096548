#ifndef GENERATOR_EXPORT_DATA_H
#define GENERATOR_EXPORT_DATA_H

#include "generator/export/writers.h"

DpsbpStatus write_json(const Writer *writer);
DpsbpStatus write_csv(const Writer *writer);
DpsbpStatus write_market(const Writer *writer);

#endif
