#include "runtime/study/job.h"

#include "common/process.h"
#include "runtime/study/provenance.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char failed_ending[] = "exit status 1\n";

static DpsbpStatus job_file(Path *path, const Job *job, const char *root, const char *name) {
  return path_format(path, "%s/%s/%s", root, job->name, name);
}

bool job_result(const Job *job, const char *root, const char *name, Path *path) {
  return job->summary && !strchr(name, '/') && job_file(path, job, root, name) == DPSBP_OK;
}

static void drop_results(Job *job) {
  json_decref(job->summary);
  job->summary = NULL, job->failed = false, job->origin = JOB_NOT_RUN;
}

static DpsbpStatus load_summary(Job *job, const char *root) {
  Path path;
  TRY(job_file(&path, job, root, "summary.json"));
  job->summary = json_load_file(path.text, 0, NULL);
  return DPSBP_OK;
}

static bool was_started_as(const Path *stamp, const Text *record) {
  Text found = {0};
  const bool same = file_read(&found, stamp->text) == DPSBP_OK && found.length == record->length &&
                    strcmp(text_string(&found), text_string(record)) == 0;
  text_free(&found);
  return same;
}

/* A case that no longer loads has changed too. */
DpsbpStatus job_inspect(Job *job, const char *root) {
  Path stamp, log;
  TRY(job_file(&stamp, job, root, "job.txt"));
  TRY(job_file(&log, job, root, "log.txt"));
  if (!file_exists(stamp.text)) return DPSBP_OK;
  Text text = {0};
  if (provenance_record(&job->request, &text) != DPSBP_OK || !was_started_as(&stamp, &text))
    job->origin = JOB_OUT_OF_DATE;
  text_clear(&text);
  const bool ended = job->origin != JOB_OUT_OF_DATE && file_read(&text, log.text) == DPSBP_OK;
  job->failed = ended && path_ends_with(text_string(&text), failed_ending);
  text_free(&text);
  if (ended) TRY(load_summary(job, root));
  if (job->summary) job->origin = JOB_KEPT;
  return DPSBP_OK;
}

static DpsbpStatus remove_file(const Job *job, const char *root, const char *name) {
  Path path;
  TRY(job_file(&path, job, root, name));
  if (unlink(path.text) == 0 || errno == ENOENT) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: cannot remove it: %s; choose another --out", path.text, strerror(errno));
}

DpsbpStatus job_forget(Job *job, const char *root) {
  drop_results(job);
  TRY(remove_file(job, root, "log.txt"));
  TRY(remove_file(job, root, "checkpoint.nc"));
  return remove_file(job, root, "job.txt");
}

/* The record is made anew, since a case can change while earlier jobs run. */
static DpsbpStatus prepare(Job *job, const char *root, const char *folder, Text *record) {
  Path stamp;
  TRY(job_file(&stamp, job, root, "job.txt"));
  TRY(provenance_record(&job->request, record));
  TRY(file_make_folders(folder));
  TRY(was_started_as(&stamp, record) ? remove_file(job, root, "log.txt") : job_forget(job, root));
  TRY(remove_file(job, root, "summary.json"));
  return file_write(stamp.text, record);
}

static DpsbpStatus launch(Job *job, const char *folder, int32_t threads, Text *log) {
  Path program, checkpoint;
  if (!realpath("/proc/self/exe", program.text))
    return FAIL(DPSBP_BAD_INPUT, "cannot find this program through /proc/self/exe: %s", strerror(errno));
  TRY(path_join(&checkpoint, folder, "checkpoint.nc"));
  job->origin = file_exists(checkpoint.text) ? JOB_CONTINUED : JOB_COMPUTED;
  char count[16];
  snprintf(count, sizeof count, "%d", threads);
  const char *const tail[] = {
      "--out", folder, "--threads", count, job->origin == JOB_CONTINUED ? "--restart" : "--overwrite", NULL};
  const char *arguments[1 + MOST_REQUEST_WORDS + COUNT(tail)] = {program.text};
  const size_t words = request_words(&job->request, arguments + 1);
  memcpy((void *)(arguments + 1 + words), (const void *)tail, sizeof tail);
  return process_run(arguments, NULL, log);
}

/* Status 1 is the command's own word that the mathematics failed. A signal or a full disk is not. */
static DpsbpStatus run_and_record(Job *job, const char *root, int32_t threads, Text *record, Text *log) {
  Path folder, log_path;
  TRY(path_join(&folder, root, job->name));
  TRY(job_file(&log_path, job, root, "log.txt"));
  TRY(prepare(job, root, folder.text, record));
  const DpsbpStatus status = launch(job, folder.text, threads, log);
  job->failed = status == DPSBP_FAILED && strstr(dpsbp_error_message(), " failed with status 1:");
  if (status != DPSBP_OK && !job->failed) return status;
  TRY(load_summary(job, root));
  if (!job->summary)
    return job->failed ? status : FAIL(DPSBP_FAILED, "%s holds no summary.json", folder.text);
  if (job->failed) text_add(log, failed_ending);
  return file_write(log_path.text, log);
}

DpsbpStatus job_run(Job *job, const char *root, int32_t threads) {
  Text record = {0}, log = {0};
  const DpsbpStatus status = run_and_record(job, root, threads, &record, &log);
  text_free(&record), text_free(&log);
  if (status != DPSBP_OK) drop_results(job);
  return status;
}

void job_free(Job *job) {
  json_decref(job->summary), json_decref(job->varied);
  request_free(&job->request);
}
