/* A step is one character of the pattern tried on one of the subject. Alternatives are tried in the order
 * that the Lua manual gives: the longest first for *, + and ?, and the shortest for -. */
#include "common/pattern.h"

#include <ctype.h>
#include <string.h>

/* Lua gives up at 32 captures and a depth of 200. */
enum { MOST_CAPTURES = 32, MOST_DEPTH = 256, CHEAP_STEPS = 1000000000 };

/* The start and k repetitions can divide n characters in C(n + k + 1, k + 1) ways, each '?' doubles that, and
 * a balanced match or back reference scans like one more repetition. */
bool pattern_is_cheap(const PatternSearch *search) {
  const char *end = search->pattern_end;
  const double n = (double)(search->subject_end - search->subject);
  double steps = (n + 1) * (double)(end - search->pattern + 1), choices = 1;
  for (const char *at = search->pattern; at < end && !search->plain && steps <= CHEAP_STEPS; at++) {
    const bool escaped = *at == '%' && at + 1 < end;
    if (escaped) at++;
    if (!escaped && *at == '?') steps *= 2;
    if (*at && strchr(escaped ? "b123456789" : "*+-", *at)) {
      choices++;
      steps *= (n + choices) / choices;
    }
  }
  return steps <= CHEAP_STEPS;
}

/* ---- Single characters ---- */

typedef struct {
  const char *start, *end;
} Span;

static int is_zero(int c) { return c == 0; }

static bool fits_escape(unsigned char c, char escape) {
  static int (*const classes[])(int) = {
      ['a'] = isalpha, ['c'] = iscntrl, ['d'] = isdigit, ['g'] = isgraph,  ['l'] = islower, ['p'] = ispunct,
      ['s'] = isspace, ['u'] = isupper, ['w'] = isalnum, ['x'] = isxdigit, ['z'] = is_zero};
  const int letter = tolower((unsigned char)escape);
  if (letter > 'z' || !classes[letter]) return c == (unsigned char)escape;
  return (classes[letter](c) != 0) == (letter == escape);
}

/* The span includes the brackets. */
static bool fits_set(unsigned char c, Span set) {
  const bool negated = set.start[1] == '^';
  const char *bracket = set.end - 1;
  bool found = false;
  for (const char *at = set.start + 1 + negated; at < bracket && !found;) {
    const int length = *at == '%' ? 2 : at[1] == '-' && at + 2 < bracket ? 3 : 1;
    found =
        length == 2 ? fits_escape(c, at[1]) : c >= (unsigned char)*at && c <= (unsigned char)at[length - 1];
    at += length;
  }
  return found != negated;
}

static bool fits(PatternSearch *search, const char *at, Span class) {
  search->steps -= class.end - class.start;
  if (at == search->subject_end || search->steps < 0) return false;
  if (*class.start == '%') return fits_escape((unsigned char)*at, class.start[1]);
  if (*class.start == '[') return fits_set((unsigned char)*at, class);
  return *class.start == '.' || *class.start == *at;
}

/* The character, escape or set at `start`. Its end is NULL if the pattern ends first. */
static Span class_at(const PatternSearch *search, const char *start) {
  const char *at = start + 1 + (*start == '%');
  if (*start == '[') {
    at += *at == '^';
    const char *first = at; /* which may be a bracket */
    while (at < search->pattern_end && (at == first || *at != ']')) at += 1 + (*at == '%');
    at++;
  }
  return (Span){start, at <= search->pattern_end ? at : NULL};
}

/* ---- Items ---- */

typedef struct {
  PatternSearch *search;
  struct {
    Span text;
    bool open, is_position;
  } captures[MOST_CAPTURES];
  int count, depth;
  const char *end; /* of the match */
} Attempt;

/* Places in the subject and in the pattern. */
typedef struct {
  const char *at, *item;
} Cursor;

/* An item's function gives the outcome of the whole attempt, or moves the cursor and gives PATTERN_UNDECIDED.
 */
static PatternOutcome match_rest(Attempt *attempt, Cursor cursor);

static PatternOutcome open_capture(Attempt *attempt, Cursor cursor) {
  if (attempt->count == MOST_CAPTURES) return PATTERN_MALFORMED;
  const bool is_position = cursor.item[1] == ')';
  attempt->captures[attempt->count].text.start = cursor.at;
  attempt->captures[attempt->count].is_position = is_position;
  attempt->captures[attempt->count++].open = !is_position;
  const PatternOutcome outcome = match_rest(attempt, (Cursor){cursor.at, cursor.item + 1 + is_position});
  attempt->count--;
  return outcome;
}

static PatternOutcome close_capture(Attempt *attempt, Cursor cursor) {
  int k = attempt->count - 1;
  while (k >= 0 && !attempt->captures[k].open) k--;
  if (k < 0) return PATTERN_MALFORMED;
  attempt->captures[k].text.end = cursor.at;
  attempt->captures[k].open = false;
  const PatternOutcome outcome = match_rest(attempt, (Cursor){cursor.at, cursor.item + 1});
  attempt->captures[k].open = true;
  return outcome;
}

/* Moves past the text, if that is what follows. */
static bool skip_text(PatternSearch *search, const char **at, Span text) {
  if (text.end - text.start > search->subject_end - *at) return false;
  for (; text.start < text.end && **at == *text.start; text.start++, ++*at) search->steps--;
  return text.start == text.end;
}

static PatternOutcome back_reference(Attempt *attempt, Cursor *cursor) {
  const int k = cursor->item[1] - '1';
  if (k < 0 || k >= attempt->count || attempt->captures[k].open) return PATTERN_MALFORMED;
  if (attempt->captures[k].is_position) return PATTERN_MISSED;
  cursor->item += 2;
  return skip_text(attempt->search, &cursor->at, attempt->captures[k].text) ? PATTERN_UNDECIDED
                                                                            : PATTERN_MISSED;
}

static PatternOutcome balanced(PatternSearch *search, Cursor *cursor) {
  if (search->pattern_end - cursor->item < 4) return PATTERN_MALFORMED;
  const char opening = cursor->item[2], closing = cursor->item[3];
  cursor->item += 4;
  if (cursor->at == search->subject_end || *cursor->at++ != opening) return PATTERN_MISSED;
  for (size_t open = 1; open > 0; cursor->at++, search->steps--) {
    if (cursor->at == search->subject_end) return PATTERN_MISSED;
    open = *cursor->at == closing ? open - 1 : open + (*cursor->at == opening);
  }
  return PATTERN_UNDECIDED;
}

static PatternOutcome frontier(PatternSearch *search, Cursor *cursor) {
  if (cursor->item[2] != '[') return PATTERN_MALFORMED;
  const Span set = class_at(search, cursor->item + 2);
  if (!set.end) return PATTERN_MALFORMED;
  search->steps -= set.end - set.start;
  cursor->item = set.end;
  const unsigned char before = cursor->at == search->subject ? 0 : (unsigned char)cursor->at[-1];
  return !fits_set(before, set) && fits_set((unsigned char)*cursor->at, set) ? PATTERN_UNDECIDED
                                                                             : PATTERN_MISSED;
}

/* The cursor has passed the least count of the class. */
static PatternOutcome longest_first(Attempt *attempt, Cursor cursor, Span class) {
  const char *least = cursor.at;
  while (fits(attempt->search, cursor.at, class)) cursor.at++;
  for (;; cursor.at--) {
    const PatternOutcome outcome = match_rest(attempt, cursor);
    if (outcome != PATTERN_MISSED || cursor.at == least) return outcome;
  }
}

static PatternOutcome shortest_first(Attempt *attempt, Cursor cursor, Span class) {
  for (;; cursor.at++) {
    const PatternOutcome outcome = match_rest(attempt, cursor);
    if (outcome != PATTERN_MISSED || !fits(attempt->search, cursor.at, class)) return outcome;
  }
}

static PatternOutcome repetition(Attempt *attempt, Cursor *cursor) {
  const Span class = class_at(attempt->search, cursor->item);
  if (!class.end) return PATTERN_MALFORMED;
  const char suffix = *class.end;
  const bool optional = suffix == '*' || suffix == '-' || suffix == '?';
  cursor->item = class.end + (optional || suffix == '+');
  if (!fits(attempt->search, cursor->at, class)) return optional ? PATTERN_UNDECIDED : PATTERN_MISSED;
  if (suffix == '?') {
    const PatternOutcome outcome = match_rest(attempt, (Cursor){cursor->at + 1, cursor->item});
    return outcome == PATTERN_MISSED ? PATTERN_UNDECIDED : outcome;
  }
  cursor->at += !optional;
  if (suffix == '-') return shortest_first(attempt, *cursor, class);
  return suffix == '*' || suffix == '+' ? longest_first(attempt, *cursor, class) : PATTERN_UNDECIDED;
}

static PatternOutcome match_item(Attempt *attempt, Cursor *cursor) {
  PatternSearch *search = attempt->search;
  const char *item = cursor->item;
  if (*item == '(') return open_capture(attempt, *cursor);
  if (*item == ')') return close_capture(attempt, *cursor);
  if (*item == '$' && item + 1 == search->pattern_end) {
    cursor->item++;
    return cursor->at == search->subject_end ? PATTERN_UNDECIDED : PATTERN_MISSED;
  }
  if (*item == '%' && item[1] == 'b') return balanced(search, cursor);
  if (*item == '%' && item[1] == 'f') return frontier(search, cursor);
  if (*item == '%' && item[1] >= '0' && item[1] <= '9') return back_reference(attempt, cursor);
  return repetition(attempt, cursor);
}

static PatternOutcome match_rest(Attempt *attempt, Cursor cursor) {
  PatternOutcome outcome = ++attempt->depth > MOST_DEPTH ? PATTERN_MALFORMED : PATTERN_UNDECIDED;
  while (outcome == PATTERN_UNDECIDED) {
    if (--attempt->search->steps < 0) {
      outcome = PATTERN_TOO_SLOW;
    } else if (cursor.item == attempt->search->pattern_end) {
      attempt->end = cursor.at;
      outcome = PATTERN_MATCHED;
    } else {
      outcome = match_item(attempt, &cursor);
    }
  }
  attempt->depth--;
  return outcome;
}

/* ---- Searches ---- */

static PatternOutcome match_here(Attempt *attempt) {
  PatternSearch *search = attempt->search;
  if (!search->plain) return match_rest(attempt, (Cursor){search->from, search->pattern});
  attempt->end = search->from;
  const bool found = skip_text(search, &attempt->end, (Span){search->pattern, search->pattern_end});
  return found ? PATTERN_MATCHED : PATTERN_MISSED;
}

PatternOutcome pattern_next(PatternSearch *search) {
  Attempt attempt;
  attempt.search = search, attempt.count = attempt.depth = 0;
  for (; search->from <= search->subject_end; search->from++) {
    const PatternOutcome outcome = match_here(&attempt);
    if (search->steps < 0) return PATTERN_TOO_SLOW;
    if (outcome == PATTERN_MALFORMED) return outcome;
    if (outcome == PATTERN_MATCHED && attempt.end != search->previous) {
      search->from = search->previous = attempt.end;
      return outcome;
    }
    if (search->anchored) break;
  }
  return PATTERN_MISSED;
}
