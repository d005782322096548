#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_INPUT_MIB = 256 };

static DpsbpStatus refuse(const char *path, const char *action, int cause) {
  const char *fix = "check the path";
  if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG) fix = "free some space, or write elsewhere";
  if (cause == EACCES || cause == EPERM || cause == EROFS) fix = "check the permissions, or use another path";
  return FAIL(DPSBP_BAD_INPUT, "%.1500s: cannot %s: %s; %s", path, action, strerror(cause), fix);
}

DpsbpStatus path_format(Path *path, const char *format, ...) {
  char text[PATH_SIZE];
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (length < 0 || length >= PATH_SIZE)
    return FAIL(DPSBP_BAD_INPUT, "%.80s...: the path is too long; use a shorter one", text);
  memcpy(path->text, text, (size_t)length + 1);
  return DPSBP_OK;
}

DpsbpStatus path_join(Path *path, const char *folder, const char *name) {
  return path_format(path, "%s%s%s", folder, !*folder || path_ends_with(folder, "/") ? "" : "/", name);
}

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static Path path_start(const char *path, size_t length) {
  Path start;
  snprintf(start.text, sizeof start.text, "%.*s", (int)length, path);
  return start;
}

Path path_folder(const char *path) {
  const char *slash = strrchr(path, '/');
  if (!slash) return path_start(".", 1);
  return path_start(path, slash == path ? 1 : (size_t)(slash - path));
}

Path path_stem(const char *path) {
  const char *name = path_name(path), *dot = strrchr(name, '.');
  return path_start(name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

bool path_ends_with(const char *path, const char *ending) {
  const size_t length = strlen(path), tail = strlen(ending);
  return length >= tail && !strcmp(path + length - tail, ending);
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

bool file_is_folder(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

DpsbpStatus file_make_folders(const char *path) {
  if (!*path) return FAIL(DPSBP_BAD_INPUT, "the folder's name is empty; give one");
  Path part;
  TRY(path_format(&part, "%s/", path));
  for (char *slash = strchr(part.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    const int cause = mkdir(part.text, 0777) == 0 ? 0 : errno;
    if (cause && !file_is_folder(part.text))
      return refuse(path, "make the folder", cause == EEXIST ? ENOTDIR : cause);
    *slash = '/';
  }
  /* Only an attempt tells: access() says yes to root on file systems that take no files. */
  Draft probe;
  TRY(path_join(&part, path, "probe"));
  if (file_begin(&probe, part.text) != DPSBP_OK && !file_is_folder(part.text))
    return refuse(path, "write to the folder", errno);
  file_discard(&probe);
  return DPSBP_OK;
}

DpsbpStatus file_make_temporary_folder(Path *folder) {
  const char *parent = getenv("TMPDIR");
  Path pattern;
  TRY(path_join(&pattern, parent && *parent ? parent : "/tmp", "dpsbp-XXXXXX"));
  if (mkdtemp(pattern.text) && realpath(pattern.text, folder->text)) return DPSBP_OK;
  return refuse(pattern.text, "make a folder under $TMPDIR", errno);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
  (void)status, (void)type, (void)place;
  return remove(path);
}

void file_remove_temporary_folder(const Path *folder) {
  nftw(folder->text, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

DpsbpStatus file_read(Text *bytes, const char *path) {
  FILE *stream = fopen(path, "rbe");
  if (!stream) return refuse(path, "read", errno);
  const size_t limit = bytes->length + ((size_t)LARGEST_INPUT_MIB << 20);
  char block[16384];
  size_t size;
  do {
    size = fread(block, 1, sizeof block, stream);
    text_add_bytes(bytes, block, size);
  } while (size == sizeof block && bytes->length <= limit && !bytes->failed);
  const int cause = ferror(stream) ? errno : 0;
  fclose(stream);
  if (cause) return refuse(path, "read", cause);
  if (bytes->length > limit)
    return FAIL(DPSBP_BAD_INPUT, "%s: larger than %d MiB; check the path", path, LARGEST_INPUT_MIB);
  return text_status(bytes);
}

/* A rename would replace a device or a pipe, such as /dev/stdout, with a plain file. */
static bool is_special(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

/* Writing through a symbolic link keeps the link. */
static DpsbpStatus follow_link(Path *target, const char *path) {
  struct stat status;
  if (lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && realpath(path, target->text)) return DPSBP_OK;
  return path_format(target, "%s", path);
}

DpsbpStatus file_begin(Draft *draft, const char *path) {
  static atomic_uint serial;
  draft->stream = NULL;
  draft->temporary.text[0] = '\0';
  if (is_special(path)) {
    TRY(path_format(&draft->path, "%s", path));
    draft->stream = fopen(path, "wbe");
  } else {
    TRY(follow_link(&draft->path, path));
    const Path folder = path_folder(draft->path.text);
    do {
      TRY(path_format(&draft->temporary, "%s/.%.100s.%ld-%u.part", folder.text, path_name(path),
                      (long)getpid(), atomic_fetch_add(&serial, 1)));
      draft->stream = fopen(draft->temporary.text, "wbxe");
    } while (!draft->stream && errno == EEXIST);
  }
  return draft->stream ? DPSBP_OK : refuse(path, "write", errno);
}

/* By name, since a library may have replaced the file behind the stream. Returns 0 or the cause. */
static int synchronise(const char *path) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int cause = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
  close(descriptor);
  return cause;
}

DpsbpStatus file_commit(Draft *draft) {
  int cause = 0;
  if (fflush(draft->stream) != 0 || ferror(draft->stream)) cause = errno ? errno : EIO;
  if (fclose(draft->stream) != 0 && !cause) cause = errno;
  draft->stream = NULL;
  if (draft->temporary.text[0]) {
    if (!cause) cause = synchronise(draft->temporary.text);
    if (!cause && rename(draft->temporary.text, draft->path.text) != 0) cause = errno;
    if (cause) {
      unlink(draft->temporary.text);
    } else {
      /* Makes the rename survive a power cut. Should this fail, the older file is still whole. */
      const Path folder = path_folder(draft->path.text);
      synchronise(folder.text);
    }
  }
  return cause ? refuse(draft->path.text, "write", cause) : DPSBP_OK;
}

void file_discard(Draft *draft) {
  if (!draft->stream) return;
  fclose(draft->stream);
  draft->stream = NULL;
  if (draft->temporary.text[0]) unlink(draft->temporary.text);
}

DpsbpStatus file_write(const char *path, const Text *text) {
  TRY(text_status(text));
  Draft draft;
  TRY(file_begin(&draft, path));
  fwrite(text_string(text), 1, text->length, draft.stream);
  return file_commit(&draft);
}

DpsbpStatus file_write_if_changed(const char *path, const Text *text) {
  TRY(text_status(text));
  Text old = {0};
  const bool same = !is_special(path) && file_read(&old, path) == DPSBP_OK && old.length == text->length &&
                    !memcmp(text_string(&old), text_string(text), text->length);
  text_free(&old);
  return same ? DPSBP_OK : file_write(path, text);
}
