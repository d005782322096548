/* From specs to a folder of C:
 *
 *   operators/STEM.c     an operator's table
 *   kernels/STEM.c       its fused kernels; compile once for each instruction set that is wanted
 *   equations/STEM.c     a file's text, for the runtime
 *   equations/STEM.h     their pointwise pieces, for the kernels
 *   registry.c           lists all of these, and holds the steppers' specs
 *   registries/STEM.c    lists one operator, and all equations
 *
 * STEM is the spec file's, as a C identifier. Compile with the folder, the project's root and runtime/include
 * on the include path. Kernels want -ffp-contract=fast -fno-math-errno; they take the widest vectors that the
 * flags allow unless LANES is defined, and cover only a system's default scheme unless ALL_SCHEMES is.
 */
#ifndef GENERATOR_EMIT_EMIT_H
#define GENERATOR_EMIT_EMIT_H

#include "common/text.h"

/* A spec is the path of an operator's, an equation's or a stepper's, or a shipped name. The shipped steppers
 * are always taken, and so are the shipped equations if there is none among them. Nothing is written unless
 * every spec is sound and every operator verified, and a file that would not change is not touched.
 *
 * `sources`, unless NULL, gets the C files of the program with all the operators, a line each, relative to
 * the folder. An equation that is `on_demand` gets kernels only if it is asked for by name, or for such a
 * program by its file. */
DpsbpStatus emit_specs(const char *const *specs, size_t count, const char *folder, Text *sources);

#endif
