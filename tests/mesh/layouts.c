/* Numbering and faces, in one to three dimensions, on every layout and on shares of several ranks. */
#include "runtime/catalogue/catalogue.h"
#include "runtime/mesh/arrange.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>

static void check_numbering(const Mesh *mesh) {
  int64_t last = -1;
  for (size_t node = 0; node < mesh_owned_nodes(mesh); node++) {
    const Place place = mesh_place_of(mesh, node);
    assert_int_equal(mesh_node_at(mesh, place), node);
    assert_true(mesh_global_index(mesh, place) > last);
    last = mesh_global_index(mesh, place);
  }
}

/* Field d holds the index along axis d, so a node that faces another says where it is. */
static double *indices_of(const Layout *layout) {
  const Mesh *mesh = layout->mesh;
  const size_t nodes = mesh_owned_nodes(mesh);
  double *state = test_calloc(MOST_DIMENSIONS * nodes, sizeof *state), *array = layout_allocate(layout);
  for (size_t node = 0; node < nodes; node++)
    for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
      state[(size_t)d * nodes + node] = mesh_axis_index(mesh, mesh_place_of(mesh, node), d);
  layout_import(layout, state, array);
  test_free(state);
  return array;
}

static void check_face(const Layout *layout, const double *array, int32_t element, int32_t side) {
  const Mesh *mesh = layout->mesh;
  const int32_t across = side / 2, length = mesh->elements[across] * mesh->nodes[across];
  const FaceKind kind = layout->faces[element][side].kind;
  for (int32_t k = 0; k < (int32_t)mesh_element_nodes(mesh) / mesh->nodes[0]; k++) {
    const Place place = mesh_face_place(mesh, element, side, k);
    const int32_t next = mesh_axis_index(mesh, place, across) + (side % 2 ? 1 : -1);
    const size_t facing = (size_t)layout_facing_place(layout, place, side);
    assert_int_equal(kind == FACE_BOUNDARY, mesh->bounded[across] && (next < 0 || next == length));
    assert_int_equal(kind != FACE_RANK, facing < layout->mesh_size);
    if (kind == FACE_BOUNDARY) assert_int_equal(facing, layout_offset(layout, place));
    assert_true(facing + layout->cell - (size_t)layout->lanes < layout->speeds);
    for (int32_t d = 0; kind == FACE_NEIGHBOUR && d < MOST_DIMENSIONS; d++)
      assert_near(array[facing + (size_t)(d * layout->lanes)],
                  d == across ? (next + length) % length : mesh_axis_index(mesh, place, d), 0);
  }
}

static double check_share(const MeshRequest *request, const OperatorTable *table, LayoutKind kind) {
  Mesh mesh = {0};
  Layout layout;
  assert_ok(mesh_create(&mesh, request, table));
  assert_ok(layout_create(&layout, &mesh, kind, kind == LAYOUT_PLAIN ? 1 : 4, MOST_DIMENSIONS, 1));
  check_numbering(&mesh);
  double *array = indices_of(&layout), volume = 0;
  for (int32_t e = 0; e < mesh.owned; e++)
    for (int32_t side = 0; side < 2 * mesh.dimensions; side++) check_face(&layout, array, e, side);
  for (size_t node = 0; node < mesh_owned_nodes(&mesh); node++)
    volume += mesh_weight(&mesh, mesh_place_of(&mesh, node));
  free(array);
  layout_destroy(&layout);
  mesh_destroy(&mesh);
  return volume;
}

static void nodes_and_faces_are_where_they_should_be(void **unused) {
  (void)unused;
  Random random = {3};
  for (int trial = 0; trial < 150; trial++) {
    const LayoutKind kind = (LayoutKind)(trial % 3);
    OpenOperator op = {0};
    assert_ok(catalogue_open_operator(kind == LAYOUT_PACKS ? "dg2" : "fd2", &op));
    MeshRequest request = {.box.dimensions = random_integer(&random, 1, 3),
                           .nodes = op.table->nodes ? 0 : random_integer(&random, 5, 9)};
    int32_t elements = 1;
    for (int32_t d = 0; d < request.box.dimensions; d++) {
      request.box.domain[d][1] = 2, request.bounded[d] = random_integer(&random, 0, 1);
      elements *= request.box.elements[d] = random_integer(&random, 1, 4);
    }
    request.ranks = random_integer(&random, 1, elements < 5 ? elements : 5);
    double volume = 0;
    for (request.rank = 0; request.rank < request.ranks; request.rank++)
      volume += check_share(&request, op.table, kind);
    assert_near(volume, ldexp(1, request.box.dimensions), 1e-11);
  }
}

/* A share's faces to other ranks, against those of a cube of its size. */
static double check_block(const Partition *p, int32_t rank, int32_t dimensions) {
  const int32_t strides[] = {1, p->elements[0], p->elements[0] * p->elements[1]};
  int32_t faces = 0;
  for (int32_t e = 0; e < p->owned; e++) {
    assert_int_equal(partition_owner(p, p->numbers[e]), rank);
    assert_true(e == 0 || p->numbers[e] > p->numbers[e - 1]);
    assert_true(e == 0 || p->numbers[e] == p->numbers[e - 1] + 1 ||
                p->numbers[e] / strides[1] != p->numbers[e - 1] / strides[1]);
    for (int32_t side = 0; side < 2 * dimensions; side++)
      faces += partition_find(p, p->numbers[e] + (side % 2 ? 1 : -1) * strides[side / 2]) < 0;
  }
  return faces / (2 * dimensions * pow(p->owned, 1 - 1.0 / dimensions));
}

static void shares_are_even_and_compact(void **unused) {
  (void)unused;
  Random random = {4};
  for (int32_t trial = 0; trial < 40; trial++) {
    const int32_t dimensions = 2 + trial % 2, least = trial % 2 ? 16 : 60,
                  ranks = random_integer(&random, 1, 60);
    int32_t elements[] = {1, 1, 1}, total = 1, sum = 0;
    for (int32_t d = 0; d < dimensions; d++)
      total *= elements[d] = random_integer(&random, least, 3 * least / 2);
    for (int32_t rank = 0; rank < ranks; rank++) {
      Partition partition;
      assert_ok(partition_create(&partition, elements, ranks, rank));
      assert_in_range(partition.owned, total / ranks, (total + ranks - 1) / ranks);
      assert_true(check_block(&partition, rank, dimensions) < 1.4);
      sum += partition.owned;
      partition_destroy(&partition);
    }
    assert_int_equal(sum, total);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(nodes_and_faces_are_where_they_should_be),
                                     cmocka_unit_test(shares_are_even_and_compact)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
