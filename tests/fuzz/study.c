/* Any study's spec is refused, or plans its jobs and makes its report: before they run, and on their results.
 * The input serves as a folder's summary.json and as a job's record too. */
#include "runtime/study/conduct.h"
#include "runtime/study/load.h"
#include "runtime/study/report.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void write_copy(const char *folder, const char *name, const uint8_t *data, size_t size) {
  Path path;
  FILE *stream = path_join(&path, folder, name) == DPSBP_OK ? fopen(path.text, "wb") : NULL;
  if (!stream || fwrite(data, 1, size, stream) != size || fclose(stream) != 0) abort();
}

static void read_as_results(const char *folder, const uint8_t *data, size_t size) {
  static Study study = {.name = {"sample"}};
  FolderMode mode = FOLDER_NEW;
  write_copy(folder, "summary.json", data, size);
  write_copy(folder, "job.txt", data, size);
  study_folder_mode(&study, folder, &mode);
  Job job = {.name = ".", .request = {.command = "run", .data = &study.data}};
  if (size > 0 && data[0] == 'd') text_add(&job.request.case_name, "advection-wave"); /* loading it is slow */
  if (job.request.case_name.length && job_inspect(&job, folder) == DPSBP_OK && job.summary) abort();
  job_free(&job);
}

static void report_on_results(Study *study, const char *folder) {
  static json_t *summary;
  if (!summary) summary = json_load_file(SAMPLE_SUMMARY, 0, NULL);
  for (Part *part = study->parts; part < study->parts + study->part_count; part++)
    for (size_t i = 0; i < part->job_count; i++) {
      if (strstr(part->jobs[i].name, "/.") ||
          path_name(part->jobs[i].name) != strchr(part->jobs[i].name, '/') + 1)
        abort();
      part->jobs[i].summary = json_incref(summary), part->jobs[i].failed = i % 2;
    }
  study->root = folder;
  study_report(study, "study", NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *path = fuzz_file("study.lua", data, size);
  const Path folder = path_folder(path);
  const Words shipped = {{SHIPPED_STUDIES}, 1};
  setenv("PATH", folder.text, true); /* no gnuplot */
  Study *study = NULL;
  if (study_open(path, size % 2, &shipped, &study) == DPSBP_OK &&
      study_report(study, "study", NULL) == DPSBP_OK)
    report_on_results(study, folder.text);
  study_close(study);
  read_as_results(folder.text, data, size);
  return 0;
}
