/* Analyses know no equation: they ask for quantities by name. */
#ifndef RUNTIME_ANALYSIS_QUANTITY_H
#define RUNTIME_ANALYSIS_QUANTITY_H

#include <dpsbp.h>
#include <string.h>

/* Whether it is a field or a derived field of the equation. */
static inline bool quantity_exists(const DpsbpInfo *info, const char *name) {
  for (int32_t i = 0; i < info->fields; i++)
    if (strcmp(info->field_names[i], name) == 0) return true;
  for (int32_t i = 0; i < info->derived; i++)
    if (strcmp(info->derived_names[i], name) == 0) return true;
  return false;
}

#endif
