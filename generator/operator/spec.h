/* An operator spec, as read from Lua. Design fills in what it leaves open; derivation needs it complete. */
#ifndef GENERATOR_OPERATOR_SPEC_H
#define GENERATOR_OPERATOR_SPEC_H

#include "common/names.h"
#include "generator/operator/rational.h"

enum {
  MOST_ROWS = 20,
  MOST_WIDTH = 16,
  MOST_PINS = MOST_ROWS * (MOST_ROWS + 1),
  MOST_DG_DEGREE = 16,
  MOST_PRECISION = 8192,
  PIN_WEIGHT = -1 /* the column of a pin on h */
};

typedef enum { FAMILY_FD, FAMILY_DRP, FAMILY_CENTRAL, FAMILY_DG } Family;
typedef enum { OBJECTIVE_TRUNCATION, OBJECTIVE_WAVE, OBJECTIVE_RADIUS } Objective;

/* An entry of Q+ = H D+ - B/2, or a weight. Indices start at 0 here, and at 1 in Lua. */
typedef struct {
  int32_t row, column;
  mpq_t value;
} Pin;

typedef struct {
  char name[NAME_SIZE];
  Text source;
  Family family;
  int32_t order; /* the degree for DG */

  int32_t precision;                     /* DG */
  mpq_t dissipation[MOST_DG_DEGREE + 1]; /* DG: the eigenvalue of S for each mode */

  int32_t rows; /* 0 while open */
  int32_t width, gap_count, pin_count;
  bool has_stencil, has_gaps, has_pins; /* false while open */
  mpq_t stencil[MOST_WIDTH], gaps[MOST_ROWS];
  Pin pins[MOST_PINS];

  Objective objective;
  double max_radius; /* 0: no cap */
  int32_t seed, starts;
  Text request; /* the Lua keys from which the pins were designed, if they were */
} OperatorSpec;

DpsbpStatus operator_spec_read(const char *path, OperatorSpec **spec);
void operator_spec_destroy(OperatorSpec *spec);

/* A complete spec as Lua. */
void operator_spec_print(Text *text, const OperatorSpec *spec);

/* The keys that design reads, on one line. */
void operator_spec_print_request(Text *text, const OperatorSpec *spec);

extern const char *const family_names[FAMILY_DG + 1];
extern const char *const objective_names[OBJECTIVE_RADIUS + 1];

/* The offsets of the interior stencil of D+. */
static inline int32_t spec_first(const OperatorSpec *spec) {
  return -((spec->width - (spec->family == FAMILY_CENTRAL ? 1 : 2)) / 2);
}
static inline int32_t spec_reach(const OperatorSpec *spec) { return spec_first(spec) + spec->width - 1; }

/* b: the degree to which the boundary rows of a finite-difference operator are exact. */
static inline int32_t spec_boundary_order(const OperatorSpec *spec) { return spec->order / 2; }

#endif
