#include "runtime/output/console.h"

#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30, LABEL_WIDTH = 24 };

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

double console_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_begin(const char *label, double fraction) {
  const double now = console_seconds();
  return (Progress){label, fraction, now, now, ranks_self() == 0 && isatty(STDERR_FILENO)};
}

static void print_time_left(double seconds) {
  if (seconds < 100)
    fprintf(stderr, "  %.0f s left", ceil(seconds));
  else if (seconds < 6000)
    fprintf(stderr, "  %.0f min left", seconds / 60);
  else
    fprintf(stderr, "  %.3g h left", seconds / 3600);
}

void progress_update(Progress *progress, double fraction) {
  if (!progress->visible) return;
  const double now = console_seconds();
  if (now - progress->drawn < seconds_between_redraws) return;
  progress->drawn = now;
  char bar[BAR_WIDTH + 1] = {0};
  for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i + 1 <= fraction * BAR_WIDTH ? '#' : '.';
  fprintf(stderr, "%s%.*s [%s] %3.0f%%", wipe_line, LABEL_WIDTH, progress->label, bar, floor(100 * fraction));
  const double gained = fraction - progress->first_fraction;
  if (gained > 0) print_time_left((now - progress->started) * (1 - fraction) / gained);
}

void progress_end(Progress *progress) {
  if (progress->visible) fputs(wipe_line, stderr);
  progress->visible = false;
}
