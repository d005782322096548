/* Lists a layout's nodes on boundaries. */
#ifndef RUNTIME_MESH_BORDERS_H
#define RUNTIME_MESH_BORDERS_H

#include "runtime/mesh/layout.h"

/* Call it once the faces are connected and the tasks are in order. */
DpsbpStatus borders_list(Layout *layout);

#endif
