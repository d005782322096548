#include "runtime/study/conduct.h"

#include "runtime/output/console.h"
#include "runtime/output/summary.h"
#include "runtime/study/claims.h"
#include "runtime/study/plan.h"
#include "runtime/study/report.h"

#include <omp.h>

#define ELSEWHERE "choose another --out, or add --overwrite"

static DpsbpStatus check_owner(const Study *study, const char *out, const json_t *summary) {
  const json_t *owner = json_object_get(summary, "study");
  const json_int_t version = json_integer_value(json_object_get(owner, "format_version"));
  if (version != STUDY_VERSION)
    return FAIL(DPSBP_BAD_INPUT,
                "%s holds the report of %s release of dpsbp, which this one cannot go on with; " ELSEWHERE,
                out, version > STUDY_VERSION ? "a later" : "an earlier");
  json_t *name = summary_string(study->name.text);
  const bool ours = json_equal(name, json_object_get(owner, "name"));
  json_decref(name);
  if (!ours) return FAIL(DPSBP_BAD_INPUT, "%s holds the results of another study; " ELSEWHERE, out);
  const bool was_quick = json_is_true(json_object_get(summary, "quick"));
  if (was_quick == study->quick) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s holds a %s run; %s --quick to go on with it, or choose another --out", out,
              was_quick ? "quick" : "full", was_quick ? "add" : "leave out");
}

DpsbpStatus study_folder_mode(const Study *study, const char *out, FolderMode *mode) {
  Path path;
  TRY(path_join(&path, out, "summary.json"));
  json_t *summary = json_load_file(path.text, 0, NULL);
  *mode = json_is_boolean(json_object_get(summary, "quick")) ? FOLDER_CONTINUE : FOLDER_NEW;
  const DpsbpStatus status = *mode == FOLDER_CONTINUE ? check_owner(study, out, summary) : DPSBP_OK;
  json_decref(summary);
  return status;
}

static DpsbpStatus choose(const Study *study, const Words *wanted, bool *chosen) {
  const char *names[MOST_PARTS];
  for (size_t i = 0; i < study->part_count; i++)
    names[i] = study->parts[i].name, chosen[i] = wanted->count == 0;
  for (size_t i = 0; i < wanted->count; i++) {
    size_t index = 0;
    TRY(names_find("study", wanted->items[i], names, study->part_count, &index));
    chosen[index] = true;
  }
  return DPSBP_OK;
}

/* Whole jobs side by side use the cores better than threads inside a job. Returns how many gave no result. */
static int run_part(const Part *part, const char *root, int threads) {
  Job *pending[MOST_JOBS];
  int count = 0, ended = 0, outdated = 0, failures = 0;
  for (Job *job = part->jobs; job < part->jobs + part->job_count; job++) {
    if (!job->summary) pending[count++] = job;
    outdated += job->origin == JOB_OUT_OF_DATE;
  }
  if (count == 0) return 0;
  if (outdated)
    console_note("%s: redoing %d of its jobs, whose case, data or program has changed\n", part->name,
                 outdated);
  const int workers = threads < count ? threads : count;
  console_note("%s: %d of %zu jobs to run, %d at a time\n", part->name, count, part->job_count, workers);
#pragma omp parallel for schedule(dynamic) num_threads(workers)
  for (int i = 0; i < count; i++) {
    const double started = console_seconds();
    const DpsbpStatus status = job_run(pending[i], root, threads / workers);
#pragma omp critical
    {
      console_note("  [%d/%d] %s, %.1f s%s%s\n", ++ended, count, pending[i]->name,
                   console_seconds() - started,
                   status != DPSBP_OK   ? ": "
                   : pending[i]->failed ? ": failed; see its log.txt"
                                        : "",
                   status == DPSBP_OK ? "" : dpsbp_error_message());
      failures += status != DPSBP_OK;
    }
  }
  return failures;
}

static DpsbpStatus work(Study *study, const StudyOptions *options, const bool *chosen, const Folder *folder) {
  for (size_t i = 0; i < study->part_count; i++)
    for (size_t j = 0; j < study->parts[i].job_count; j++)
      TRY((chosen[i] && options->overwrite ? job_forget : job_inspect)(&study->parts[i].jobs[j],
                                                                       study->root));
  TRY(study_report(study, options->command, folder));
  int failures = 0;
  for (size_t i = 0; i < study->part_count; i++) {
    if (!chosen[i]) continue;
    failures +=
        run_part(&study->parts[i], study->root, options->threads ? options->threads : omp_get_max_threads());
    TRY(study_report(study, options->command, folder));
    claims_print(study, &study->parts[i]);
    fflush(stdout);
  }
  claims_print_totals(study);
  console_print("The report is %s\n", folder_file(folder, "report.html").text);
  if (failures == 0) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "%d jobs gave no result, for the reasons above; the same command tries them again", failures);
}

DpsbpStatus study_conduct(Study *study, const StudyOptions *options) {
  bool chosen[MOST_PARTS] = {false};
  TRY(choose(study, options->parts, chosen));
  for (size_t i = 0; i < study->part_count; i++)
    if (chosen[i]) TRY(plan_check(study, &study->parts[i]));
  TRY(study_report(study, options->command, NULL));
  FolderMode mode = FOLDER_OVERWRITE;
  Folder folder;
  if (!options->overwrite) TRY(study_folder_mode(study, options->out, &mode));
  TRY(folder_open(&folder, options->out, mode));
  study->root = folder.path.text;
  const DpsbpStatus status = work(study, options, chosen, &folder);
  study->root = NULL;
  folder_close(&folder);
  return status;
}
