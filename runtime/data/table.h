/* A table of numbers from a user's file: what every reader fills. The readers' messages name no file. */
#ifndef RUNTIME_DATA_TABLE_H
#define RUNTIME_DATA_TABLE_H

#include "common/lookup.h"
#include "common/text.h"

enum { LABEL_SIZE = 128 };

/* A column or a variable: by its name, or else by its number from 1. All zeros leaves it to the reader. */
typedef struct {
  char name[LABEL_SIZE];
  int32_t number;
} Pick;

static inline bool pick_is_made(const Pick *pick) { return pick->name[0] || pick->number; }

/* What a case may say about a table. Start from zeros. */
typedef struct {
  Pick value, coordinates[MOST_AXES];
  int32_t dimensions; /* the number of coordinates that are picked */
  bool has_missing, has_fill;
  double missing; /* a value that marks a gap */
  double fill;    /* for the gaps */
} DataChoice;

/* Start from zeros, and free it after a failure too. */
typedef struct {
  Lookup lookup;
  double *values;
  int32_t *lines; /* of the file, for each value; may be NULL */
  size_t count;
} DataTable;

void data_table_free(DataTable *table);

/* Fails if so many bytes will not fit. `fix` ends the message. */
DpsbpStatus data_check_room(double bytes, const char *fix);

/* Makes room for the axes and the values, of which the first axis runs fastest. */
DpsbpStatus data_table_allocate(DataTable *table, int32_t dimensions, const size_t *counts, bool with_lines);

/* Once they are filled: turns axes that descend, checks them, and treats the gaps as chosen. */
DpsbpStatus data_table_finish(DataTable *table, const DataChoice *choice);

/* Puts the axes in the order x, y, z, t, if each has a name that says which it is. */
void data_table_order_axes(DataTable *table, const char *const *names);

/* Which of these goes by such a name, or -1. */
enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_T };
int32_t data_axis_kind(const char *name);

/* Whether a label such as "Depth (m)" goes by this name: as a whole, or without its unit and its capitals. */
bool data_label_matches(const char *label, const char *name);

/* Appends "(1, 2.5)". */
void data_add_point(Text *text, const double *point, int32_t dimensions);

/* Sets the message to why the table has no value at a point. */
void data_table_explain(const DataTable *table, const double *point);

#endif
