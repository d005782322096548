/* Names that users type: which are valid, and which one a mistyped name was meant to be. */
#ifndef COMMON_NAMES_H
#define COMMON_NAMES_H

#include "common/error.h"

enum { NAME_SIZE = 64 }; /* holds any valid name and its terminator */

/* A name is a letter followed by letters, digits, '_' and '-'. `what` starts the message, as in
 * "mine.lua: name". */
DpsbpStatus names_check(const char *what, const char *name);

/* The candidate that `name` is most likely a slip for, or NULL if none is near. */
const char *names_nearest(const char *name, const char *const *candidates, size_t count);

/* Sets the message: unknown WHAT "NAME"; did you mean "NEAREST"? Choose from A, B, C */
void names_explain_unknown(const char *what, const char *name, const char *const *candidates, size_t count);

/* The position of `name` among the candidates, or the failure above. `index` may be NULL. */
DpsbpStatus names_find(const char *what, const char *name, const char *const *candidates, size_t count,
                       size_t *index);

#endif
