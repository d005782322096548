/* Which tables a case may read, found without running it in time. */
#ifndef RUNTIME_STUDY_NAMED_TABLES_H
#define RUNTIME_STUDY_NAMED_TABLES_H

#include "common/options.h"
#include "runtime/case/case.h"
#include "runtime/data/store.h"

#include <jansson.h>

/* Gives `names` a key for each name that data() gets as the case loads. Since a function may call it much
 * later, each string in the case counts too. Clears `complete` if such a late call computes its name. */
DpsbpStatus named_tables(const DpsbpCase *loaded, const Words *overrides, DataStore *store, json_t *names,
                         bool *complete);

#endif
