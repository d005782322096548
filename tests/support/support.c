#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void check_status(DpsbpStatus status, DpsbpStatus expected, const char *text, const char *file, int line) {
  if (status == expected && strstr(dpsbp_error_message(), text)) return;
  print_error("status %d with \"%s\", but expected %d with \"%s\"\n", status,
              status == DPSBP_OK ? "" : dpsbp_error_message(), expected, text);
  _fail(file, line);
}

void check_near(double value, double expected, double tolerance, const char *file, int line) {
  if (fabs(value - expected) <= tolerance) return;
  print_error("%.17g differs from %.17g by more than %g\n", value, expected, tolerance);
  _fail(file, line);
}

typedef struct Kept {
  struct Kept *next;
  Path path;
} Kept;

static Path scratch;
static Kept *kept;

static void remove_scratch(void) {
  file_remove_temporary_folder(&scratch);
  while (kept) {
    Kept *next = kept->next;
    free(kept);
    kept = next;
  }
}

const char *scratch_path(const char *name) {
  if (!scratch.text[0]) {
    assert_ok(file_make_temporary_folder(&scratch));
    atexit(remove_scratch);
  }
  Kept *entry = malloc(sizeof *entry);
  if (!entry) abort();
  entry->next = kept;
  kept = entry;
  assert_ok(path_join(&entry->path, scratch.text, name));
  return entry->path.text;
}

const char *scratch_file(const char *name, const char *contents) {
  const char *path = scratch_path(name);
  FILE *stream = fopen(path, "wb");
  assert_non_null(stream);
  fputs(contents, stream);
  assert_int_equal(fclose(stream), 0);
  return path;
}

/* SplitMix64, by Steele, Lea and Flood. */
static uint64_t random_bits(Random *random) {
  uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

double random_uniform(Random *random, double lower, double upper) {
  return lower + (upper - lower) * ldexp((double)(random_bits(random) >> 11), -53);
}

int32_t random_integer(Random *random, int32_t least, int32_t most) {
  return (int32_t)(least + (int64_t)(random_bits(random) % (uint64_t)((int64_t)most - least + 1)));
}

json_t *reference_open(const char *name) {
  const char *folder = getenv("REFERENCE");
  Path path;
  if (!folder || path_join(&path, folder, name) != DPSBP_OK || !file_exists(path.text)) {
    printf("skipped: the reference file %s is absent\n", name);
    exit(77);
  }
  json_error_t error;
  json_t *root = json_load_file(path.text, 0, &error);
  if (root) return root;
  fprintf(stderr, "%s:%d: %s\n", path.text, error.line, error.text);
  exit(1);
}
