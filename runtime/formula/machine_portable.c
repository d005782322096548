#define LANES 2
#include "runtime/formula/execute.h"
