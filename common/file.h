/* Files and folders. A file appears under its name whole or not at all, whenever the process dies.
 * Every failure, a full disk too, is DPSBP_BAD_INPUT with a message that starts with the path. */
#ifndef COMMON_FILE_H
#define COMMON_FILE_H

#include "common/text.h"

#include <stdio.h>

enum { PATH_SIZE = 4096 };

typedef struct {
  char text[PATH_SIZE];
} Path;

/* The arguments may point into `path`. */
DpsbpStatus path_format(Path *path, const char *format, ...) __attribute__((format(printf, 2, 3)));
DpsbpStatus path_join(Path *path, const char *folder, const char *name);

/* For "a/b.lua": "b.lua", "a" and "b". */
const char *path_name(const char *path);
Path path_folder(const char *path);
Path path_stem(const char *path);

bool path_ends_with(const char *path, const char *ending);
bool file_exists(const char *path);
bool file_is_folder(const char *path);

/* Makes a folder and its parents, and checks that it can be written to. */
DpsbpStatus file_make_folders(const char *path);

/* A new, private folder under $TMPDIR, by its absolute path; and its removal, with all that is in it. */
DpsbpStatus file_make_temporary_folder(Path *folder);
void file_remove_temporary_folder(const Path *folder);

/* Appends a file's bytes as they are; text_read() decodes them too. */
DpsbpStatus file_read(Text *bytes, const char *path);

/* Both report a `text` that ran out of memory. The second keeps the time stamp of an equal file. */
DpsbpStatus file_write(const char *path, const Text *text);
DpsbpStatus file_write_if_changed(const char *path, const Text *text);

/* A file under way. Write to `stream`, or have a library write and close `temporary`; then commit or
 * discard it. Errors of the stream need no checking, since file_commit() reports them. */
typedef struct {
  FILE *stream;
  Path path, temporary;
} Draft;

DpsbpStatus file_begin(Draft *draft, const char *path);

/* Flushes to the disk and renames. On failure the draft is discarded, and an older file stays. */
DpsbpStatus file_commit(Draft *draft);

/* Does nothing after a commit or a failed begin. */
void file_discard(Draft *draft);

#endif
