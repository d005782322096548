#include "common/note.h"

#include "common/text.h"

static DpsbpNoteHandler note_handler;
static void *note_context;

void dpsbp_set_note_handler(DpsbpNoteHandler handler, void *context) {
  note_handler = handler;
  note_context = context;
}

void note_send(const char *format, ...) {
  if (!note_handler) return;
  Text note = {0};
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&note, format, arguments);
  va_end(arguments);
  note_handler(note_context, text_string(&note));
  text_free(&note);
}
