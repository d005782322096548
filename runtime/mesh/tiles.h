/* Cuts finite-difference elements into tiles. The cut depends on the element's size alone, never on the
 * number of threads or ranks, so that these change no bit. */
#ifndef RUNTIME_MESH_TILES_H
#define RUNTIME_MESH_TILES_H

#include "runtime/mesh/layout.h"

DpsbpStatus tiles_create(Layout *layout);
void tiles_destroy(Layout *layout);

static inline bool tile_touches(const Layout *layout, const Tile *tile, int32_t side) {
  const Span span = side < SOUTH ? tile->chunks : side < BOTTOM ? tile->rows : tile->layers;
  return side % 2 ? span.end == (side < SOUTH ? layout->chunks : layout->mesh->nodes[1]) : span.first == 0;
}

/* NULL for a chunk with the interior stencil in every lane. */
static inline const EdgeChunk *tile_edge(const Layout *layout, int32_t chunk) {
  const Span inner = layout->inner_chunks;
  if (chunk < inner.first) return &layout->edges[chunk];
  return chunk < inner.end ? NULL : &layout->edges[chunk - (inner.end - inner.first)];
}

#endif
