#include "runtime/mesh/tiles.h"

#include "common/error.h"

#include <stdlib.h>

static int32_t pieces_of(int32_t count, int32_t largest) { return (count + largest - 1) / largest; }

/* About equal pieces, which start at multiples of `unit`. */
static Span piece(int32_t count, int32_t unit, int32_t pieces, int32_t which) {
  const int64_t units = pieces_of(count, unit);
  return (Span){(int32_t)(units * which / pieces) * unit,
                which + 1 < pieces ? (int32_t)(units * (which + 1) / pieces) * unit : count};
}

static int32_t edge_count(const Layout *layout) {
  return layout->chunks - (layout->inner_chunks.end - layout->inner_chunks.first);
}

static DpsbpStatus tabulate_edge(const Layout *layout, int32_t chunk, EdgeChunk *edge) {
  const Line line = layout->mesh->line;
  const int32_t lanes = layout->lanes, last = line.nodes - 1;
  int32_t row[MOST_LANES] = {0};
  for (int32_t l = 0; l < lanes; l++) row[l] = chunk * lanes + l < last ? chunk * lanes + l : last;
  edge->columns = (Span){line_span(line, row[0]).first, line_span(line, row[lanes - 1]).end};
  const size_t count = (size_t)(edge->columns.end - edge->columns.first) * 2 * MOST_LANES;
  double *entry = edge->entries = aligned_alloc(64, count * sizeof *entry);
  if (!entry) return OUT_OF_MEMORY();
  for (int32_t column = edge->columns.first; column < edge->columns.end; column++)
    for (Matrix matrix = MATRIX_D; matrix <= MATRIX_DS; matrix++)
      for (int32_t l = 0; l < lanes; l++) *entry++ = line_entry(line, matrix, row[l], column);
  return DPSBP_OK;
}

static DpsbpStatus tabulate_edges(Layout *layout) {
  const Line line = layout->mesh->line;
  const int32_t first = pieces_of(line.table->rows, layout->lanes);
  const int32_t end = (line.nodes - line.table->rows) / layout->lanes;
  layout->inner_chunks = (Span){first, end > first ? end : first};
  layout->edges = calloc((size_t)edge_count(layout), sizeof *layout->edges);
  if (!layout->edges) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < edge_count(layout); k++)
    TRY(tabulate_edge(layout, k < first ? k : k + layout->inner_chunks.end - first, &layout->edges[k]));
  return DPSBP_OK;
}

DpsbpStatus tiles_create(Layout *layout) {
  const Mesh *mesh = layout->mesh;
  const int32_t across = pieces_of(layout->chunks, TILE_WIDTH / layout->lanes);
  const int32_t up = pieces_of(mesh->nodes[1], mesh->dimensions == 3 ? SOLID_TILE_HEIGHT : TILE_HEIGHT);
  const int32_t deep = mesh->nodes[2] > TILE_LAYERS ? mesh->nodes[2] / TILE_LAYERS : 1;
  layout->element_tiles = across * up * deep;
  layout->task_count = mesh->owned * layout->element_tiles;
  Tile *tile = layout->tiles = calloc((size_t)layout->task_count, sizeof *tile);
  if (!tile) return OUT_OF_MEMORY();
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t j = 0; j < up; j++)
      for (int32_t i = 0; i < across; i++)
        for (int32_t k = 0; k < deep; k++)
          *tile++ = (Tile){e, piece(mesh->nodes[2], TILE_LAYERS, deep, k),
                           piece(mesh->nodes[1], MOST_LANES, up, j), piece(layout->chunks, 1, across, i)};
  layout->side_lanes[WEST][0] = 1;
  for (int32_t l = (mesh->nodes[0] - 1) % layout->lanes; l < layout->lanes; l++)
    layout->side_lanes[EAST][l] = 1;
  if (mesh->dimensions > 1 && !(layout->entries = line_tabulate(mesh->line, &layout->pitch)))
    return OUT_OF_MEMORY();
  return tabulate_edges(layout);
}

void tiles_destroy(Layout *layout) {
  for (int32_t k = 0; layout->edges && k < edge_count(layout); k++) free(layout->edges[k].entries);
  free(layout->edges);
  free(layout->entries);
  free(layout->tiles);
}
