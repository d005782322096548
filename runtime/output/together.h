/* Large grid functions, which all ranks write at once. Both functions are collective. They give false on all
 * ranks if the mesh is small, or if that did not work; the draft's stream has then not moved. */
#ifndef RUNTIME_OUTPUT_TOGETHER_H
#define RUNTIME_OUTPUT_TOGETHER_H

#include "common/file.h"
#include "runtime/mesh/mesh.h"

/* As doubles, at the byte that rank 0 tells. */
bool together_write_doubles(const Mesh *mesh, const double *values, const Draft *draft, int64_t offset);

/* Adds the text of a node of the whole mesh, whose values are `stride` apart. */
typedef void (*NodeText)(Text *text, const Mesh *mesh, int64_t node, const double *values, size_t functions,
                         size_t stride);

/* As each node's text in turn, after what the draft holds. Nothing may follow it. */
bool together_write_text(const Mesh *mesh, const double *values, size_t functions, NodeText add,
                         const Draft *draft);

#endif
