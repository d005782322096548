#include "common/scale.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const palette_names[PALETTE_GREY] = {"sequential", "diverging", "grey"};

/* gnuplot overflows on ranges near the limits of a double. */
static const double LARGEST = 1e300, SMALLEST = 1e-290;

/* Any value is uncertain by this share of itself. */
static const double LEAST_ROUND_OFF = 32 * DBL_EPSILON;

enum { VALUE_TICKS = 8 };

static double bounded(double value) { return fmax(-LARGEST, fmin(value, LARGEST)); }

Extent extent_empty(void) { return (Extent){.least = LARGEST, .greatest = -LARGEST}; }

void extent_add(Extent *extent, double value) {
  if (!isfinite(value)) return;
  extent->least = fmin(extent->least, bounded(value));
  extent->greatest = fmax(extent->greatest, bounded(value));
}

static Extent extent_or_zero(Extent extent) { return extent.least <= extent.greatest ? extent : (Extent){0}; }

Extent extent_union(Extent a, Extent b) {
  return (Extent){fmin(a.least, b.least), fmax(a.greatest, b.greatest), fmax(a.peak, b.peak),
                  fmax(a.round_off, b.round_off)};
}

static double size_of(double least, double greatest) { return fmax(fabs(least), fabs(greatest)); }

static bool is_flat(Extent extent) {
  const double least = fmax(SMALLEST, LEAST_ROUND_OFF * size_of(extent.least, extent.greatest));
  return extent.greatest - extent.least <= fmax(extent.round_off, least);
}

/* ---- Ticks ---- */

bool scale_needs_offset(const double range[2]) {
  return range[0] < range[1] && size_of(range[0], range[1]) > 500 * (range[1] - range[0]);
}

/* To 1, 2 or 5 times a power of ten. */
static double round_up(double length) {
  const double unit = pow(10, floor(log10(length)));
  return unit * (length <= unit ? 1 : length <= 2 * unit ? 2 : length <= 5 * unit ? 5 : 10);
}

/* The number with the fewest digits that lies within a span of the range. */
static double roundest_near(const double range[2]) {
  const double span = range[1] - range[0], middle = range[0] + span / 2;
  double number = middle;
  for (int digits = 1; digits <= DBL_DIG; digits++) {
    Text text = {0};
    text_printf(&text, "%.*g", digits, middle);
    const bool near = text_to_number(text_string(&text), &number) && fabs(number - middle) <= 1.5 * span;
    text_free(&text);
    if (near) break;
  }
  return number;
}

/* Returns the offset that the ticks are relative to, which is 0 for most ranges. */
static double add_ticks(Text *script, const char *axis, const double range[2], double ticks) {
  if (!scale_needs_offset(range)) return 0;
  const double step = round_up((range[1] - range[0]) / ticks), offset = roundest_near(range);
  const double first = ceil((range[0] - offset) / step - 1e-6);
  text_printf(script, "set %stics (", axis);
  for (int k = 0; k <= ticks; k++) {
    const double difference = (first + k) * step + 0.0;
    text_printf(script, "%s'%g' %.17g", k ? ", " : "", difference, offset + difference);
  }
  text_add(script, ")\n");
  return offset;
}

static void add_label(Text *script, const char *axis, const char *label, double offset) {
  if (offset == 0)
    text_printf(script, "set %slabel %s\n", axis, label);
  else
    text_printf(script, "set %slabel (%s eq '' ? 'value' : %s) . ' %s %.15g'\n", axis, label, label,
                offset > 0 ? "−" : "+", fabs(offset));
}

void scale_add_axis(Text *script, const char *axis, const char *label, const double range[2], double ticks) {
  text_printf(script, "set %srange [%.17g:%.17g]\n", axis, range[0], range[1]);
  const double offset = add_ticks(script, axis, range, ticks);
  if (offset == 0) text_printf(script, "set %stics %g\n", axis, round_up((range[1] - range[0]) / ticks));
  add_label(script, axis, label, offset);
}

/* ---- Ranges ---- */

typedef struct {
  double range[2];
  Palette palette;
} View;

static bool has_range(const ScaleChoice *choice) { return choice->range[0] < choice->range[1]; }

/* So wide that the round-off does not show. */
static View flat_view(Extent extent) {
  const double noise = fmax(extent.round_off, extent.greatest - extent.least);
  const double middle = (extent.least + extent.greatest) / 2, centre = fabs(middle) > noise ? middle : 0;
  const double half = fmax(0.01 * fabs(centre), 100 * noise), reach = half > SMALLEST ? bounded(half) : 1;
  return (View){{centre - reach, centre + reach}, centre == 0 ? PALETTE_DIVERGING : PALETTE_SEQUENTIAL};
}

/* Colours of values with a fair share of both signs are centred on zero. */
static View view_of(const Scale *scale) {
  const double *chosen = scale->choice.range;
  if (has_range(&scale->choice))
    return (View){{bounded(chosen[0]), bounded(chosen[1])},
                  chosen[0] == -chosen[1] ? PALETTE_DIVERGING : PALETTE_SEQUENTIAL};
  const Extent all = extent_or_zero(scale->shown);
  if (is_flat(all)) return flat_view(all);
  const double margin = scale->kind == SCALE_COLOURS ? 0 : 0.04 * (all.greatest - all.least);
  const bool both_signs = fmin(-all.least, all.greatest) > 0.05 * size_of(all.least, all.greatest);
  const bool may_diverge = !scale->choice.palette || scale->choice.palette == PALETTE_DIVERGING;
  if (scale->kind == SCALE_COLOURS && both_signs && may_diverge && all.peak > 0)
    return (View){{-all.peak, all.peak}, PALETTE_DIVERGING};
  return (View){{all.least - margin, all.greatest + margin}, PALETTE_SEQUENTIAL};
}

static bool is_round_off(Extent own) { return own.least < own.greatest && is_flat(own); }

static void add_colours(Text *script, const Scale *scale) {
  const View view = view_of(scale);
  const Extent own = extent_or_zero(scale->own);
  text_printf(script, "eval %s\nset cbrange [%.17g:%.17g]\n",
              palette_names[(scale->choice.palette ? scale->choice.palette : view.palette) - 1],
              view.range[0], view.range[1]);
  const double offset = add_ticks(script, "cb", view.range, VALUE_TICKS);
  const double slack = 1e-3 * (view.range[1] - view.range[0]);
  const bool clipped = own.least < view.range[0] - slack || own.greatest > view.range[1] + slack;
  text_add(script, "set cblabel '");
  if (offset != 0) text_printf(script, "value %s %.15g  ", offset > 0 ? "−" : "+", fabs(offset));
  if (is_round_off(own))
    text_printf(script, "constant to round-off (%.1e)", own.greatest - own.least);
  else if (clipped)
    text_printf(script, "pixels range from %.4g to %.4g", own.least - offset, own.greatest - offset);
  text_add(script, "'\n");
}

static void add_linear(Text *script, const Scale *scale) {
  scale_add_axis(script, "y", "quantity", view_of(scale).range, VALUE_TICKS);
  if (is_round_off(scale->own))
    text_printf(script, "set label 1 'constant to round-off (%.1e)' at graph 0.5, 0.9 center\n",
                scale->own.greatest - scale->own.least);
  else
    text_add(script, "unset label 1\n");
}

/* Whole decades, since only those have labels. */
static void add_logarithmic(Text *script, const Scale *scale) {
  const Extent all = scale->shown.greatest > 0 ? scale->shown : (Extent){.least = 1, .greatest = 10};
  const double top = ceil(log10(fmax(all.greatest, SMALLEST)));
  const double bottom = fmin(top - 1, floor(log10(fmax(fmax(all.least, all.round_off), SMALLEST))));
  text_printf(script, "set logscale y\nset yrange [1e%.0f:1e%.0f]\nset ylabel quantity\n", bottom, top);
}

void scale_add_commands(Text *script, const Scale *scale) {
  if (scale->kind == SCALE_COLOURS) add_colours(script, scale);
  if (scale->kind == SCALE_LINEAR) add_linear(script, scale);
  if (scale->kind == SCALE_LOGARITHMIC) add_logarithmic(script, scale);
}

/* ---- Blocks ---- */

static const char block_start[] = "# scale, version 1:", block_end[] = "# end of the scale\n";

/* The numbers on a block's first line. */
enum { KIND, PALETTE, RANGE, OWN = RANGE + 2, SHOWN = OWN + 4, NUMBERS = SHOWN + 4 };

static void add_extent(Text *script, Extent extent) {
  text_printf(script, " %.17g %.17g %.17g %.17g", extent.least, extent.greatest, bounded(extent.peak),
              bounded(extent.round_off));
}

static Extent extent_from(const double *numbers) {
  return (Extent){bounded(numbers[0]), bounded(numbers[1]), bounded(numbers[2]), bounded(numbers[3])};
}

void scale_add_block(Text *script, const Scale *scale) {
  text_printf(script, "%s %d %d %.17g %.17g", block_start, (int)scale->kind, (int)scale->choice.palette,
              scale->choice.range[0], scale->choice.range[1]);
  add_extent(script, scale->own);
  add_extent(script, scale->shown);
  text_add(script, "\n");
  scale_add_commands(script, scale);
  text_add(script, block_end);
}

static bool read_numbers(const char *line, double numbers[NUMBERS]) {
  for (int i = 0; i < NUMBERS; i++) {
    char word[32];
    line += strspn(line, " ");
    const size_t length = strcspn(line, " \n");
    if (length >= sizeof word) return false;
    snprintf(word, sizeof word, "%.*s", (int)length, line);
    if (!text_to_number(word, &numbers[i])) return false;
    line += length;
  }
  return true;
}

/* Users' text in a script never starts a line, so it cannot pass for a block. */
static const char *find_line(const char *script, const char *start) {
  const char *found = strstr(script, start);
  while (found && found != script && found[-1] != '\n') found = strstr(found + 1, start);
  return found;
}

bool scale_find_block(const char *script, Scale *scale, size_t span[2]) {
  const char *start = find_line(script, block_start), *end = start ? find_line(start, block_end) : NULL;
  double n[NUMBERS];
  if (!end || !read_numbers(start + strlen(block_start), n)) return false;
  if (n[KIND] < 0 || n[KIND] > SCALE_COLOURS || n[PALETTE] < 0 || n[PALETTE] > PALETTE_GREY) return false;
  const ScaleChoice choice = {(Palette)n[PALETTE], {n[RANGE], n[RANGE + 1]}};
  *scale = (Scale){(ScaleKind)n[KIND], choice, extent_from(&n[OWN]), extent_from(&n[SHOWN])};
  span[0] = (size_t)(start - script);
  span[1] = (size_t)(end - script) + strlen(block_end);
  return true;
}
