#include "runtime/run/frame.h"

#include "runtime/analysis/frames.h"
#include "runtime/output/dataset.h"
#include "runtime/output/quantity_picture.h"
#include "runtime/output/vtk.h"
#include "runtime/parallel/ranks.h"

static Subject subject_of(const Frame *frame) {
  return (Subject){frame->loaded, frame->solver, frame->maxima};
}

static DpsbpStatus write_netcdf(const Frame *frame) {
  const CaseOutput *output = case_output(frame->loaded);
  if (!output->netcdf) return DPSBP_OK;
  const Dataset dataset = {.subject = subject_of(frame), .quantities = &output->stored};
  Draft draft;
  TRY(stream_begin_file(&draft, folder_file(frame->folder, "%s.nc", frame->stem).text));
  return stream_end_file(&draft, dataset_write(&draft, &dataset));
}

static DpsbpStatus write_vtk(const Frame *frame) {
  const CaseOutput *output = case_output(frame->loaded);
  if (!output->vtk) return DPSBP_OK;
  return vtk_write_grid(folder_file(frame->folder, "%s.vtr", frame->stem).text, subject_of(frame),
                        &output->stored);
}

static DpsbpStatus draw(const Frame *frame, size_t k) {
  const char *name = case_output(frame->loaded)->pictures.items[k];
  char title[128];
  snprintf(title, sizeof title, "%s at t = %.8g", name, dpsbp_solver_clock(frame->solver).time);
  const FramePicture files = frame_picture(frame, name);
  const GridPicture picture = {.path = files.path.text, .title = title, .follows = files.follows.text};
  TRY(subject_maximum_of(frame->loaded, name)
          ? maximum_picture(subject_of(frame), k, picture)
          : quantity_picture(frame->loaded, frame->solver, k, true, picture));
  TRY(ranks_agree(ranks_self() == 0 ? frame_share_scale(frame, name) : DPSBP_OK));
  if (case_output(frame->loaded)->every == 0) return DPSBP_OK;
  return ranks_agree(ranks_self() == 0 ? frame_animate(frame, name) : DPSBP_OK);
}

static DpsbpStatus write_pictures(const Frame *frame) {
  const Quantities *pictures = &case_output(frame->loaded)->pictures;
  for (size_t k = 0; k < pictures->count; k++) TRY(draw(frame, k));
  return DPSBP_OK;
}

static const FrameWriter writers[] = {
    {NULL, write_netcdf},         {NULL, write_vtk}, {NULL, write_pictures}, {spectra_check, spectra_write},
    {fluxes_check, fluxes_write},
};

DpsbpStatus frame_check(DpsbpCase *loaded, DpsbpSolver *solver) {
  for (size_t i = 0; i < COUNT(writers); i++)
    if (writers[i].check) TRY(writers[i].check(loaded, solver));
  return DPSBP_OK;
}

DpsbpStatus frame_write(const Frame *frame) {
  for (size_t i = 0; i < COUNT(writers); i++) TRY(writers[i].write(frame));
  return DPSBP_OK;
}
