/* The Lua state behind a Script: what it may use, and how much. */
#ifndef COMMON_SANDBOX_H
#define COMMON_SANDBOX_H

#include "common/text.h"

#include <lua.h>

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { MOST_MIB = 16, MOST_INSTRUCTIONS = 1000000, MOST_SECONDS = 1 };
#else
enum { MOST_MIB = 256, MOST_INSTRUCTIONS = 200000000, MOST_SECONDS = 4 };
#endif

typedef enum { WITHIN_LIMITS, OUT_OF_INSTRUCTIONS, OUT_OF_TIME, OUT_OF_SPACE } Overrun;

/* What one run or call has used. The clock catches what counts as one instruction but takes long, such as
 * joining huge strings. */
typedef struct {
  int64_t instructions;
  long tick;    /* of the coarse clock, when the processor time was last read */
  double start; /* the processor time at the first reading; 0 before it */
  Overrun overrun;
} Budget;

typedef struct Script {
  lua_State *lua;
  Text name, source;
  size_t bytes;     /* that Lua holds */
  uint64_t objects; /* that it has made */
  bool starved;     /* the system has denied it memory within the limit */
  Budget budget;
  int depth; /* of protected calls; the outermost owns the budget */
  int line;  /* where the last error arose, or 0 */
} Script;

/* Sets `script->lua`, to NULL if memory is short. */
void sandbox_create(Script *script);

/* Fills the globals. A body for script_protect(). */
int sandbox_open_libraries(lua_State *lua);

Script *sandbox_script(lua_State *lua);

/* Raises an error once the budget is spent. */
void sandbox_charge(lua_State *lua, int64_t instructions);

#endif
