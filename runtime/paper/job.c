#include "runtime/paper/job.h"

#include "common/checksum.h"
#include "common/process.h"
#include "common/shipped.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 64 };

static DpsbpStatus job_file(Path *path, const Job *job, const char *root, const char *name) {
  return path_format(path, "%s/%s/%s", root, job->name, name);
}

static DpsbpStatus hash_program(uint64_t *hash) {
  FILE *stream = fopen("/proc/self/exe", "rbe");
  uint64_t running = CHECKSUM_START;
  char block[BUFSIZ];
  while (stream && !feof(stream) && !ferror(stream))
    running = checksum_hash(running, block, fread(block, 1, sizeof block, stream));
  const int cause = !stream || ferror(stream) ? errno : 0;
  if (stream) fclose(stream);
  if (cause)
    return FAIL(DPSBP_BAD_INPUT, "/proc/self/exe: cannot read this program: %s; make it readable",
                strerror(cause));
  *hash = running;
  return DPSBP_OK;
}

/* The operators, the equations and the schemes are compiled in, and can change under the same version. */
static DpsbpStatus add_program_checksum(Text *identity) {
  static uint64_t hash;
  DpsbpStatus status = DPSBP_OK;
#pragma omp critical(program_checksum)
  if (hash == 0) status = hash_program(&hash);
  text_printf(identity, "program %016" PRIx64 "\n", hash);
  return status;
}

/* A line with a closing bracket may end a block comment, and so decide what runs. */
static bool is_remark(const char *line, size_t length) {
  return strncmp(line + strspn(line, " "), "-- ", 3) == 0 && !memchr(line, ']', length);
}

/* All that decides the results: the program, the command, and the case without its lines of comment. */
static DpsbpStatus identify(const Job *job, Text *identity) {
  char name[64] = "";
  sscanf(job->command, "%*s %63s", name);
  Path path;
  TRY(shipped_find(&path, "case", name));
  text_printf(identity, "dpsbp %s\n", dpsbp_version());
  TRY(add_program_checksum(identity));
  text_printf(identity, "%s\n", job->command);
  Text source = {0};
  const DpsbpStatus status = text_read(&source, path.text);
  for (const char *line = text_string(&source); *line;) {
    size_t length = strcspn(line, "\n");
    length += line[length] == '\n';
    if (!is_remark(line, length)) text_add_bytes(identity, line, length);
    line += length;
  }
  text_free(&source);
  return status;
}

static DpsbpStatus load_summary(Job *job, const char *root) {
  Path path;
  TRY(job_file(&path, job, root, "summary.json"));
  job->summary = json_load_file(path.text, 0, NULL);
  return DPSBP_OK;
}

DpsbpStatus job_inspect(Job *job, const char *root) {
  Path stamp, log;
  TRY(job_file(&stamp, job, root, "job.txt"));
  TRY(job_file(&log, job, root, "log.txt"));
  if (!file_exists(stamp.text)) return DPSBP_OK;
  Text wanted = {0}, found = {0};
  DpsbpStatus status = identify(job, &wanted);
  if (status == DPSBP_OK) status = text_read(&found, stamp.text);
  if (strcmp(text_string(&wanted), text_string(&found)) != 0) job->origin = JOB_OUT_OF_DATE;
  text_free(&wanted), text_free(&found);
  TRY(status);
  if (job->origin == JOB_OUT_OF_DATE || !file_exists(log.text)) return DPSBP_OK;
  TRY(load_summary(job, root));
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
  json_decref(job->summary);
  job->summary = NULL;
  job->origin = JOB_NOT_RUN;
  TRY(remove_file(job, root, "log.txt"));
  TRY(remove_file(job, root, "checkpoint.nc"));
  return remove_file(job, root, "job.txt");
}

static DpsbpStatus prepare(Job *job, const char *root, const char *folder) {
  Path stamp;
  TRY(job_file(&stamp, job, root, "job.txt"));
  TRY(file_make_folders(folder));
  TRY(remove_file(job, root, "log.txt"));
  TRY(job_inspect(job, root)); /* again, since a case can change while earlier jobs run */
  if (job->origin == JOB_OUT_OF_DATE || !file_exists(stamp.text)) TRY(job_forget(job, root));
  TRY(remove_file(job, root, "summary.json"));
  Text identity = {0};
  DpsbpStatus status = identify(job, &identity);
  if (status == DPSBP_OK) status = file_write(stamp.text, &identity);
  text_free(&identity);
  return status;
}

static DpsbpStatus launch(Job *job, const char *folder, int32_t threads, Text *log) {
  Path program, checkpoint;
  if (!realpath("/proc/self/exe", program.text))
    return FAIL(DPSBP_BAD_INPUT, "cannot find this program through /proc/self/exe: %s", strerror(errno));
  TRY(path_join(&checkpoint, folder, "checkpoint.nc"));
  job->origin = file_exists(checkpoint.text) ? JOB_CONTINUED : JOB_COMPUTED;
  char words[sizeof job->command], count[16], *rest = NULL;
  memcpy(words, job->command, sizeof words);
  snprintf(count, sizeof count, "%d", threads);
  const char *const tail[] = {
      "--out", folder, "--threads", count, job->origin == JOB_CONTINUED ? "--restart" : "--overwrite", NULL};
  const char *arguments[MOST_ARGUMENTS + COUNT(tail)] = {program.text};
  size_t n = 1;
  for (char *word = strtok_r(words, " ", &rest); word && n < MOST_ARGUMENTS;
       word = strtok_r(NULL, " ", &rest))
    arguments[n++] = word;
  memcpy(arguments + n, tail, sizeof tail);
  return process_run(arguments, NULL, log);
}

/* Status 1 is the command's own word that the mathematics failed. A signal or a full disk is not. */
static bool has_ended(const Job *job, DpsbpStatus status) {
  return job->summary && (status == DPSBP_OK || strstr(dpsbp_error_message(), " failed with status 1:"));
}

static DpsbpStatus run_and_record(Job *job, const char *root, int32_t threads, Text *log) {
  Path folder, log_path;
  TRY(path_join(&folder, root, job->name));
  TRY(job_file(&log_path, job, root, "log.txt"));
  TRY(prepare(job, root, folder.text));
  const DpsbpStatus status = launch(job, folder.text, threads, log);
  TRY(load_summary(job, root));
  if (has_ended(job, status)) return file_write(log_path.text, log);
  return status != DPSBP_OK ? status : FAIL(DPSBP_FAILED, "%s holds no summary.json", folder.text);
}

DpsbpStatus job_run(Job *job, const char *root, int32_t threads) {
  Text log = {0};
  const DpsbpStatus status = run_and_record(job, root, threads, &log);
  text_free(&log);
  if (status != DPSBP_OK) {
    json_decref(job->summary);
    job->summary = NULL;
    job->origin = JOB_NOT_RUN;
  }
  return status;
}

void job_describe(const Job *job, Text *text) {
  text_add(text, "dpsbp");
  for (const char *word = job->command; *word; word += strspn(word, " ")) {
    const size_t length = strcspn(word, " ");
    text_printf(text, strcspn(word, "{\"") < length ? " '%.*s'" : " %.*s", (int)length, word);
    word += length;
  }
}
