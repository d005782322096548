/* The tables of one case. Each is read once, and stays where it is until the store is destroyed. */
#ifndef RUNTIME_DATA_STORE_H
#define RUNTIME_DATA_STORE_H

#include "runtime/data/access.h"
#include "runtime/data/table.h"

enum { MOST_TABLES = 256 };

typedef struct {
  Path name;
  DataChoice choice;
  DataTable table;
} StoredTable;

typedef struct DataStore DataStore;

/* Files are looked for beside the case's, and then in the other folders. */
DpsbpStatus data_store_create(const char *case_file, const char *const *folders, size_t count,
                              DataStore **store);
void data_store_destroy(DataStore *store);

const DataFolders *data_store_folders(const DataStore *store);

/* NULL if it has not been read. */
const StoredTable *data_store_find(const DataStore *store, const char *name, const DataChoice *choice);

/* A message starts with the name. */
DpsbpStatus data_store_read(DataStore *store, const char *name, const DataChoice *choice,
                            const StoredTable **table);

#endif
