/* The formats of tables. Those of text cut it up in place, and need the thread to be in the C locale. */
#ifndef RUNTIME_DATA_READERS_H
#define RUNTIME_DATA_READERS_H

#include "runtime/data/access.h"
#include "runtime/data/table.h"

/* A row for each point. */
DpsbpStatus columns_read(char *text, const DataChoice *choice, DataTable *table);

/* An ESRI ASCII grid. */
bool raster_is_one(const char *text);
DpsbpStatus raster_read(char *text, const DataChoice *choice, DataTable *table);

/* A variable of a NetCDF file. */
DpsbpStatus variable_read(const DataFile *file, const DataChoice *choice, DataTable *table);

#endif
