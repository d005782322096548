/* The build gives this file the flags of its instruction set. */
#include "runtime/formula/machine.h"

#ifdef __x86_64__
#include "runtime/formula/execute.h"
#endif
