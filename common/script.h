/* The Lua loader. Specs and cases pass between people, so a script reaches no file, process, environment
 * variable or bytecode, and each run or call has a budget. It has the math, string, table and utf8
 * libraries; math.random is seeded, and print goes to standard error.
 *
 *   TRY(script_open(&script));
 *   TRY(script_run_file(script, path, &root));
 *   TRY(value_keys(root, keys, COUNT(keys)));
 *   TRY(value_require(root, "order", "4"));
 *   TRY(value_integer(value_field(root, "order"), 1, 12, &order));
 *
 * Every failure is DPSBP_BAD_INPUT, with the file and the line or key in its message. */
#ifndef COMMON_SCRIPT_H
#define COMMON_SCRIPT_H

#include "common/value.h"

DpsbpStatus script_open(Script **script);
void script_close(Script *script);

/* Runs a file, through text_read(). It must return a table. */
DpsbpStatus script_run_file(Script *script, const char *path, Value *root);

/* The same for decoded text; `name` stands for the file in messages. */
DpsbpStatus script_run_text(Script *script, const char *name, const char *source, Value *root);

/* The name and the decoded text of what was run last. */
const char *script_name(const Script *script);
const char *script_source(const Script *script);

/* Applies "KEY=VALUE", in place, making tables on the way. KEY is like mesh.elements or mesh.domain[2]. VALUE
 * is a Lua expression; a bare word, or what has no value as an expression, is a string; nil removes the key.
 */
DpsbpStatus script_override(Value root, const char *assignment);

/* Calls a function with numbers, on a fresh budget. In a loop, release `result` after reading it. */
DpsbpStatus script_call(Value function, const double *arguments, size_t count, Value *result);

/* ---- For those who extend the language ---- */

/* Calls of the Lua API that can raise an error, which is any that allocates, belong in script_protect(). */
lua_State *script_state(const Script *script);

/* Runs `body` on a fresh budget, with `context` as a light userdata at index 1, and catches its errors.
 * With a `result`, that is the value it returns. Values made outside have no meaning on its stack. */
DpsbpStatus script_protect(Script *script, lua_CFunction body, void *context, Value *result);

/* Calls a function with the `count` values on top of the stack, and pops them. */
DpsbpStatus script_call_pushed(Value function, int count, Value *result);

#endif
