/* Which files a case may read: those in or below some folders, once links and ".." are followed. */
#ifndef RUNTIME_DATA_ACCESS_H
#define RUNTIME_DATA_ACCESS_H

#include "common/file.h"

/* Start from zeros, and free `paths`. */
typedef struct {
  Text paths; /* real and absolute; each ends with a zero */
} DataFolders;

DpsbpStatus data_folders_add(DataFolders *folders, const char *path);

/* An open plain file. Start from zeros, and close it after a failure too. */
typedef struct {
  FILE *stream;
  size_t size;
  char alias[32]; /* a path to it that no library can take for a URL */
} DataFile;

/* A relative name is tried in each folder in turn. The messages of these two name no file. */
DpsbpStatus data_file_find(DataFile *file, const DataFolders *folders, const char *name);

/* For a path that the user gave, which may lead anywhere. */
DpsbpStatus data_file_open(DataFile *file, const char *path);

void data_file_close(DataFile *file);

/* False if the file ends before these bytes do. */
bool data_file_peek(const DataFile *file, size_t offset, void *bytes, size_t size);

#endif
