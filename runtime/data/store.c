#include "runtime/data/store.h"

#include "runtime/data/read.h"

#include <stdlib.h>
#include <string.h>

struct DataStore {
  DataFolders folders;
  StoredTable *tables[MOST_TABLES];
  size_t count;
  double bytes;
};

/* A case that was given as text may name a folder that is not there. */
DpsbpStatus data_store_create(const char *case_file, const char *const *folders, size_t count,
                              DataStore **store) {
  *store = calloc(1, sizeof **store);
  if (!*store) return OUT_OF_MEMORY();
  const Path own = path_folder(case_file);
  if (file_is_folder(own.text)) data_folders_add(&(*store)->folders, own.text);
  for (size_t k = 0; k < count; k++) TRY(data_folders_add(&(*store)->folders, folders[k]));
  return text_status(&(*store)->folders.paths);
}

static void discard(StoredTable *stored) {
  data_table_free(&stored->table);
  free(stored);
}

void data_store_destroy(DataStore *store) {
  if (!store) return;
  for (size_t k = 0; k < store->count; k++) discard(store->tables[k]);
  text_free(&store->folders.paths);
  free(store);
}

const DataFolders *data_store_folders(const DataStore *store) { return &store->folders; }

static bool same_pick(const Pick *a, const Pick *b) {
  return a->number == b->number && strcmp(a->name, b->name) == 0;
}

static bool same_choice(const DataChoice *a, const DataChoice *b) {
  for (int32_t d = 0; d < MOST_AXES; d++)
    if (!same_pick(&a->coordinates[d], &b->coordinates[d])) return false;
  return same_pick(&a->value, &b->value) && a->has_fill == b->has_fill && a->fill == b->fill &&
         a->has_missing == b->has_missing && a->missing == b->missing;
}

const StoredTable *data_store_find(const DataStore *store, const char *name, const DataChoice *choice) {
  for (size_t k = 0; k < store->count; k++)
    if (strcmp(store->tables[k]->name.text, name) == 0 && same_choice(&store->tables[k]->choice, choice))
      return store->tables[k];
  return NULL;
}

static DpsbpStatus load(const DataStore *store, const char *name, StoredTable *stored) {
  if (store->count == MOST_TABLES)
    return FAIL(DPSBP_BAD_INPUT, "a case may read %d tables; join some into a grid", MOST_TABLES);
  TRY(data_check_room(store->bytes, "the case's other tables take that already, so read fewer"));
  TRY(path_format(&stored->name, "%s", name));
  DataFile file = {0};
  DpsbpStatus status = data_file_find(&file, &store->folders, name);
  if (status == DPSBP_OK) status = data_read(&file, &stored->choice, &stored->table);
  data_file_close(&file);
  return status;
}

DpsbpStatus data_store_read(DataStore *store, const char *name, const DataChoice *choice,
                            const StoredTable **table) {
  StoredTable *stored = calloc(1, sizeof *stored);
  if (!stored) return OUT_OF_MEMORY();
  stored->choice = *choice;
  const DpsbpStatus status = load(store, name, stored);
  if (status == DPSBP_OK) {
    *table = store->tables[store->count++] = stored;
    store->bytes += (double)stored->table.count * sizeof(double);
  } else {
    discard(stored);
    error_prefix("%.300s: ", name);
  }
  return status;
}
