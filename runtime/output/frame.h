/* A frame is the files that show the state at one time: a snapshot, or the end of the run. */
#ifndef RUNTIME_OUTPUT_FRAME_H
#define RUNTIME_OUTPUT_FRAME_H

#include "runtime/output/folder.h"
#include "runtime/output/subject.h"

#include <jansson.h>

typedef struct {
  DpsbpCase *loaded;
  DpsbpSolver *solver;
  const Folder *folder;
  const char *stem;     /* "snapshot-0003" or "final"; its files are STEM.ENDING and STEM-WHAT.ENDING */
  json_t *summary;      /* of the run, to add figures to; NULL at a snapshot */
  const Maxima *maxima; /* NULL if the case has none */
} Frame;

/* A kind of file. To add one, add a row to `writers` in runtime/run/frame.c. Both functions are collective,
 * and do nothing for a case that does not ask for this kind. */
typedef struct {
  DpsbpStatus (*check)(DpsbpCase *loaded, DpsbpSolver *solver); /* before anything is written; may be NULL */
  DpsbpStatus (*write)(const Frame *frame);
} FrameWriter;

/* The pictures STEM-WHAT.png of a run's snapshots and of its "final" frame share a scale. Each is drawn on
 * one that covers the picture it follows too, and the last frame brings the earlier ones up to date. A last
 * frame of any other stem, such as the state before a breakdown, does that as well but keeps a scale of its
 * own. */
typedef struct {
  Path path, follows; /* `follows` may be empty */
} FramePicture;

FramePicture frame_picture(const Frame *frame, const char *what);

/* Call it on rank 0, after drawing. */
DpsbpStatus frame_share_scale(const Frame *frame, const char *what);

/* Makes animation-WHAT.gif of the pictures that share a scale, if this frame is a run's last. Call it on rank
 * 0, after the above. */
DpsbpStatus frame_animate(const Frame *frame, const char *what);

#endif
