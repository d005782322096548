/* The values of a script, and typed readers for them. It comes with common/script.h. */
#ifndef COMMON_VALUE_H
#define COMMON_VALUE_H

#include "common/text.h"

#include <lua.h>

typedef struct Script Script;

/* A Lua value, perhaps nil, and the keys that lead to it. It holds a slot of the Lua stack, and so do the
 * strings read from it, until the script is closed or value_release() frees the slot. */
typedef struct {
  Script *script;
  int index;
  char path[100]; /* such as "mesh.domain[2]" */
} Value;

/* Names the value at a stack index, for the readers below. */
Value script_value(Script *script, int index, const char *path);

/* ---- Reading values. None of these runs Lua code or raises a Lua error. ---- */

/* A table's entry, or a list's item counted from 0. They are nil if `table` is no table. */
Value value_field(Value table, const char *key);
Value value_item(Value table, size_t item);

/* Frees the slot of this value and of every value made after it. */
void value_release(Value value);

/* LUA_TNIL, LUA_TNUMBER, ... */
int value_type(Value value);
bool value_present(Value value);

/* Fails if the key is absent, and says to add `KEY = example`. */
DpsbpStatus value_require(Value table, const char *key, const char *example);

/* Each of these accepts nil, and then leaves its output as it is: set the default first. */
DpsbpStatus value_number(Value value, double *number); /* finite */
DpsbpStatus value_positive(Value value, double *number);
DpsbpStatus value_nonnegative(Value value, double *number);
DpsbpStatus value_integer(Value value, int32_t least, int32_t most, int32_t *integer);
DpsbpStatus value_boolean(Value value, bool *boolean);
DpsbpStatus value_string(Value value, const char **string);
DpsbpStatus value_name(Value value, const char **name); /* a string that passes names_check() */
DpsbpStatus value_choice(Value value, const char *const *choices, size_t count, size_t *choice);
DpsbpStatus value_function(Value value);
DpsbpStatus value_table(Value value);

/* A table with keys 1 to `length` and no others. */
DpsbpStatus value_list(Value value, size_t least, size_t most, size_t *length);

/* A table with no keys but these; for another, the message suggests the nearest. */
DpsbpStatus value_keys(Value value, const char *const *keys, size_t count);

/* A table whose keys are all strings, at most `most` of them; lists them in strcmp() order. */
DpsbpStatus value_list_keys(Value value, const char **keys, size_t most, size_t *count);

/* Sets the message "FILE: PATH: ...". */
void value_explain(Value value, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* return VALUE_FAIL(value, "cause; fix"); */
#define VALUE_FAIL(value, ...) (value_explain(value, __VA_ARGS__), (DpsbpStatus)DPSBP_BAD_INPUT)

#endif
