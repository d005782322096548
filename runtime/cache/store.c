#define _DEFAULT_SOURCE /* NOLINT: for flock */
#include "runtime/cache/store.h"

#include "common/note.h"
#include "runtime/cache/entry.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A draft or a lock that is this old has lost its process. */
enum { DEFAULT_MEGABYTES = 200, ABANDONED_SECONDS = 24 * 3600 };

int64_t store_limit(void) {
  const char *given = getenv("DPSBP_CACHE_MB");
  double megabytes = DEFAULT_MEGABYTES;
  if (given && !(text_to_number(given, &megabytes) && megabytes >= 0 && megabytes < 1e9)) {
    note_send("DPSBP_CACHE_MB: \"%s\" is no number of megabytes; taking %d", given, DEFAULT_MEGABYTES);
    megabytes = DEFAULT_MEGABYTES;
  }
  return (int64_t)(megabytes * 1e6);
}

/* The XDG specification has a relative path ignored. */
static const char *absolute_variable(const char *name) {
  const char *value = getenv(name);
  return value && *value == '/' ? value : NULL;
}

static DpsbpStatus locate(StoreKind kind, Path *path) {
  const char *cache = absolute_variable("XDG_CACHE_HOME"), *home = absolute_variable("HOME");
  const char *temporary = absolute_variable("TMPDIR");
  if (kind == STORE_TEMPORARY)
    return path_format(path, "%s/dpsbp-cache-%u", temporary ? temporary : "/tmp", (unsigned)geteuid());
  if (!cache && !home) return FAIL(DPSBP_BAD_INPUT, "neither XDG_CACHE_HOME nor HOME is set");
  return path_format(path, cache ? "%s/dpsbp" : "%s/.cache/dpsbp", cache ? cache : home);
}

static bool is_own(int descriptor, struct stat *status) {
  return fstat(descriptor, status) == 0 && status->st_uid == geteuid() &&
         !(status->st_mode & (S_IWGRP | S_IWOTH));
}

bool store_read_own(int folder, const char *name, Text *bytes) {
  const int file = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  struct stat status;
  ssize_t size =
      file >= 0 && fstat(file, &status) == 0 && S_ISREG(status.st_mode) && is_own(file, &status) ? 1 : -1;
  for (char block[BUFSIZ]; size > 0 && (size = read(file, block, sizeof block)) > 0;)
    text_add_bytes(bytes, block, (size_t)size);
  if (file >= 0) close(file);
  return size == 0 && !bytes->failed;
}

/* All later access goes through the descriptor, so the folder that was checked is the one that is used. */
static DpsbpStatus open_folder(Store *store, StoreKind kind, bool create) {
  *store = (Store){.descriptor = -1};
  TRY(locate(kind, &store->path));
  const char *path = store->path.text;
  const Path parent = path_folder(path);
  if (create && !file_exists(path)) {
    TRY(file_make_folders(parent.text));
    mkdir(path, S_IRWXU);
  }
  store->descriptor =
      open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC | (kind == STORE_TEMPORARY ? O_NOFOLLOW : 0));
  if (store->descriptor < 0) return FAIL(DPSBP_BAD_INPUT, "%s: %s", path, strerror(errno));
  struct stat status;
  if (!is_own(store->descriptor, &status))
    return FAIL(DPSBP_FAILED,
                "%s can be written by other users, so no code is loaded from it; make it yours alone with "
                "chown and chmod 700",
                path);
  if (create && faccessat(store->descriptor, ".", W_OK, 0) != 0)
    return FAIL(DPSBP_BAD_INPUT, "%s: %s", path, strerror(errno));
  return DPSBP_OK;
}

void store_close(Store *store) {
  if (store->descriptor >= 0) close(store->descriptor);
  free(store->entries);
  *store = (Store){.descriptor = -1};
}

static int by_use(const void *left, const void *right) {
  const struct timespec *a = &((const StoredEntry *)left)->used, *b = &((const StoredEntry *)right)->used;
  return a->tv_sec != b->tv_sec ? (a->tv_sec < b->tv_sec) - (a->tv_sec > b->tv_sec)
                                : (a->tv_nsec < b->tv_nsec) - (a->tv_nsec > b->tv_nsec);
}

/* Ours are the names that start with a key; those that go on are drafts and locks. */
static DpsbpStatus take_stock(Store *store, time_t abandoned_before) {
  DIR *listing = fdopendir(openat(store->descriptor, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!listing) return FAIL(DPSBP_BAD_INPUT, "%s: %s", store->path.text, strerror(errno));
  Text list = {0};
  for (const struct dirent *file; (file = readdir(listing));) {
    struct stat status;
    if (strspn(file->d_name, "0123456789abcdef") != DIGEST_LENGTH ||
        fstatat(store->descriptor, file->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
      continue;
    StoredEntry entry = {.bytes = status.st_size, .used = status.st_mtim};
    memcpy(entry.key.hex, file->d_name, DIGEST_LENGTH);
    if (file->d_name[DIGEST_LENGTH] == '\0')
      text_add_bytes(&list, &entry, sizeof entry);
    else if (status.st_mtime < abandoned_before)
      unlinkat(store->descriptor, file->d_name, 0);
  }
  closedir(listing);
  free(store->entries);
  store->entries = (void *)list.data, store->count = list.length / sizeof *store->entries;
  if (store->count) qsort(store->entries, store->count, sizeof *store->entries, by_use);
  return text_status(&list);
}

DpsbpStatus store_open(Store *store, StoreKind kind) {
  TRY(open_folder(store, kind, false));
  return take_stock(store, 0);
}

DpsbpStatus store_trim(Store *store, int64_t most_bytes) {
  TRY(take_stock(store, time(NULL) + (most_bytes == 0 ? 1 : -ABANDONED_SECONDS)));
  for (const StoredEntry *entry = store->entries; entry < store->entries + store->count; entry++) {
    most_bytes -= entry->bytes > 0 ? entry->bytes : 1;
    if (most_bytes < 0 && unlinkat(store->descriptor, entry->key.hex, 0) != 0 && errno != ENOENT)
      return FAIL(DPSBP_BAD_INPUT, "%s/%s: cannot remove it: %s", store->path.text, entry->key.hex,
                  strerror(errno));
  }
  return DPSBP_OK;
}

bool store_read(const Store *store, const Digest *key, Text *label, Text *payload) {
  Text entry = {0};
  const bool whole =
      store_read_own(store->descriptor, key->hex, &entry) && entry_parse(&entry, key->hex, label, payload);
  text_free(&entry);
  return whole;
}

static bool use_entry(const Store *store, const Digest *key, Text *payload) {
  Text label = {0};
  const bool found = store_read(store, key, &label, payload);
  if (found) utimensat(store->descriptor, key->hex, NULL, 0);
  text_free(&label);
  return found;
}

static void keep(Store *store, const Digest *key, const char *label, const Text *payload) {
  char draft[DIGEST_LENGTH + 32];
  snprintf(draft, sizeof draft, "%s.%ld.part", key->hex, (long)getpid());
  Text entry = {0};
  entry_compose(&entry, key->hex, label, payload);
  const int file =
      openat(store->descriptor, draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
  errno = file < 0 ? errno : ENOSPC; /* a short write sets none */
  bool kept = file >= 0 && !entry.failed && write(file, entry.data, entry.length) == (ssize_t)entry.length;
  kept = file >= 0 && close(file) == 0 && kept &&
         renameat(store->descriptor, draft, store->descriptor, key->hex) == 0;
  if (!kept) {
    note_send("%s cannot keep %s (%s), so it will be made again next time", store->path.text, label,
              strerror(errno));
    unlinkat(store->descriptor, draft, 0);
  }
  text_free(&entry);
  store_trim(store, store_limit());
}

static bool open_for_writing(Store *store) {
  if (open_folder(store, STORE_HOME, true) == DPSBP_OK) return true;
  note_send("the cache is in a temporary folder, since %s", dpsbp_error_message());
  store_close(store);
  return open_folder(store, STORE_TEMPORARY, true) == DPSBP_OK;
}

/* The lock only saves work: two processes that make one entry at once both rename a whole file. */
static DpsbpStatus make_once(Store *store, const Digest *key, const char *label, Maker make,
                             const void *context, Text *payload) {
  char name[DIGEST_LENGTH + 8];
  snprintf(name, sizeof name, "%s.lock", key->hex);
  const int lock = openat(store->descriptor, name, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (lock >= 0) flock(lock, LOCK_EX);
  const bool found = use_entry(store, key, payload);
  const DpsbpStatus status = found ? DPSBP_OK : make(context, payload);
  if (!found && status == DPSBP_OK) keep(store, key, label, payload);
  unlinkat(store->descriptor, name, 0);
  if (lock >= 0) close(lock);
  return status;
}

DpsbpStatus store_obtain(const Digest *key, const char *label, Maker make, const void *context,
                         Text *payload) {
  Store store;
  const bool found = open_folder(&store, STORE_HOME, false) == DPSBP_OK && use_entry(&store, key, payload);
  store_close(&store);
  if (found) return DPSBP_OK;
  const DpsbpStatus status = open_for_writing(&store) ? make_once(&store, key, label, make, context, payload)
                                                      : make(context, payload);
  store_close(&store);
  return status;
}
