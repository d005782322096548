/* The data that comes with the programs: specs/ and templates/. An installed copy finds it relative to the
 * program or library that is running, and the build tree finds it in the sources. */
#ifndef COMMON_SHIPPED_H
#define COMMON_SHIPPED_H

#include "common/file.h"

/* Where a shipped file or folder is, such as "templates/stage.c" or "specs/cases". */
DpsbpStatus shipped_path(Path *path, const char *relative);

/* The file for a shipped name or a path. `kind` is such as "operator", "case" or "study". An argument with a
 * '/' or a '.' is a path; any other is a shipped name, or failing that a file in the working folder. */
DpsbpStatus shipped_find(Path *path, const char *kind, const char *argument);

typedef struct {
  const char **names;
  size_t count;
} NameList;

/* The shipped names of a kind, with fd2 before fd10. */
DpsbpStatus shipped_list(NameList *list, const char *kind);
void shipped_list_free(NameList *list);

#endif
