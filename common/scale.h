/* The scale on which a picture shows its values: the range, the palette and the ticks, as gnuplot commands.
 *
 * A script holds them in a block that also records what they were made from. So pictures can be put on one
 * scale later, by any process, from their scripts alone. */
#ifndef COMMON_SCALE_H
#define COMMON_SCALE_H

#include "common/text.h"

typedef enum { PALETTE_SEQUENTIAL = 1, PALETTE_DIVERGING, PALETTE_GREY } Palette;
extern const char *const palette_names[PALETTE_GREY]; /* in that order */

/* What a user may set; {0} leaves both to the values. */
typedef struct {
  Palette palette;
  double range[2];
} ScaleChoice;

/* Of the finite values. Start from extent_empty(). */
typedef struct {
  double least, greatest;
  double peak;      /* the size that only a few exceed, where colours centred on zero end */
  double round_off; /* values that differ by less are equal; a logarithmic axis ends here at the latest */
} Extent;

Extent extent_empty(void);
void extent_add(Extent *extent, double value);
Extent extent_union(Extent a, Extent b);

typedef enum { SCALE_LINEAR, SCALE_LOGARITHMIC, SCALE_COLOURS } ScaleKind;

/* Of the y axis, or of the colours. */
typedef struct {
  ScaleKind kind;
  ScaleChoice choice;
  Extent own;   /* of this picture */
  Extent shown; /* of all the pictures that share the scale */
} Scale;

/* The commands expect the gnuplot variable `quantity` to hold the label of the y axis, or ''. */
void scale_add_commands(Text *script, const Scale *scale);

/* The same commands as a block, which scale_find_block() finds in a script at [span[0], span[1]). */
void scale_add_block(Text *script, const Scale *scale);
bool scale_find_block(const char *script, Scale *scale, size_t span[2]);

/* Sets the label of the axis "x" or "y", from a gnuplot expression, and at most `ticks` ticks. Where they
 * would read alike, they give the difference from a round number, which the label names. */
void scale_add_axis(Text *script, const char *axis, const char *label, const double range[2], double ticks);

/* Whether ticks in this range need that. */
bool scale_needs_offset(const double range[2]);

#endif
