/* For the kernels of DG operators, whose lanes are elements. */
#ifndef RUNTIME_KERNEL_PACKS_H
#define RUNTIME_KERNEL_PACKS_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/packs.h"

/* The inputs of node (i, j) of those that face a pack, from the two cells of its link. */
INLINE void read_linked(const Stage *stage, const Link *link, int i, int j, Inputs inputs, V *w) {
  V second[MOST_KERNEL_VALUES];
  const ptrdiff_t at = i * link->strides[0] + j * link->strides[1];
  read_inputs(stage, link->offsets[0] + at, inputs, w);
  if (link->straight) return;
  read_inputs(stage, link->offsets[1] + at, inputs, second);
  UNROLLED(c, input_count(inputs)) w[c] = v_permute(w[c], second[c], link->lanes);
}

/* The inputs of the `width` times `height` nodes that face one side of a pack. */
INLINE void read_facing(const Stage *stage, int32_t pack, int side, int width, int height, Inputs inputs,
                        V *w) {
  const Layout *layout = stage->layout;
  const Link link = layout->links[pack][side];
  for (int j = 0; j < height; j++) {
    if (link.strides[0] != 0) {
      for (int i = 0; i < width; i++, w += input_count(inputs)) read_linked(stage, &link, i, j, inputs, w);
      continue;
    }
    ptrdiff_t offsets[LANES], strides[LANES];
    for (int l = 0; l < LANES; l++) {
      const Face face = layout->faces[pack_slot(layout, pack, l)][side];
      offsets[l] = face.offset + j * face.strides[1], strides[l] = face.strides[0];
    }
    for (int i = 0; i < width; i++, w += input_count(inputs)) {
      gather_inputs(stage, offsets, inputs, w);
      UNROLLED(l, LANES) offsets[l] += strides[l];
    }
  }
}

/* Takes the limiter's rate in the troubled lanes of a pack's `count` vectors. */
INLINE void limit_pack(const Stage *stage, int32_t pack, ptrdiff_t origin, V *rate, int count) {
  if (!stage->troubled || !stage->troubled[pack].blocks[0]) return;
  V troubled = {0};
  UNROLLED(l, LANES) troubled[l] = stage->troubled[pack].blocks[0] >> l & 1;
  for (int i = 0; i < count; i++)
    rate[i] = v_pick(troubled, splat(0),
                     stage->limited ? ((const V *)(stage->limited + origin))[i] : splat(0), rate[i]);
}

/* Node (i, j) of those that face a pack's upper sides. Those behind it were read not long ago. */
INLINE void prefetch_facing(const Stage *stage, int32_t pack, int dimensions, int i, int j, int fields) {
  UNROLLED(d, dimensions) {
    const Link *link = &stage->layout->links[pack][2 * d + 1];
    prefetch(stage->in, link->offsets[d > 0] + i * link->strides[0] + j * link->strides[1], fields);
  }
}

#endif
