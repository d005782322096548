#define _GNU_SOURCE /* dladdr1, versionsort */
#include "common/shipped.h"

#include "common/names.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

/* Where the data is when it is not installed beside the code. A program from `dpsbp-gen solver` has its own
 * definition, which names the data of the generator that made it. */
__attribute__((weak)) const char *shipped_fallback = DPSBP_SOURCE_DIR;

/* The shared library that holds this code, or NULL if the program itself does. */
static const char *library_file(void) {
  Dl_info info;
  struct link_map *map = NULL;
  if (!dladdr1((const void *)&shipped_fallback, &info, (void **)&map, RTLD_DL_LINKMAP) || !map) return NULL;
  return map->l_name[0] ? map->l_name : NULL;
}

static bool find_installed(Path *root) {
  const char *library = library_file();
  Path folder, candidate;
  if (!realpath(library ? library : "/proc/self/exe", folder.text)) return false;
  /* From PREFIX/bin or PREFIX/lib; a library may also be in PREFIX/lib/ARCHITECTURE. */
  for (int level = 0; level < (library ? 2 : 1); level++) {
    folder = path_folder(folder.text);
    if (path_join(&candidate, folder.text, "../share/dpsbp") == DPSBP_OK &&
        realpath(candidate.text, root->text))
      return true;
  }
  return false;
}

DpsbpStatus shipped_path(Path *path, const char *relative) {
  Path root;
  TRY(path_join(path, find_installed(&root) ? root.text : shipped_fallback, relative));
  if (file_exists(path->text)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: this part of dpsbp is missing; install it again", path->text);
}

static DpsbpStatus folder_of_kind(Path *folder, const char *kind) {
  const bool in_y = path_ends_with(kind, "y");
  TRY(path_format(folder, "specs/%.*s%s", (int)strlen(kind) - in_y, kind, in_y ? "ies" : "s"));
  return shipped_path(folder, folder->text);
}

static int is_spec(const struct dirent *entry) {
  return entry->d_name[0] != '.' && path_ends_with(entry->d_name, ".lua");
}

DpsbpStatus shipped_list(NameList *list, const char *kind) {
  *list = (NameList){0};
  Path folder;
  TRY(folder_of_kind(&folder, kind));
  struct dirent **entries;
  const int count = scandir(folder.text, &entries, is_spec, versionsort);
  if (count < 0 && errno == ENOMEM) return OUT_OF_MEMORY();
  if (count < 0) return FAIL(DPSBP_BAD_INPUT, "%s: cannot be listed; check the permissions", folder.text);
  list->names = calloc((size_t)count + 1, sizeof *list->names);
  for (int i = 0; i < count; i++) {
    const char *file = entries[i]->d_name;
    const char *name = list->names ? strndup(file, strlen(file) - strlen(".lua")) : NULL;
    if (name) list->names[list->count++] = name;
    free(entries[i]);
  }
  free(entries);
  if (list->names && list->count == (size_t)count) return DPSBP_OK;
  shipped_list_free(list);
  return OUT_OF_MEMORY();
}

void shipped_list_free(NameList *list) {
  for (size_t i = 0; i < list->count; i++) free((void *)list->names[i]);
  free((void *)list->names);
  *list = (NameList){0};
}

static DpsbpStatus explain_absence(const char *kind, const char *argument) {
  NameList list;
  TRY(shipped_list(&list, kind));
  names_explain_unknown(kind, argument, list.names, list.count);
  shipped_list_free(&list);
  return FAIL(DPSBP_BAD_INPUT, "%s, or give a file's path", dpsbp_error_message());
}

DpsbpStatus shipped_find(Path *path, const char *kind, const char *argument) {
  if (strpbrk(argument, "/.")) {
    if (file_exists(argument)) return path_format(path, "%s", argument);
    return FAIL(DPSBP_BAD_INPUT, "%.1500s: no such file; check the path, or give a shipped %s's name",
                argument, kind);
  }
  Path folder;
  if (folder_of_kind(&folder, kind) == DPSBP_OK) {
    TRY(path_format(path, "%s/%s.lua", folder.text, argument));
    if (file_exists(path->text)) return DPSBP_OK;
  }
  if (file_exists(argument) && !file_is_folder(argument)) return path_format(path, "%s", argument);
  return explain_absence(kind, argument);
}
