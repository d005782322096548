#include "runtime/output/frame.h"

#include "common/plot.h"
#include "runtime/output/picture.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static const char snapshot_prefix[] = "snapshot-";

/* What follows "snapshot-0003" in a name, or NULL if it starts otherwise. */
static const char *after_snapshot(const char *name) {
  if (strncmp(name, snapshot_prefix, strlen(snapshot_prefix)) != 0) return NULL;
  const size_t digits = strspn(name + strlen(snapshot_prefix), "0123456789");
  return digits ? name + strlen(snapshot_prefix) + digits : NULL;
}

static long snapshot_index(const char *name) { return strtol(name + strlen(snapshot_prefix), NULL, 10); }

static Path snapshot_picture(const Frame *frame, long index, const char *what) {
  return folder_file(frame->folder, "%s%04ld-%s.png", snapshot_prefix, index, what);
}

/* One more than the highest index of a snapshot that has this picture. */
static long count_snapshots(const Frame *frame, const char *what) {
  enum { MOST = 100 * MOST_SNAPSHOTS }; /* each restart may add its own */
  DIR *listing = opendir(frame->folder->path.text);
  long count = 0;
  const size_t length = strlen(what);
  for (const struct dirent *entry; listing && (entry = readdir(listing));) {
    const char *rest = after_snapshot(entry->d_name);
    if (!rest || *rest != '-' || strncmp(rest + 1, what, length) != 0) continue;
    const long index = snapshot_index(entry->d_name);
    if (strcmp(rest + 1 + length, ".gp") == 0 && index >= count && index < MOST) count = index + 1;
  }
  if (listing) closedir(listing);
  return count;
}

static bool is_final(const Frame *frame) { return strcmp(frame->stem, "final") == 0; }

FramePicture frame_picture(const Frame *frame, const char *what) {
  FramePicture picture = {.path = folder_file(frame->folder, "%s-%s.png", frame->stem, what)};
  const long earlier = after_snapshot(frame->stem) ? snapshot_index(frame->stem)
                       : is_final(frame)           ? count_snapshots(frame, what)
                                                   : 0;
  if (earlier > 0) picture.follows = snapshot_picture(frame, earlier - 1, what);
  return picture;
}

typedef struct {
  const Frame *frame;
  const char *what;
  size_t snapshots;
} Sequence;

static Path picture_in_sequence(const void *context, size_t i) {
  const Sequence *sequence = context;
  if (i < sequence->snapshots) return snapshot_picture(sequence->frame, (long)i, sequence->what);
  return frame_picture(sequence->frame, sequence->what).path;
}

static size_t sequence_length(const Sequence *sequence) {
  return sequence->snapshots + (is_final(sequence->frame) ? 1 : 0);
}

DpsbpStatus frame_animate(const Frame *frame, const char *what) {
  if (after_snapshot(frame->stem)) return DPSBP_OK;
  const Sequence sequence = {frame, what, (size_t)count_snapshots(frame, what)};
  return picture_excuse(plot_animation(folder_file(frame->folder, "animation-%s.gif", what).text,
                                       picture_in_sequence, &sequence, sequence_length(&sequence)));
}

DpsbpStatus frame_share_scale(const Frame *frame, const char *what) {
  if (after_snapshot(frame->stem)) return DPSBP_OK;
  const Sequence sequence = {frame, what, (size_t)count_snapshots(frame, what)};
  return picture_excuse(plot_share_scale(picture_in_sequence, &sequence, sequence_length(&sequence)));
}
