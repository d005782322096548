/* Lays a mesh out: its cells, its faces and its tasks. */
#ifndef RUNTIME_MESH_ARRANGE_H
#define RUNTIME_MESH_ARRANGE_H

#include "runtime/mesh/layout.h"

/* `speeds` is how many each tile notes. Destroy the layout even after a failure. */
DpsbpStatus layout_create(Layout *layout, const Mesh *mesh, LayoutKind kind, int32_t lanes, int32_t fields,
                          int32_t speeds);
void layout_destroy(Layout *layout);

#endif
