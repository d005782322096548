/* In its classic formats, NetCDF reads zeros where a file has been cut short. */
#ifndef RUNTIME_DATA_CLASSIC_H
#define RUNTIME_DATA_CLASSIC_H

#include "runtime/data/access.h"

/* Fails if the file, open as `id`, ends before its variables do. */
DpsbpStatus classic_check_whole(const DataFile *file, int id);

#endif
