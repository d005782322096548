/* Opening a NetCDF file that came from anywhere. */
#ifndef RUNTIME_DATA_CONTAINER_H
#define RUNTIME_DATA_CONTAINER_H

#include "runtime/data/access.h"

#include <netcdf.h>

bool container_is_one(const DataFile *file);

/* Calls `read` with the file's NetCDF id, unless the file is cut short or refers to other files. NetCDF is
 * not safe for threads, so they take turns. */
typedef DpsbpStatus (*ContainerReader)(int id, void *context);
DpsbpStatus container_read(const DataFile *file, ContainerReader read, void *context);

/* The status for one of NetCDF's codes. */
DpsbpStatus container_status(int code);

/* Reads a numeric attribute, and gives its length: 0 if it is absent, or longer than `most`. */
size_t container_numbers(int id, int variable, const char *name, double *numbers, size_t most);

#endif
