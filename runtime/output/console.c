#include "runtime/output/console.h"

#include "common/text.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30, LEAST_BAR_WIDTH = 10, LABEL_WIDTH = 24 };

static const double seconds_between_redraws = 0.2;
static const char wipe_line[] = "\r\033[K";

void console_print(const char *format, ...) {
  if (ranks_self() != 0) return;
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
}

void console_note(const char *format, ...) {
  if (ranks_self() != 0) return;
  if (isatty(STDERR_FILENO)) fputs(wipe_line, stderr);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
}

void console_paragraph(const char *lead, const char *text) {
  Text lines = {0};
  terminal_paragraph(&lines, lead, text);
  console_print("%s", text_string(&lines));
  text_free(&lines);
}

double console_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_begin(const char *label, double fraction) {
  const double now = console_seconds();
  return (Progress){label, fraction, now, now, ranks_self() == 0 && isatty(STDERR_FILENO)};
}

enum { PERCENT_WIDTH = 4, TIME_WIDTH = 15 };

static void print_time_left(double seconds) {
  if (seconds < 100)
    fprintf(stderr, "  %.0f s left", ceil(seconds));
  else if (seconds < 6000)
    fprintf(stderr, "  %.0f min left", seconds / 60);
  else if (seconds < 3600 * 1e5)
    fprintf(stderr, "  %.*f h left", seconds < 36000, seconds / 3600);
  else
    fputs("  years left", stderr);
}

/* Whole characters, and none that would move the cursor. Returns the columns used, with a blank. */
static size_t print_label(const char *label, size_t room) {
  size_t used = 0;
  for (; *label && used + console_width(label, 1) < room; label++) {
    used += console_width(label, 1);
    fputc((uint8_t)*label < ' ' ? '?' : *label, stderr);
  }
  if (used > 0) fputc(' ', stderr);
  return used > 0 ? used + 1 : 0;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* `room` includes the brackets and a blank. */
static void print_bar(double fraction, size_t room) {
  const size_t width = smaller(room - 3, BAR_WIDTH);
  char bar[BAR_WIDTH + 1] = {0};
  for (size_t i = 0; i < width; i++) bar[i] = (double)(i + 1) <= fraction * (double)width ? '#' : '.';
  fprintf(stderr, "[%s] ", bar);
}

/* A line that wraps cannot be wiped. As the terminal narrows, the bar shrinks, and then the label, the bar
 * and the time go in turn. The last column stays free, since some terminals wrap on reaching it. */
void progress_update(Progress *progress, double fraction) {
  if (!progress->visible) return;
  const double now = console_seconds();
  if (now - progress->drawn < seconds_between_redraws) return;
  progress->drawn = now;
  const size_t room = console_columns(stderr) - 1, figures = PERCENT_WIDTH + TIME_WIDTH;
  const size_t least = figures + LEAST_BAR_WIDTH + 3;
  fputs(wipe_line, stderr);
  if (room >= least) {
    const size_t label = print_label(progress->label, smaller(room - least, LABEL_WIDTH + 1));
    print_bar(fraction, room - figures - label);
  }
  if (room >= PERCENT_WIDTH) fprintf(stderr, "%3.0f%%", floor(100 * fraction));
  const double gained = fraction - progress->first_fraction;
  if (room >= figures && gained > 0) print_time_left((now - progress->started) * (1 - fraction) / gained);
}

void progress_end(Progress *progress) {
  if (progress->visible) fputs(wipe_line, stderr);
  progress->visible = false;
}
