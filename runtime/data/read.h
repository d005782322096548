/* A table from a file, whose content tells its format. */
#ifndef RUNTIME_DATA_READ_H
#define RUNTIME_DATA_READ_H

#include "runtime/data/access.h"
#include "runtime/data/table.h"

DpsbpStatus data_read(const DataFile *file, const DataChoice *choice, DataTable *table);

#endif
