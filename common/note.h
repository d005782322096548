/* Notes: what a user should know, though nothing has failed. They go to dpsbp_set_note_handler()'s. */
#ifndef COMMON_NOTE_H
#define COMMON_NOTE_H

/* Leaves the error message as it is, so that may be an argument. */
void note_send(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
