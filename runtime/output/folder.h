/* The folder that a command writes its results to. Under MPI every rank calls these, and rank 0 does the
 * work. */
#ifndef RUNTIME_OUTPUT_FOLDER_H
#define RUNTIME_OUTPUT_FOLDER_H

#include "common/file.h"

/* What to do about results that are there already. */
typedef enum {
  FOLDER_NEW,       /* refuse them */
  FOLDER_OVERWRITE, /* remove them; other files stay */
  FOLDER_CONTINUE   /* keep them */
} FolderMode;

typedef struct {
  Path path;
  int lock; /* keeps other processes out while the folder is open */
} Folder;

/* Makes the folder if need be. Call it once the input is known to be good, so that bad input costs nothing.
 */
DpsbpStatus folder_open(Folder *folder, const char *path, FolderMode mode);

/* These remove what a restart outdates: the snapshots from one on, with the animations; and all that an
 * earlier run wrote as it ended, but for the checkpoint, the tables of the history and the probes, and one
 * more file. */
DpsbpStatus folder_remove_snapshots(const Folder *folder, size_t first);
DpsbpStatus folder_remove_endings(const Folder *folder, const char *spared);

/* Only after folder_open() succeeded. */
void folder_close(Folder *folder);

/* The path of a file in the folder: folder_file(folder, "mode-%d.png", i).text */
Path folder_file(const Folder *folder, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
