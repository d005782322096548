/* How far the entries of a table can be trusted, judged by the digits that it gives. */
#ifndef GENERATOR_AUDIT_PRECISION_H
#define GENERATOR_AUDIT_PRECISION_H

#include "generator/import/table.h"

/* D+ and D- count as one part. */
typedef struct {
  double largest;  /* of the entries' sizes */
  int32_t digits;  /* the typical length of its long decimals; 0 if it has none, and so looks exact */
  int32_t longest; /* length of a decimal */
  int32_t limit;   /* further digits are the noise of the arithmetic that made the table */
} PartPrecision;

typedef struct {
  PartPrecision parts[PART_COUNT];
  double last_place; /* of the long decimals in D+ and D-, or failing that in h or x; 0 if there are none */
  bool even_nodes;   /* the gaps in x are exactly equal */
} Precision;

/* One way to take a table's numbers. */
typedef struct {
  enum {
    READING_EXACT,
    READING_AT_LEAST, /* every decimal is good to `digits`, as if it had lost trailing zeros */
    READING_GIVEN,    /* each part is good to the digits that it gives */
    READING_STATED    /* the user says that every entry, even a fraction, is good to just `digits` */
  } kind;
  int32_t digits;
} Reading;

enum { MOST_READINGS = 6 };

DpsbpStatus precision_measure(const Table *table, Precision *precision);

/* From the strictest to READING_GIVEN. Returns their number. */
size_t precision_readings(const Precision *precision, Reading readings[MOST_READINGS]);

/* The significant digits that a reading trusts in the least precise part; 0 if it is exact. */
int32_t reading_digits(const Precision *precision, Reading reading);

/* How far a short entry of a part may be off. No other entry may be off by more. */
double reading_unit(const Precision *precision, Reading reading, Part part);

/* Sets how far each entry may be off. */
void reading_uncertainty(const Table *table, const Precision *precision, Reading reading,
                         Matrices *uncertainty);

/* Whether `value` could have been rounded or cut to the entry as it is given. */
bool rounds_to_entry(const Table *table, Entry entry, const mpq_t value);

#endif
