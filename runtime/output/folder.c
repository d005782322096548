#include "runtime/output/folder.h"

#include "runtime/parallel/ranks.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define ANIMATION "animation-*.gp"
#define SNAPSHOT(ending) ("snapshot-[0-9][0-9][0-9][0-9]" ending)

/* The names of results. A picture is known by its script, so that a user's own final-figure.png is safe. */
static const char *const results[] = {
    "summary.json",     "checkpoint.nc",   "series.pvd",       "history.csv",
    "history.gp",       "final.csv",       "final.nc",         "final.vtr",
    "final-*.gp",       "convergence.csv", SNAPSHOT(".nc"),    "convergence.gp",
    SNAPSHOT(".vtr"),   SNAPSHOT("-*.gp"), SNAPSHOT("-*.csv"), "final-spectra.csv",
    "final-fluxes.csv", "eigenvalues.csv", "eigenvalues.gp",   "mode.csv",
    "mode.gp",          "mode-*.gp",       "critical.gp",      "norms.gp",
    "jacobian.mtx",     "report.html",     "cost.csv",         "cost.gp",
    "last-valid.csv",   "last-valid.nc",   "last-valid.vtr",   "last-valid-*.gp",
    "last-valid-*.csv", "probes.csv",      "probes.gp",        "probes-earlier-[1-9]*.csv",
    ANIMATION};

/* Room for any file's name after the folder's. */
enum { LONGEST_FOLDER = PATH_SIZE - 256 };

static bool is_result(const char *name) {
  for (size_t i = 0; i < COUNT(results); i++)
    if (fnmatch(results[i], name, 0) == 0) return true;
  return false;
}

/* What file_begin() leaves when its process is killed. No other run is at work in a folder that is locked. */
static bool is_abandoned_draft(const char *name) { return fnmatch(".*.[0-9]*-[0-9]*.part", name, 0) == 0; }

static DpsbpStatus remove_file(const Path *path) {
  if (unlink(path->text) == 0 || errno == ENOENT) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: cannot remove it: %s; choose another --out", path->text, strerror(errno));
}

/* Which results a removal takes. */
typedef struct {
  enum { ALL_RESULTS, LATER_SNAPSHOTS, ENDINGS } kind;
  size_t first_snapshot;
  const char *spared;
} Selection;

static bool is_animation(const char *name) { return fnmatch(ANIMATION, name, 0) == 0; }

/* What a run renews as it goes, or must keep. */
static bool outlasts_ending(const char *name) {
  return strcmp(name, "checkpoint.nc") == 0 || strcmp(name, "history.csv") == 0 ||
         fnmatch("probes*.csv", name, 0) == 0;
}

static bool is_selected(const char *name, Selection selection) {
  static const char snapshot[] = "snapshot-";
  if (selection.kind == ALL_RESULTS || is_animation(name)) return true;
  if (strncmp(name, snapshot, strlen(snapshot)) == 0)
    return selection.kind == LATER_SNAPSHOTS &&
           strtoul(name + strlen(snapshot), NULL, 10) >= selection.first_snapshot;
  return selection.kind == ENDINGS && !outlasts_ending(name) && strcmp(name, selection.spared) != 0;
}

static DpsbpStatus remove_result(const Folder *folder, const char *name, Selection selection) {
  static const char *const companions[] = {"png", "dat", "csv"};
  if (is_animation(name)) {
    const Path animation = folder_file(folder, "%s.gif", path_stem(name).text);
    TRY(remove_file(&animation));
  }
  for (size_t i = 0; path_ends_with(name, ".gp") && !is_animation(name) && i < COUNT(companions); i++) {
    const Path companion = folder_file(folder, "%s.%s", path_stem(name).text, companions[i]);
    if (is_selected(path_name(companion.text), selection)) TRY(remove_file(&companion));
  }
  const Path path = folder_file(folder, "%s", name);
  return remove_file(&path);
}

static DpsbpStatus clear(const Folder *folder, FolderMode mode, Selection selection) {
  DIR *listing = opendir(folder->path.text);
  if (!listing)
    return FAIL(DPSBP_BAD_INPUT, "%s: %s; choose another --out", folder->path.text, strerror(errno));
  DpsbpStatus status = DPSBP_OK;
  for (const struct dirent *entry; status == DPSBP_OK && (entry = readdir(listing));) {
    if (selection.kind == ALL_RESULTS && is_abandoned_draft(entry->d_name))
      unlinkat(dirfd(listing), entry->d_name, 0);
    if (!is_result(entry->d_name) || mode == FOLDER_CONTINUE || !is_selected(entry->d_name, selection))
      continue;
    if (mode == FOLDER_OVERWRITE)
      status = remove_result(folder, entry->d_name, selection);
    else
      status = FAIL(DPSBP_BAD_INPUT, "%s already holds results; choose another --out, or add --overwrite%s",
                    folder->path.text,
                    file_exists(folder_file(folder, "checkpoint.nc").text) ? " or --restart" : "");
  }
  closedir(listing);
  return status;
}

/* A file system that has no locks goes without. */
static DpsbpStatus claim(Folder *folder, FolderMode mode) {
  const char *path = folder->path.text;
  TRY(file_make_folders(path));
  folder->lock = open(path, O_RDONLY | O_CLOEXEC);
  if (folder->lock >= 0 && flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    return FAIL(DPSBP_BAD_INPUT, "%s is in use by another run; wait for it, or choose another --out", path);
  return clear(folder, mode, (Selection){.kind = ALL_RESULTS});
}

DpsbpStatus folder_open(Folder *folder, const char *path, FolderMode mode) {
  folder->lock = -1;
  size_t length = strlen(path);
  if (length == 0 || length > LONGEST_FOLDER)
    return FAIL(DPSBP_BAD_INPUT, "--out: give a folder whose path has 1 to %d characters", LONGEST_FOLDER);
  while (length > 1 && path[length - 1] == '/') length--;
  TRY(path_format(&folder->path, "%.*s", (int)length, path));
  const DpsbpStatus status = ranks_agree(ranks_self() == 0 ? claim(folder, mode) : DPSBP_OK);
  if (status != DPSBP_OK) folder_close(folder);
  return status;
}

static DpsbpStatus remove_selected(const Folder *folder, Selection selection) {
  return ranks_agree(ranks_self() == 0 ? clear(folder, FOLDER_OVERWRITE, selection) : DPSBP_OK);
}

DpsbpStatus folder_remove_snapshots(const Folder *folder, size_t first) {
  return remove_selected(folder, (Selection){LATER_SNAPSHOTS, .first_snapshot = first});
}

DpsbpStatus folder_remove_endings(const Folder *folder, const char *spared) {
  return remove_selected(folder, (Selection){ENDINGS, .spared = spared});
}

void folder_close(Folder *folder) {
  if (folder->lock >= 0) close(folder->lock);
  folder->lock = -1;
}

Path folder_file(const Folder *folder, const char *format, ...) {
  Path path = folder->path;
  size_t length = strlen(path.text);
  path.text[length++] = '/';
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(path.text + length, sizeof path.text - length, format, arguments);
  va_end(arguments);
  return path;
}
