/* What a result file's attribute `settings` tells of the run that wrote it. */
#ifndef RUNTIME_DATA_ORIGIN_H
#define RUNTIME_DATA_ORIGIN_H

#include "common/names.h"

typedef struct {
  char equation[NAME_SIZE];
  int32_t nodes; /* along one side of an element */
  int32_t width; /* of an element's own interpolation */
} ResultOrigin;

DpsbpStatus origin_parse(const char *settings, ResultOrigin *origin);

#endif
