/* For the kernels of DG operators, whose lanes are elements. */
#ifndef RUNTIME_KERNEL_PACKS_H
#define RUNTIME_KERNEL_PACKS_H

#include "runtime/kernel/fused.h"

/* The inputs of the `nodes` nodes that face one side of a pack. */
INLINE void read_facing(const Stage *stage, int32_t pack, int side, int nodes, int fields, int inputs, V *w) {
  const Layout *layout = stage->layout;
  if (layout->aligned[pack] >> side & 1) {
    const Face face = layout->faces[pack][side];
    for (int k = 0; k < nodes; k++, w += inputs)
      read_inputs(stage, face.offset + k * face.stride, fields, inputs, w);
    return;
  }
  for (int k = 0; k < nodes; k++, w += inputs) {
    ptrdiff_t offsets[LANES];
    UNROLLED(l, LANES) {
      const Face face = layout->faces[l * layout->packs + pack][side];
      offsets[l] = face.offset + k * face.stride;
    }
    gather_inputs(stage, offsets, fields, inputs, w);
  }
}

/* The k-th nodes that face a pack, but for those to the west, which were read a moment ago. */
INLINE void prefetch_facing(const Stage *stage, int32_t pack, int k, int fields) {
  UNROLLED(n, 3) {
    const Face face = stage->layout->faces[pack][EAST + n];
    prefetch(stage->in, face.offset + k * face.stride, fields);
  }
}

#endif
