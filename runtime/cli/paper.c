/* dpsbp paper: every result of the paper, in one report. */
#include "common/names.h"
#include "runtime/cli/commands.h"
#include "runtime/output/console.h"
#include "runtime/paper/report.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const Study *const studies[] = {&gamma_study, &burgers_study, &swe1d_study, &vortex_study,
                                       &shear_study};

enum { STUDIES = COUNT(studies) };

typedef struct {
  CaseOptions shared;
  bool quick;
  bool chosen[STUDIES];
  Folder folder;
  Work works[STUDIES];
  int failures;
} Paper;

static DpsbpStatus choose(Paper *paper, const Words *wanted) {
  const char *names[STUDIES];
  for (size_t i = 0; i < STUDIES; i++) names[i] = studies[i]->name, paper->chosen[i] = wanted->count == 0;
  for (size_t i = 0; i < wanted->count; i++) {
    size_t index = 0;
    TRY(names_find("study", wanted->items[i], names, STUDIES, &index));
    paper->chosen[index] = true;
  }
  return DPSBP_OK;
}

/* A folder of our own is gone on with. One that holds another command's results is refused as usual. */
static DpsbpStatus open_folder(Paper *paper) {
  const char *out = paper->shared.out ? paper->shared.out
                    : paper->quick    ? "results/paper-quick"
                                      : "results/paper";
  if (paper->shared.overwrite) return folder_open(&paper->folder, out, FOLDER_OVERWRITE);
  Path path;
  TRY(path_join(&path, out, "summary.json"));
  json_t *summary = json_load_file(path.text, 0, NULL);
  const json_t *quick = json_object_get(summary, "quick");
  const bool ours = json_is_boolean(quick), was_quick = json_is_true(quick);
  json_decref(summary);
  if (ours && was_quick != paper->quick)
    return FAIL(DPSBP_BAD_INPUT, "%s holds a %s run; %s --quick to go on with it, or choose another --out",
                out, was_quick ? "quick" : "full", was_quick ? "add" : "leave out");
  return folder_open(&paper->folder, out, ours ? FOLDER_CONTINUE : FOLDER_NEW);
}

static DpsbpStatus take_stock(Paper *paper, size_t study) {
  Work *work = &paper->works[study];
  work->study = studies[study], work->root = paper->folder.path.text, work->quick = paper->quick;
  if (work->study->plan) work->study->plan(work);
  for (Job *job = work->jobs; job < work->jobs + work->job_count; job++)
    TRY(paper->chosen[study] && paper->shared.overwrite ? job_forget(job, work->root)
                                                        : job_inspect(job, work->root));
  return DPSBP_OK;
}

/* Whole jobs side by side use the cores better than threads inside a job. */
static void run_study(Paper *paper, Work *work) {
  Job *pending[MOST_JOBS];
  int count = 0, ended = 0, outdated = 0;
  for (Job *job = work->jobs; job < work->jobs + work->job_count; job++) {
    if (!job->summary) pending[count++] = job;
    outdated += job->origin == JOB_OUT_OF_DATE;
  }
  if (count == 0) return;
  if (outdated)
    console_note("%s: redoing %d of its jobs, whose case or program has changed\n", work->study->name,
                 outdated);
  const int threads = paper->shared.threads ? paper->shared.threads : omp_get_max_threads();
  const int workers = threads < count ? threads : count;
  console_note("%s: %d of %zu jobs to run, %d at a time\n", work->study->name, count, work->job_count,
               workers);
#pragma omp parallel for schedule(dynamic) num_threads(workers)
  for (int i = 0; i < count; i++) {
    const double started = console_seconds();
    const DpsbpStatus status = job_run(pending[i], work->root, threads / workers);
#pragma omp critical
    {
      console_note("  [%d/%d] %s, %.1f s%s%s\n", ++ended, count, pending[i]->name,
                   console_seconds() - started, status == DPSBP_OK ? "" : ": ",
                   status == DPSBP_OK ? "" : dpsbp_error_message());
      paper->failures += status != DPSBP_OK;
    }
  }
}

static DpsbpStatus reproduce(Paper *paper) {
  for (size_t i = 0; i < STUDIES; i++) TRY(take_stock(paper, i));
  TRY(paper_write_report(&paper->folder, paper->works, STUDIES));
  for (size_t i = 0; i < STUDIES; i++) {
    if (!paper->chosen[i]) continue;
    run_study(paper, &paper->works[i]);
    TRY(paper_write_report(&paper->folder, paper->works, STUDIES));
    paper_print_claims(&paper->works[i]);
    fflush(stdout);
  }
  paper_print_totals(paper->works, STUDIES);
  console_print("The report is %s\n", folder_file(&paper->folder, "report.html").text);
  if (paper->failures == 0) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "%d jobs gave no result, for the reasons above; the same command tries them again",
              paper->failures);
}

static DpsbpStatus conduct(Paper *paper, const Words *wanted) {
  TRY(choose(paper, wanted));
  TRY(open_folder(paper));
  const DpsbpStatus status = reproduce(paper);
  folder_close(&paper->folder);
  return status;
}

DpsbpStatus command_paper(int argc, char **argv) {
  CaseOptions shared = {0};
  bool quick = false;
  Words wanted = {0};
  const Option options[] = {
      {"--quick", NULL, "scale the long experiments down, to a few minutes in all", .flag = &quick},
      {"--study", "NAME", "run only gamma, burgers, swe1d, vortex or shear; may be repeated",
       .words = &wanted},
      RESULT_OPTIONS(shared)};
  const Usage usage = {
      "dpsbp paper",
      "",
      "Reproduces Stewart and Duru, arXiv:2603.21457, and writes report.html: the paper's claims "
      "against\nwhat was measured, and all its figures. After an interruption, the same command "
      "goes on.",
      "dpsbp paper --quick\n"
      "dpsbp paper --study burgers --out burgers",
      options,
      COUNT(options),
      .least_operands = 0,
      .most_operands = 0};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  Paper *paper = calloc(1, sizeof *paper);
  if (!paper) return OUT_OF_MEMORY();
  paper->shared = shared, paper->quick = quick;
  const DpsbpStatus status = conduct(paper, &wanted);
  for (size_t i = 0; i < STUDIES; i++)
    for (size_t j = 0; j < paper->works[i].job_count; j++) json_decref(paper->works[i].jobs[j].summary);
  free(paper);
  return status;
}
