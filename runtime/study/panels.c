#include "runtime/study/panels.h"

#include "common/note.h"
#include "common/plot.h"
#include "runtime/study/html.h"

#include <string.h>

enum { MOST_PANELS = 256, USUAL_COLUMNS = 3 };

typedef struct {
  const Job *job;
  const char *picture;
} Panel;

typedef struct {
  const char *root;
  Panel panels[MOST_PANELS];
  size_t count;
  size_t first, stride; /* of those that are being put on one scale */
} Figure;

static DpsbpStatus read_panel(const Study *study, Value item, Jobs jobs, Figure *figure) {
  const char *name = "";
  TRY(value_string(item, &name));
  const char *picture = path_name(name);
  if (!path_ends_with(name, ".png") || strlen(name) >= JOB_NAME_SIZE)
    return VALUE_FAIL(item, "must name a picture, as in \"eigenvalues.png\" or \"RUN/eigenvalues.png\"");
  if (strchr(name, '/')) {
    jobs.count = 1;
    if (figures_find_job(study, path_folder(name).text, &jobs.first) != DPSBP_OK)
      return VALUE_FAIL(item, "%s", dpsbp_error_message());
  }
  if (jobs.count == 0) return VALUE_FAIL(item, "this needs runs; add runs = \"NAME\" beside the panels");
  if (figure->count + jobs.count > MOST_PANELS)
    return VALUE_FAIL(item, "a figure may have %d panels; split it", MOST_PANELS);
  for (size_t i = 0; i < jobs.count; i++) figure->panels[figure->count++] = (Panel){&jobs.first[i], picture};
  return DPSBP_OK;
}

/* Empty for a job that has not ended. */
static Path path_of(const void *context, size_t i) {
  const Figure *figure = context;
  const Panel *panel = &figure->panels[figure->first + i * figure->stride];
  Path path;
  if (!job_result(panel->job, figure->root, panel->picture, &path)) path.text[0] = '\0';
  return path;
}

static void share_scale(Figure *figure, size_t first, size_t stride, size_t most) {
  const size_t left = (figure->count - first + stride - 1) / stride;
  figure->first = first, figure->stride = stride;
  if (plot_share_scale(path_of, figure, left < most ? left : most) != DPSBP_OK)
    note_send("some panels keep a scale of their own: %s", dpsbp_error_message());
}

static void embed(const char *root, Panel panel, Text *html) {
  Path path, name;
  const bool ended = job_result(panel.job, root, panel.picture, &path);
  if (ended && path_join(&name, panel.job->name, panel.picture) == DPSBP_OK &&
      html_picture(html, path.text, name.text))
    return;
  html_element(html, "aside", ended ? "%s drew no %s; its log.txt says why" : "%s has not run, so no %s",
               path_name(panel.job->name), panel.picture);
}

DpsbpStatus panels_show(const Study *study, Value block, Jobs jobs, const char *caption, Text *html) {
  enum { NONE, ALL, ROWS, COLUMNS };
  static const char *const groups[] = {"none", "all", "rows", "columns"};
  Figure figure = {.root = study->root};
  const Value list = value_field(block, "panels");
  size_t items = 0, share = NONE;
  TRY(value_list(list, 1, MOST_PANELS, &items));
  for (size_t i = 0; i < items; i++) TRY(read_panel(study, value_item(list, i), jobs, &figure));
  int32_t columns = figure.count < USUAL_COLUMNS ? (int32_t)figure.count : USUAL_COLUMNS;
  TRY(value_integer(value_field(block, "columns"), 1, 12, &columns));
  TRY(value_choice(value_field(block, "share"), groups, COUNT(groups), &share));
  const size_t width = (size_t)columns;
  for (size_t i = 0; i < figure.count; i++) {
    if (share == ALL && i == 0) share_scale(&figure, i, 1, figure.count);
    if (share == ROWS && i % width == 0) share_scale(&figure, i, 1, width);
    if (share == COLUMNS && i < width) share_scale(&figure, i, width, figure.count);
  }
  html_figure_begin(html, columns);
  for (size_t i = 0; i < figure.count; i++) embed(study->root, figure.panels[i], html);
  html_figure_end(html, caption);
  return DPSBP_OK;
}
