#include "runtime/data/access.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

DpsbpStatus data_folders_add(DataFolders *folders, const char *path) {
  Path real;
  if (!realpath(path, real.text) || !file_is_folder(real.text))
    return FAIL(DPSBP_BAD_INPUT, "%.1500s: there is no such folder for data; check the path", path);
  text_add_bytes(&folders->paths, real.text, strlen(real.text) + 1);
  return text_status(&folders->paths);
}

static const char *next_folder(const DataFolders *folders, const char *folder) {
  const size_t at = folder ? (size_t)(folder - folders->paths.data) + strlen(folder) + 1 : 0;
  return at < folders->paths.length ? folders->paths.data + at : NULL;
}

static bool is_allowed(const DataFolders *folders, const char *real) {
  for (const char *folder = NULL; (folder = next_folder(folders, folder));) {
    const size_t length = strlen(folder);
    if (strncmp(real, folder, length) == 0 && (length == 1 || real[length] == '/' || !real[length]))
      return true;
  }
  return false;
}

/* One message serves for what is absent and what is out of bounds, so a case learns nothing of the latter. */
DpsbpStatus data_file_find(DataFile *file, const DataFolders *folders, const char *name) {
  for (const char *folder = NULL; (folder = next_folder(folders, folder));) {
    Path path, real;
    TRY(path_join(&path, *name == '/' ? "" : folder, name));
    if (realpath(path.text, real.text) && is_allowed(folders, real.text))
      return data_file_open(file, real.text);
  }
  return FAIL(DPSBP_BAD_INPUT,
              "there is no such file in or below the case's folder or a data folder, and no link "
              "may lead out of those; check the name, or name the file's folder with --data DIR");
}

/* Opening a pipe would wait for its writer. */
DpsbpStatus data_file_open(DataFile *file, const char *path) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
  struct stat status;
  if (!file->stream || fstat(descriptor, &status) != 0) {
    const int cause = errno;
    if (descriptor >= 0 && !file->stream) close(descriptor);
    return FAIL(DPSBP_BAD_INPUT, "cannot read: %s; check the path and its permissions", strerror(cause));
  }
  if (!S_ISREG(status.st_mode))
    return FAIL(DPSBP_BAD_INPUT, "this is %s; name a plain file",
                S_ISDIR(status.st_mode) ? "a folder" : "a pipe or a device");
  file->size = (size_t)status.st_size;
  snprintf(file->alias, sizeof file->alias, "/dev/fd/%d", descriptor);
  return DPSBP_OK;
}

void data_file_close(DataFile *file) {
  if (file->stream) fclose(file->stream);
  *file = (DataFile){0};
}

bool data_file_peek(const DataFile *file, size_t offset, void *bytes, size_t size) {
  return pread(fileno(file->stream), bytes, size, (off_t)offset) == (ssize_t)size;
}
