#include "generator/audit/shape.h"

#include "generator/import/table.h"
#include "generator/operator/ends.h"

#include <math.h>

static bool agree(const Matrices *m, const Matrices *uncertainty, Entry a, Entry b, mpq_t scratch) {
  mpq_sub(scratch, entry_value(m, a), entry_value(m, b));
  return fabs(mpq_get_d(scratch)) <=
         mpq_get_d(entry_value(uncertainty, a)) + mpq_get_d(entry_value(uncertainty, b));
}

/* Whether the gaps after two nodes agree. */
static bool gaps_agree(const Matrices *m, const Matrices *uncertainty, int32_t a, int32_t b, mpq_t scratch) {
  double allowed = 0;
  for (int32_t side = 0; side < 2; side++)
    allowed += mpq_get_d(uncertainty->x[a + side]) + mpq_get_d(uncertainty->x[b + side]);
  mpq_sub(scratch, m->x[a + 1], m->x[a]);
  mpq_sub(scratch, scratch, m->x[b + 1]);
  mpq_add(scratch, scratch, m->x[b]);
  return fabs(mpq_get_d(scratch)) <= allowed;
}

static bool is_noise(const Matrices *m, const Matrices *uncertainty, Entry entry) {
  return fabs(mpq_get_d(entry_value(m, entry))) <= mpq_get_d(entry_value(uncertainty, entry)) / 2;
}

static bool rows_agree(const Matrices *m, const Matrices *uncertainty, int32_t row, int32_t model,
                       mpq_t scratch) {
  const int32_t n = m->nodes;
  if (!agree(m, uncertainty, (Entry){PART_H, row, 0}, (Entry){PART_H, model, 0}, scratch) ||
      !gaps_agree(m, uncertainty, row - 1, model, scratch) ||
      !gaps_agree(m, uncertainty, row, model, scratch))
    return false;
  for (Part part = PART_D_PLUS; part < PART_COUNT; part++)
    for (int32_t offset = 1 - n; offset < n; offset++) {
      const Entry a = {part, row, row + offset}, b = {part, model, model + offset};
      const bool has_a = a.column >= 0 && a.column < n, has_b = b.column >= 0 && b.column < n;
      if (has_a && has_b ? !agree(m, uncertainty, a, b, scratch)
                         : (has_a || has_b) && !is_noise(m, uncertainty, has_a ? a : b))
        return false;
    }
  return true;
}

static int32_t count_closure_rows(const Matrices *m, const Matrices *uncertainty) {
  const int32_t n = m->nodes, middle = (n - 1) / 2;
  mpq_t scratch;
  mpq_init(scratch);
  int32_t rows = middle + 1;
  while (rows > 1 && rows_agree(m, uncertainty, rows - 1, middle, scratch) &&
         rows_agree(m, uncertainty, n - rows, middle, scratch))
    rows--;
  mpq_clear(scratch);
  return rows;
}

/* The first and the last column of a row that is not zero; the diagonal counts. */
static void find_band(const Matrices *m, const Matrices *uncertainty, Part part, int32_t row,
                      int32_t band[2]) {
  band[0] = 0;
  band[1] = m->nodes - 1;
  while (band[0] < row && is_noise(m, uncertainty, (Entry){part, row, band[0]})) band[0]++;
  while (band[1] > row && is_noise(m, uncertainty, (Entry){part, row, band[1]})) band[1]--;
}

static void raise_to(int32_t *value, int32_t least) { *value = *value < least ? least : *value; }

static bool is_circulant(const Matrices *m, const Matrices *uncertainty) {
  const int32_t n = m->nodes;
  mpq_t scratch;
  mpq_init(scratch);
  bool same = true;
  for (int32_t row = 1; same && row < n; row++) {
    same = agree(m, uncertainty, (Entry){PART_H, row, 0}, (Entry){PART_H, 0, 0}, scratch) &&
           gaps_agree(m, uncertainty, row - 1, 0, scratch);
    for (Part part = PART_D_PLUS; part < PART_COUNT; part++)
      for (int32_t j = 0; same && j < n; j++)
        same = agree(m, uncertainty, (Entry){part, row, (row + j) % n}, (Entry){part, 0, j}, scratch);
  }
  mpq_clear(scratch);
  return same;
}

Shape shape_find(const Matrices *m, const Matrices *uncertainty) {
  const bool ring = ends_kind(m) == ENDS_PERIODIC;
  const int32_t n = m->nodes, middle = (n - 1) / 2;
  const int32_t rows = !ring ? count_closure_rows(m, uncertainty) : is_circulant(m, uncertainty) ? 0 : n;
  if (n - 2 * rows < 2) return (Shape){.rows = n, .least_nodes = n};
  Shape shape = {.rows = rows, .least_nodes = 2 * rows};
  int32_t band[2];
  for (Part part = PART_D_PLUS; part < (ring ? PART_D_MINUS : PART_COUNT); part++) {
    for (int32_t row = 0; row < rows; row++) {
      find_band(m, uncertainty, part, row, band);
      raise_to(&shape.least_nodes, band[1] + 1);
      find_band(m, uncertainty, part, n - 1 - row, band);
      raise_to(&shape.least_nodes, n - band[0]);
    }
    find_band(m, uncertainty, part, middle, band);
    raise_to(&shape.reach, band[1] - middle);
    raise_to(&shape.reach, middle - band[0]);
  }
  find_band(m, uncertainty, PART_D_PLUS, middle, band);
  shape.first = band[0] - middle;
  shape.width = band[1] - band[0] + 1;
  if (ring) shape.least_nodes = shape.width;
  return shape;
}

bool shape_is_mirrored(const Matrices *m, const Matrices *uncertainty) {
  const int32_t n = m->nodes;
  mpq_t scratch;
  mpq_init(scratch);
  bool same = true;
  for (Entry at = {PART_D_PLUS, 0, 0}; same && at.row < n; at.row++) {
    const Entry weight = {PART_H, at.row, 0};
    same = agree(m, uncertainty, weight, entry_image(m, weight), scratch) &&
           (at.row == n - 1 || gaps_agree(m, uncertainty, at.row, n - 2 - at.row, scratch));
    for (at.column = 0; same && at.column < n; at.column++) {
      const Entry image = entry_image(m, at);
      mpq_add(scratch, entry_value(m, at), entry_value(m, image));
      same = fabs(mpq_get_d(scratch)) <=
             mpq_get_d(entry_value(uncertainty, at)) + mpq_get_d(entry_value(uncertainty, image));
    }
  }
  mpq_clear(scratch);
  return same;
}

void shape_spacing(const Matrices *m, Shape shape, mpq_t spacing) {
  matrices_mean_gap(m, shape.width > 0 && shape.rows > 0 ? shape.rows - 1 : 0, spacing);
}

DpsbpStatus shape_resize_uncertainty(const Matrices *uncertainty, Shape shape, int32_t nodes,
                                     Matrices **resized) {
  TRY(matrices_resize(uncertainty, shape.rows, nodes, resized));
  /* A new node is a sum of at most three differences of old ones. */
  double largest = 0;
  for (int32_t i = 0; i < uncertainty->nodes; i++) largest = fmax(largest, mpq_get_d(uncertainty->x[i]));
  for (int32_t i = 0; i < nodes; i++) mpq_set_d((*resized)->x[i], 6 * largest);
  return DPSBP_OK;
}

/* Adds [a]/h to a row, where [a] = a(right) - a(left). */
static void add_jump(Matrices *m, Part part, int32_t row, int32_t left, int32_t right, mpq_t scratch) {
  mpq_ptr at_left = entry_value(m, (Entry){part, row, left}),
          at_right = entry_value(m, (Entry){part, row, right});
  mpq_inv(scratch, m->h[row]);
  mpq_add(at_right, at_right, scratch);
  mpq_sub(at_left, at_left, scratch);
}

DpsbpStatus shape_couple(const Matrices *element, int32_t elements, bool periodic, Matrices **coupled) {
  const int32_t n = element->nodes, total = elements * n;
  TRY(matrices_create(total, coupled));
  Matrices *c = *coupled;
  c->bits = element->bits;
  mpq_t scratch;
  mpq_init(scratch);
  for (int32_t row = 0; row < total; row++) {
    matrices_copy_row(c, row, element, row % n);
    mpq_sub(scratch, element->x[row % n], element->x[0]);
    mpq_add(c->x[row], row < n ? element->x[0] : c->x[row / n * n - 1], scratch);
  }
  /* D has [a]/(2h) on both sides and J has it with either sign, so each of D+ and D- feels one side alone. */
  for (int32_t left = n - 1; left < total - !periodic; left += n) {
    const int32_t right = (left + 1) % total;
    add_jump(c, PART_D_PLUS, left, left, right, scratch);
    add_jump(c, PART_D_MINUS, right, left, right, scratch);
  }
  mpq_clear(scratch);
  return DPSBP_OK;
}
