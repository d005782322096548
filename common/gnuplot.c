#include "common/gnuplot.h"

#include "common/file.h"
#include "common/process.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_DRAWINGS = 16 };

typedef struct {
  Draft draft;
  Path script;
  pthread_t thread;
  DpsbpStatus status;
  Text message;
} Drawing;

static _Thread_local struct {
  bool active;
  Drawing *drawings[MOST_DRAWINGS]; /* the oldest first */
  size_t count;
  DpsbpStatus status;
  Text message;
} background;

/* A file's name must stay exact, so every doubtful byte is an octal escape. The leading "./" keeps gnuplot
 * from taking '<' or '|' for a command. */
void gnuplot_add_file_name(Text *script, const char *stem, const char *extension) {
  text_add(script, "\"./");
  for (const char *at = stem; *at; at++) {
    const uint8_t byte = (uint8_t)*at;
    text_printf(script, byte < ' ' || strchr("\"'`\\@#", byte) ? "\\%03o" : "%c", byte);
  }
  text_printf(script, "%s\"", extension);
}

static DpsbpStatus draw_into(Draft *draft, const char *script) {
  const Path folder = path_folder(draft->path.text);
  Text redirect = {0};
  text_add(&redirect, "picture = ");
  gnuplot_add_file_name(&redirect, path_name(draft->temporary.text), "");
  const char *const arguments[] = {"gnuplot", "--default-settings", "-e", text_string(&redirect), script,
                                   NULL};
  DpsbpStatus status = text_status(&redirect);
  if (status == DPSBP_OK) status = process_run(arguments, folder.text, NULL);
  text_free(&redirect);
  if (status == DPSBP_OK) return file_commit(draft);
  error_prefix("%s: ", draft->path.text);
  file_discard(draft);
  return status;
}

static void *draw_in_thread(void *context) {
  Drawing *drawing = context;
  drawing->status = draw_into(&drawing->draft, drawing->script.text);
  text_add(&drawing->message, dpsbp_error_message());
  return NULL;
}

static void finish_oldest(void) {
  Drawing *drawing = background.drawings[0];
  pthread_join(drawing->thread, NULL);
  if (background.status == DPSBP_OK && drawing->status != DPSBP_OK) {
    background.status = drawing->status;
    text_add(&background.message, text_string(&drawing->message));
  }
  text_free(&drawing->message);
  free(drawing);
  background.count--;
  for (size_t k = 0; k < background.count; k++) background.drawings[k] = background.drawings[k + 1];
}

bool gnuplot_is_drawing(const char *png_path) {
  for (size_t k = 0; k < background.count; k++)
    if (strcmp(background.drawings[k]->draft.path.text, png_path) == 0) return true;
  return false;
}

void gnuplot_await(const char *png_path) {
  while (gnuplot_is_drawing(png_path)) finish_oldest();
}

DpsbpStatus gnuplot_draw(const char *png_path, const char *script) {
  const long processors = sysconf(_SC_NPROCESSORS_ONLN);
  while (background.count == MOST_DRAWINGS || (background.count > 0 && (long)background.count > processors))
    finish_oldest();
  Drawing *drawing = calloc(1, sizeof *drawing);
  DpsbpStatus status = drawing ? path_format(&drawing->script, "%s", script) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) status = file_begin(&drawing->draft, png_path);
  if (status == DPSBP_OK && background.active &&
      pthread_create(&drawing->thread, NULL, draw_in_thread, drawing) == 0) {
    background.drawings[background.count++] = drawing;
    return DPSBP_OK;
  }
  if (status == DPSBP_OK) status = draw_into(&drawing->draft, script);
  free(drawing);
  return status;
}

void gnuplot_begin_background(void) { background.active = true; }

DpsbpStatus gnuplot_end_background(void) {
  while (background.count > 0) finish_oldest();
  const DpsbpStatus status = background.status;
  if (status != DPSBP_OK) error_set("%s", text_string(&background.message));
  text_free(&background.message);
  background.active = false, background.status = DPSBP_OK;
  return status;
}
