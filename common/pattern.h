/* What a search with a Lua pattern costs. Lua's matcher backtracks and cannot be interrupted, so the sandbox
 * rehearses a search here, step for step, before it lets Lua do it. */
#ifndef COMMON_PATTERN_H
#define COMMON_PATTERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  PATTERN_MATCHED,
  PATTERN_MISSED,
  PATTERN_MALFORMED, /* Lua raises its error at the same step */
  PATTERN_TOO_SLOW,
  PATTERN_UNDECIDED /* only while an attempt lasts */
} PatternOutcome;

/* Both texts have a zero after their end, as Lua's strings do. */
typedef struct {
  const char *subject, *subject_end, *pattern, *pattern_end;
  bool plain;           /* no character is special */
  bool anchored;        /* the pattern had a ^ in front */
  const char *from;     /* where the search goes on */
  const char *previous; /* the end of the last match, or NULL */
  int64_t steps;        /* that are left */
} PatternSearch;

/* Whether all matches of the pattern are sure to be found quickly, in any subject of this length. */
bool pattern_is_cheap(const PatternSearch *search);

/* Goes on to the next match, as string.gmatch does. */
PatternOutcome pattern_next(PatternSearch *search);

#endif
