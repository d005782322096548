#include "generator/audit/precision.h"

#include "generator/import/complete.h"
#include "generator/operator/rational.h"

#include <math.h>
#include <stdlib.h>

enum {
  LONG_DECIMAL = 4,                /* a shorter one, such as 1.25, says nothing about rounding */
  DOUBLE_DIGITS = 17,              /* tell any two doubles apart */
  NOISY_DIGITS = 2,                /* at the end of a computed number */
  MOST_DIGITS = TABLE_MOST_DIGITS, /* keeps uncertainties inside a double's range */
  CLEAR_MARGIN = 3                 /* in digits, between two readings that are worth telling apart */
};

static int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }
static int32_t most(int32_t a, int32_t b) { return a > b ? a : b; }

typedef struct {
  double size;
  int32_t length;
} Sample;

static int by_length_and_size(const void *left, const void *right) {
  const Sample *a = left, *b = right;
  return a->length != b->length ? a->length - b->length : (a->size > b->size) - (a->size < b->size);
}

/* Repeats count once, lest the interior stencil outvote the closure. */
static int32_t median_length(Sample *samples, size_t count) {
  qsort(samples, count, sizeof *samples, by_length_and_size);
  size_t distinct = 0;
  for (size_t i = 0; i < count; i++)
    if (distinct == 0 || by_length_and_size(&samples[distinct - 1], &samples[i]) != 0)
      samples[distinct++] = samples[i];
  return distinct > 0 ? samples[distinct / 2].length : 0;
}

static double distance(const mpq_t a, const mpq_t b) {
  mpq_t difference;
  mpq_init(difference);
  mpq_sub(difference, a, b);
  const double size = fabs(mpq_get_d(difference));
  mpq_clear(difference);
  return size;
}

/* NumPy, for one, prints doubles with 19 digits. */
static bool is_double(const mpq_t value, Written written) {
  if (written.length <= DOUBLE_DIGITS) return true;
  mpq_t nearest;
  mpq_init(nearest);
  mpq_set_d(nearest, rational_double(value));
  const bool same = distance(value, nearest) <= 0.5 * pow(10, written.place);
  mpq_clear(nearest);
  return same;
}

/* Such as 3.000001 or 0.499998. */
static bool is_nearly_short(const mpq_t value, Written written) {
  if (written.length > DOUBLE_DIGITS - NOISY_DIGITS - 1) return false;
  return fabs(remainder(mpq_get_d(value) / pow(10, written.place), 1000)) < 9.5;
}

/* Of the parts from `first` to `last`, together. */
static void measure_parts(const Table *table, Part first, Part last, Sample *samples, Precision *precision) {
  PartPrecision p = {0};
  size_t count = 0;
  bool doubles = true, slip = false;
  double last_place = precision->last_place;
  for (Part part = first; part <= (table->form.single ? first : last); part++)
    for (size_t i = 0; i < part_size(table->given, part); i++) {
      mpq_srcptr value = part_entries(table->given, part)[i];
      const Written written = table->written[part][i];
      const double size = fabs(mpq_get_d(value)), place = pow(10, written.place);
      p.largest = fmax(p.largest, size);
      p.longest = most(p.longest, written.length);
      if (written.length < LONG_DECIMAL) continue;
      samples[count++] = (Sample){size, written.length};
      doubles = doubles && is_double(value, written);
      if (count == 1 || place < last_place) last_place = place;
      slip = count == 1 && is_nearly_short(value, written);
    }
  /* Alone among short numbers, such a one shows a typo and not the rounding of its part. */
  if (!slip) precision->last_place = last_place;
  p.digits = slip ? 0 : median_length(samples, count);
  p.limit = (doubles ? DOUBLE_DIGITS : least(p.longest, MOST_DIGITS)) - NOISY_DIGITS;
  for (Part part = first; part <= last; part++) precision->parts[part] = p;
}

static bool has_equal_gaps(const Matrices *m) {
  mpq_t first, gap;
  mpq_inits(first, gap, NULL);
  mpq_sub(first, m->x[1], m->x[0]);
  bool equal = m->nodes > 2;
  for (int32_t i = 2; equal && i < m->nodes; i++) {
    mpq_sub(gap, m->x[i], m->x[i - 1]);
    equal = mpq_equal(gap, first);
  }
  mpq_clears(first, gap, NULL);
  return equal;
}

DpsbpStatus precision_measure(const Table *table, Precision *precision) {
  Sample *samples = calloc(2 * part_size(table->given, PART_D_PLUS), sizeof *samples);
  if (!samples) return OUT_OF_MEMORY();
  *precision = (Precision){0};
  measure_parts(table, PART_X, PART_X, samples, precision);
  measure_parts(table, PART_H, PART_H, samples, precision);
  measure_parts(table, PART_D_PLUS, PART_D_MINUS, samples, precision);
  free(samples);
  PartPrecision *parts = precision->parts;
  precision->even_nodes = has_equal_gaps(table->matrices);
  /* The end of [0, 1] is a round number by choice, and does not belong to the decade that it opens. */
  parts[PART_X].largest *= 1 - 1e-9;
  const int32_t limit = most(parts[PART_X].limit, most(parts[PART_H].limit, parts[PART_D_PLUS].limit));
  for (Part part = 0; part < PART_COUNT; part++)
    if (parts[part].digits == 0) parts[part].limit = limit;
  return DPSBP_OK;
}

/* A unit in the last of `digits` digits of the part's largest entry. */
static double unit_of(const PartPrecision *p, int32_t digits) {
  return p->largest > 0 ? pow(10, floor(log10(p->largest)) + 1 - digits) : 0;
}

static double noise_of(const PartPrecision *p) { return p->largest * pow(10, 1 - p->limit); }

static int32_t part_digits(const Precision *precision, Reading reading, Part part) {
  const PartPrecision *p = &precision->parts[part];
  if (reading.kind == READING_STATED) return reading.digits;
  const int32_t derivative = precision->parts[PART_D_PLUS].digits;
  int32_t digits = p->digits;
  /* Even nodes such as 0.03125 are short because they end there. */
  if (part == PART_X && precision->even_nodes && digits > 0)
    digits = derivative > 0 ? most(digits, derivative) : 0;
  return digits == 0 ? p->limit : least(most(digits, reading.digits), p->limit);
}

int32_t reading_digits(const Precision *precision, Reading reading) {
  int32_t digits = reading.kind == READING_EXACT ? 0 : MOST_DIGITS;
  for (Part part = 0; part < PART_COUNT; part++)
    digits = least(digits, part_digits(precision, reading, part));
  return digits;
}

double reading_unit(const Precision *precision, Reading reading, Part part) {
  const PartPrecision *p = &precision->parts[part];
  if (reading.kind == READING_EXACT) return 0;
  const double unit = unit_of(p, part_digits(precision, reading, part));
  if (reading.kind == READING_STATED) return unit;
  /* With a fixed number of decimals, weights such as 0.0068 are short and yet rounded. */
  const bool fixed = reading.kind == READING_GIVEN &&
                     (p->digits == 0 || (part == PART_X && precision->even_nodes)) &&
                     precision->last_place < 0.05 * p->largest;
  return fmax(fmax(unit, noise_of(p)), fixed ? precision->last_place : 0);
}

size_t precision_readings(const Precision *precision, Reading readings[MOST_READINGS]) {
  const Reading given = {READING_GIVEN, 0};
  size_t count = 0;
  readings[count++] = (Reading){READING_EXACT, 0};
  int32_t previous = INT32_MAX;
  for (int32_t digits = MOST_DIGITS; digits >= reading_digits(precision, given) + CLEAR_MARGIN; digits--) {
    bool typical = digits == MOST_DIGITS;
    for (Part part = 0; part < PART_COUNT; part++)
      typical = typical || digits == precision->parts[part].digits;
    const Reading reading = {READING_AT_LEAST, digits};
    const int32_t trusted = reading_digits(precision, reading);
    if (!typical || trusted == previous || trusted < reading_digits(precision, given) + CLEAR_MARGIN)
      continue;
    readings[count++] = reading;
    previous = trusted;
  }
  readings[count++] = given;
  return count;
}

void reading_uncertainty(const Table *table, const Precision *precision, Reading reading,
                         Matrices *uncertainty) {
  for (Part part = 0; part < PART_COUNT; part++) {
    const double unit = reading_unit(precision, reading, part), noise = noise_of(&precision->parts[part]);
    for (size_t i = 0; i < part_size(uncertainty, part); i++) {
      const Written written = table->written[part][i];
      double allowed = 0;
      if (reading.kind == READING_STATED && mpq_sgn(part_entries(table->given, part)[i]) != 0)
        allowed = unit;
      else if (written.length > 0) /* zeros and fractions are exact */
        allowed = fmin(unit, fmax(noise, pow(10, written.place)));
      mpq_set_d(part_entries(uncertainty, part)[i], allowed);
    }
  }
  table_complete_errors(table, uncertainty);
}

bool rounds_to_entry(const Table *table, Entry entry, const mpq_t value) {
  const Written written = *table_written(table, entry);
  mpq_srcptr given = entry_value(table->given, entry);
  const double noise = fabs(mpq_get_d(given)) * pow(10, NOISY_DIGITS + 1 - DOUBLE_DIGITS);
  return written.length >= LONG_DECIMAL &&
         distance(value, given) <= fmax(0.99 * pow(10, written.place), is_double(given, written) ? noise : 0);
}
