#include "runtime/output/together.h"

#include "runtime/parallel/ranks.h"
#include "runtime/parallel/shared_file.h"

#include <fcntl.h>
#include <stdlib.h>

enum { LEAST_NODES = 65536 };

static bool everywhere(bool here) { return ranks_max(!here) == 0; }

/* This rank's lines along x, as extents of the whole mesh's nodes; NULL if the ranks do not write together.
 */
static Extent *list_lines(const Mesh *mesh, size_t *count) {
  if (ranks_count() == 1 || mesh_total_nodes(mesh) < LEAST_NODES) return NULL;
  *count = 0;
  for (int32_t e = 0; e < mesh->owned; e = mesh->levels[e][0].end)
    *count += (size_t)mesh->nodes[1] * (size_t)mesh->nodes[2];
  Extent *lines = calloc(*count + 1, sizeof *lines);
  if (!everywhere(lines)) return free(lines), NULL;
  for (size_t k = 0, node = 0; lines && k < *count; node += (size_t)lines[k++].length) {
    const Place place = mesh_place_of(mesh, node);
    lines[k] = (Extent){mesh_global_index(mesh, place), (int64_t)mesh_line_left(mesh, place)};
  }
  return lines;
}

/* MPI-IO may not tell of a full disk, so the room of all ranks is taken first. Extents count from its start.
 */
static bool write_lines(const Draft *draft, Extent room, Extent *lines, size_t count, const void *bytes) {
  Path path = {{0}};
  if (draft->stream && fflush(draft->stream) == 0 &&
      posix_fallocate(fileno(draft->stream), room.start, room.length) == 0)
    path = draft->temporary;
  ranks_broadcast(&room, sizeof room);
  for (size_t k = 0; k < count; k++) lines[k].start += room.start;
  return shared_file_find(&path) && shared_file_write(&path, lines, count, bytes);
}

bool together_write_doubles(const Mesh *mesh, const double *values, const Draft *draft, int64_t offset) {
  const int64_t size = sizeof *values;
  size_t count = 0;
  Extent *lines = list_lines(mesh, &count);
  if (!lines) return false;
  for (size_t k = 0; k < count; k++) lines[k].start *= size, lines[k].length *= size;
  const bool done = write_lines(draft, (Extent){offset, size * mesh_total_nodes(mesh)}, lines, count, values);
  free(lines);
  return done;
}

/* Turns the lines' starts from nodes into bytes, of which they have their lengths. Along a row of the whole
 * mesh the ranks rise, and each has one line. Gives the bytes of all, or -1. */
static int64_t place_text(const Mesh *mesh, Extent *lines, size_t count) {
  const int64_t width = mesh_axis_nodes(mesh, 0);
  const size_t rows = (size_t)(mesh_total_nodes(mesh) / width);
  int64_t *starts = calloc(2 * rows + 1, sizeof *starts);
  if (!everywhere(starts) || !starts) return free(starts), -1;
  int64_t *within = starts + rows + 1;
  for (size_t k = 0; k < count; k++)
    starts[lines[k].start / width + 1] = within[lines[k].start / width] = lines[k].length;
  ranks_sum_integers(starts + 1, rows), ranks_sum_below(within, rows);
  for (size_t row = 0; row < rows; row++) starts[row + 1] += starts[row];
  for (size_t k = 0; k < count; k++)
    lines[k].start = starts[lines[k].start / width] + within[lines[k].start / width];
  const int64_t size = starts[rows];
  free(starts);
  return size;
}

bool together_write_text(const Mesh *mesh, const double *values, size_t functions, NodeText add,
                         const Draft *draft) {
  size_t count = 0;
  Extent *lines = list_lines(mesh, &count);
  if (!lines) return false;
  Text text = {0};
  for (Extent *line = lines; line < lines + count; line++) {
    const size_t before = text.length;
    for (int64_t i = 0; i < line->length; i++)
      add(&text, mesh, line->start + i, values++, functions, mesh_owned_nodes(mesh));
    line->length = (int64_t)(text.length - before);
  }
  const Extent room = {draft->stream ? ftello(draft->stream) : 0,
                       everywhere(!text.failed) ? place_text(mesh, lines, count) : -1};
  const bool done = room.length >= 0 && write_lines(draft, room, lines, count, text.data);
  text_free(&text);
  free(lines);
  return done;
}
