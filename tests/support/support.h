/* Helpers for C tests. dpsbp_c_test() links them, and this header brings cmocka. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "common/file.h"

#include <jansson.h>
#include <setjmp.h>

#include <cmocka.h>

/* A failure shows the library's message. */
#define assert_ok(call) check_status(call, DPSBP_OK, "", __FILE__, __LINE__)

/* The call gives this status, with `text` in its message. */
#define assert_fails(call, status, text) check_status(call, status, text, __FILE__, __LINE__)
#define assert_refused(call, text) assert_fails(call, DPSBP_BAD_INPUT, text)

/* |value - expected| <= tolerance; NaN fails. */
#define assert_near(value, expected, tolerance) check_near(value, expected, tolerance, __FILE__, __LINE__)

void check_status(DpsbpStatus status, DpsbpStatus expected, const char *text, const char *file, int line);
void check_near(double value, double expected, double tolerance, const char *file, int line);

/* A path in a folder of this process's own, which is removed at exit. Both results last until then. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *contents);

/* The same numbers on every machine: Random random = {seed}. */
typedef struct {
  uint64_t state;
} Random;

double random_uniform(Random *random, double lower, double upper);
int32_t random_integer(Random *random, int32_t least, int32_t most);

/* Parses $REFERENCE/name; if it is absent, exits with 77, so call it first in main(). Free it with
 * json_decref(). */
json_t *reference_open(const char *name);

#endif
