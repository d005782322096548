/* For the kernels of DG operators, whose lanes are elements. */
#ifndef RUNTIME_KERNEL_PACKS_H
#define RUNTIME_KERNEL_PACKS_H

#include "runtime/kernel/fused.h"
#include "runtime/mesh/packs.h"

/* The inputs of the k-th node that faces a pack, from the two cells of its link. */
INLINE void read_linked(const Stage *stage, const Link *link, int k, Inputs inputs, V *w) {
  V second[MOST_KERNEL_VALUES];
  read_inputs(stage, link->offsets[0] + k * link->stride, inputs, w);
  if (link->straight) return;
  read_inputs(stage, link->offsets[1] + k * link->stride, inputs, second);
  UNROLLED(c, input_count(inputs)) w[c] = v_permute(w[c], second[c], link->lanes);
}

/* The inputs of the `nodes` nodes that face one side of a pack. */
INLINE void read_facing(const Stage *stage, int32_t pack, int side, int nodes, Inputs inputs, V *w) {
  const Layout *layout = stage->layout;
  const Link link = layout->links[pack][side];
  if (link.stride != 0) {
    for (int k = 0; k < nodes; k++, w += input_count(inputs)) read_linked(stage, &link, k, inputs, w);
    return;
  }
  ptrdiff_t offsets[LANES], strides[LANES];
  for (int l = 0; l < LANES; l++) {
    const Face face = layout->faces[pack_slot(layout, pack, l)][side];
    offsets[l] = face.offset, strides[l] = face.strides[0];
  }
  for (int k = 0; k < nodes; k++, w += input_count(inputs)) {
    gather_inputs(stage, offsets, inputs, w);
    UNROLLED(l, LANES) offsets[l] += strides[l];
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

/* The k-th nodes that face a pack to the east and the north. Those behind it were read not long ago. */
INLINE void prefetch_facing(const Stage *stage, int32_t pack, int k, int fields) {
  const Link *links = stage->layout->links[pack];
  prefetch(stage->in, links[EAST].offsets[0] + k * links[EAST].stride, fields);
  prefetch(stage->in, links[NORTH].offsets[1] + k * links[NORTH].stride, fields);
}

#endif
