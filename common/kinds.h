/* The kinds of Lua file, told apart by their keys. */
#ifndef COMMON_KINDS_H
#define COMMON_KINDS_H

#include "common/script.h"

typedef enum { KIND_CASE, KIND_EQUATION, KIND_OPERATOR, KIND_STEPPER, KIND_STUDY, KIND_UNKNOWN } SpecKind;

SpecKind kind_of(Value root);

/* KIND_UNKNOWN also for a file that does not run. */
SpecKind kind_of_file(const char *path);

/* Fails if the table is plainly of another kind, and says what to do with that one. */
DpsbpStatus kind_require(Value root, SpecKind wanted);

#endif
