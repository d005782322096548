#include "runtime/data/container.h"

#include "runtime/data/classic.h"

#include <hdf5.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const DataFile *file, const char *magic) {
  char start[8];
  return data_file_peek(file, 0, start, strlen(magic)) && memcmp(start, magic, strlen(magic)) == 0;
}

static bool is_hdf5(const DataFile *file) { return starts_with(file, "\x89HDF\r\n\x1a\n"); }

bool container_is_one(const DataFile *file) {
  return is_hdf5(file) || starts_with(file, "CDF\1") || starts_with(file, "CDF\2") ||
         starts_with(file, "CDF\5");
}

DpsbpStatus container_status(int code) {
  if (code == NC_NOERR) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "cannot read it: %s; it may be damaged, so copy or write it again",
              nc_strerror(code));
}

size_t container_numbers(int id, int variable, const char *name, double *numbers, size_t most) {
  size_t length = 0;
  const bool found = nc_inq_attlen(id, variable, name, &length) == NC_NOERR && length <= most &&
                     nc_get_att_double(id, variable, name, numbers) == NC_NOERR;
  return found ? length : 0;
}

/* ---- HDF5 follows links to other files, and can take a variable's bytes from any file at all ---- */

static herr_t find_outside(hid_t group, const char *name, const H5L_info_t *link, void *unused) {
  (void)unused;
  if (link->type != H5L_TYPE_HARD) return link->type != H5L_TYPE_SOFT;
  const hid_t object = H5Oopen(group, name, H5P_DEFAULT);
  if (object < 0) return -1;
  herr_t outside = 0;
  if (H5Iget_type(object) == H5I_DATASET) {
    const hid_t storage = H5Dget_create_plist(object);
    outside = storage < 0 ? -1 : H5Pget_external_count(storage) != 0 || H5Pget_layout(storage) == H5D_VIRTUAL;
    H5Pclose(storage);
  }
  H5Oclose(object);
  return outside;
}

static DpsbpStatus check_self_contained(const DataFile *file) {
  herr_t outside = -1;
  H5E_BEGIN_TRY {
    const hid_t id = H5Fopen(file->alias, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (id >= 0) outside = H5Lvisit(id, H5_INDEX_NAME, H5_ITER_NATIVE, find_outside, NULL), H5Fclose(id);
  }
  H5E_END_TRY;
  if (outside <= 0) return container_status(outside ? NC_EHDFERR : NC_NOERR);
  return FAIL(DPSBP_BAD_INPUT,
              "it takes data from other files; make a copy that holds them all, as nccopy does");
}

/* HDF5 insists on resolving a file's name, so one that has lost its name since it was opened is copied. */
static DpsbpStatus copy_into(const DataFile *file, const Path *folder, DataFile *copy) {
  Path path;
  Draft draft;
  TRY(path_join(&path, folder->text, "copy.nc"));
  TRY(file_begin(&draft, path.text));
  char block[1 << 14];
  for (size_t at = 0; at < file->size; at += sizeof block) {
    const size_t size = file->size - at < sizeof block ? file->size - at : sizeof block;
    if (!data_file_peek(file, at, block, size)) return file_discard(&draft), container_status(NC_ETRUNC);
    fwrite(block, 1, size, draft.stream);
  }
  TRY(file_commit(&draft));
  return data_file_open(copy, path.text);
}

static DpsbpStatus read_alone(const DataFile *file, ContainerReader read, void *context) {
  int id = 0;
  if (is_hdf5(file)) TRY(check_self_contained(file));
  TRY(container_status(nc_open(file->alias, NC_NOWRITE, &id)));
  DpsbpStatus status = is_hdf5(file) ? DPSBP_OK : classic_check_whole(file, id);
  if (status == DPSBP_OK) status = read(id, context);
  nc_close(id);
  return status;
}

DpsbpStatus container_read(const DataFile *file, ContainerReader read, void *context) {
  Path name, folder = {""};
  DataFile copy = {0};
  const bool nameless = is_hdf5(file) && !realpath(file->alias, name.text);
  if (nameless) TRY(file_make_temporary_folder(&folder));
  DpsbpStatus status = nameless ? copy_into(file, &folder, &copy) : DPSBP_OK;
  static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&turn);
  if (status == DPSBP_OK) status = read_alone(nameless ? &copy : file, read, context);
  pthread_mutex_unlock(&turn);
  data_file_close(&copy);
  if (nameless) file_remove_temporary_folder(&folder);
  return status;
}
