#include "runtime/cache/digest.h"

#include "common/shipped.h"

#include <dirent.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>

Digest digest_of(const void *bytes, size_t size) {
  struct sha256_ctx context;
  uint8_t sum[SHA256_DIGEST_SIZE];
  Digest digest = {{0}};
  sha256_init(&context);
  sha256_update(&context, size, bytes);
  sha256_digest(&context, sizeof sum, sum);
  base16_encode_update(digest.hex, sizeof sum, sum);
  return digest;
}

void digest_add(Text *list, const void *bytes, size_t size) { text_add(list, digest_of(bytes, size).hex); }

void digest_add_string(Text *list, const char *string) { digest_add(list, string, strlen(string)); }

DpsbpStatus digest_add_file(Text *list, const char *path) {
  Text bytes = {0};
  const DpsbpStatus status = file_read(&bytes, path);
  digest_add(list, text_string(&bytes), bytes.length);
  text_free(&bytes);
  return status;
}

static int by_name(const struct dirent **a, const struct dirent **b) {
  return strcmp((*a)->d_name, (*b)->d_name);
}

static DpsbpStatus add_files(Text *list, const char *folder, const char *ending, bool named) {
  Path path;
  struct dirent **entries = NULL;
  const int count = scandir(folder, &entries, NULL, by_name);
  if (count < 0) return FAIL(DPSBP_BAD_INPUT, "%s: cannot be listed; check the permissions", folder);
  DpsbpStatus status = DPSBP_OK;
  for (int k = 0; k < count; k++) {
    const char *name = entries[k]->d_name;
    const bool wanted = status == DPSBP_OK && *name != '.' && path_ends_with(name, ending);
    if (wanted && named) digest_add_string(list, name);
    if (wanted) status = path_join(&path, folder, name);
    if (wanted && status == DPSBP_OK) status = digest_add_file(list, path.text);
    free(entries[k]);
  }
  free((void *)entries);
  return status;
}

DpsbpStatus digest_add_folder(Text *list, const char *folder, const char *ending) {
  return add_files(list, folder, ending, true);
}

DpsbpStatus digest_add_shipped(Text *list, const char *folder, const char *ending) {
  Path root;
  TRY(shipped_path(&root, folder));
  return add_files(list, root.text, ending, false);
}
