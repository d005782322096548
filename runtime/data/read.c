#include "runtime/data/read.h"

#include "common/c_locale.h"
#include "runtime/data/container.h"
#include "runtime/data/readers.h"

#include <string.h>

/* The most that file_read() takes; and the memory for a byte of text, with its numbers and their sorting. */
enum { LARGEST_TEXT_MIB = 256, BYTES_A_BYTE = 6 };

static DpsbpStatus refuse_other_formats(const DataFile *file) {
  static const struct {
    const char *magic, *message;
  } formats[] = {{"\x1f\x8b", "it is compressed; unpack it with gunzip"},
                 {"PK\3\4", "it is a workbook or a zip archive; save it as CSV, or unpack it"},
                 {"\xd0\xcf\x11\xe0", "it is a workbook; save it as CSV"},
                 {"II*", "it is a TIFF; convert it to NetCDF, as gdal_translate does"}};
  char start[4] = "";
  data_file_peek(file, 0, start, sizeof start);
  for (size_t k = 0; k < COUNT(formats); k++)
    if (memcmp(start, formats[k].magic, strlen(formats[k].magic)) == 0)
      return FAIL(DPSBP_BAD_INPUT, "%s", formats[k].message);
  if (file->size > (size_t)LARGEST_TEXT_MIB << 20)
    return FAIL(DPSBP_BAD_INPUT, "too large: text may have %d MiB; cut it down, or convert it to NetCDF",
                LARGEST_TEXT_MIB);
  return data_check_room(BYTES_A_BYTE * (double)file->size, "cut it down, or convert it to NetCDF");
}

DpsbpStatus data_read(const DataFile *file, const DataChoice *choice, DataTable *table) {
  if (container_is_one(file)) return variable_read(file, choice, table);
  TRY(refuse_other_formats(file));
  Text bytes = {0}, text = {0};
  DpsbpStatus status = file_read(&bytes, file->alias);
  if (status == DPSBP_OK) status = text_decode(&text, text_string(&bytes), bytes.length);
  text_free(&bytes);
  const locale_t previous = c_locale_enter();
  if (status == DPSBP_OK)
    status = (raster_is_one(text.data) ? raster_read : columns_read)(text.data, choice, table);
  c_locale_leave(previous);
  text_free(&text);
  return status;
}
