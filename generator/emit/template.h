/* Fills the C skeletons of templates/. A slot is a '$' and lower-case letters, so "$scheme_keep" is the slot
 * "scheme" followed by "_keep". A slot with nothing else on its line, but perhaps a ';', takes a block of
 * lines, and indents them. */
#ifndef GENERATOR_EMIT_TEMPLATE_H
#define GENERATOR_EMIT_TEMPLATE_H

#include "common/text.h"

enum { MOST_SLOTS = 48 };

/* Start from {0}. A slot that is not here is looked up in `outer`, if there is one. */
typedef struct Slots {
  const struct Slots *outer;
  size_t count;
  const char *names[MOST_SLOTS];
  Text values[MOST_SLOTS];
} Slots;

/* A slot's text, to append to; empty at first. */
Text *slot(Slots *slots, const char *name);
void slot_integer(Slots *slots, const char *name, int32_t value);
void slots_free(Slots *slots);

/* Appends templates/NAME, filled, with an empty line after what is there. */
DpsbpStatus template_fill(Text *out, const char *name, const Slots *slots);

/* The same, and frees the slots. */
DpsbpStatus template_finish(Text *out, const char *name, Slots *slots);

#endif
