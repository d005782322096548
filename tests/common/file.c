#include "common/process.h"
#include "tests/support/support.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *expected) {
  Text text = {0};
  assert_ok(file_read(&text, path));
  assert_string_equal(text.data, expected);
  text_free(&text);
}

static void paths_split_and_join(void **state) {
  (void)state;
  assert_string_equal(path_folder("a/b.c/d").text, "a/b.c");
  assert_string_equal(path_folder("d").text, ".");
  assert_string_equal(path_folder("/d").text, "/");
  assert_string_equal(path_stem("a.b/c.d.lua").text, "c.d");
  Path path = {"a/"};
  assert_ok(path_join(&path, path.text, "b"));
  assert_string_equal(path.text, "a/b");
  assert_refused(path_format(&path, "%*s", PATH_SIZE, ""), "too long");
}

static void folders_are_made_or_explained(void **state) {
  (void)state;
  assert_ok(file_make_folders(scratch_path("a/b c/d")));
  assert_ok(file_make_folders(scratch_path("a/b c/d/")));
  assert_int_equal(rmdir(scratch_path("a/b c/d")), 0);
  assert_refused(file_make_folders(scratch_file("plain", "")),
                 "plain: cannot make the folder: Not a directory");
  assert_refused(file_make_folders(""), "empty");
}

static void a_full_disk_keeps_the_old_file(void **state) {
  (void)state;
  assert_ok(file_make_folders(scratch_path("full")));
  const char *path = scratch_file("full/result", "old");
  Text text = {0};
  text_printf(&text, "%100000s", "new");
  struct rlimit before;
  getrlimit(RLIMIT_FSIZE, &before);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
  const DpsbpStatus status = file_write(path, &text);
  setrlimit(RLIMIT_FSIZE, &before);
  text_free(&text);
  assert_refused(status, "free some space");
  assert_holds(path, "old");
  assert_int_equal(unlink(path), 0);
  assert_int_equal(rmdir(scratch_path("full")), 0); /* so no draft is left */
}

static void a_killed_writer_keeps_the_old_file(void **state) {
  (void)state;
  const char *path = scratch_file("killed", "old");
  const pid_t child = fork();
  if (child == 0) {
    Draft draft;
    if (file_begin(&draft, path) != DPSBP_OK) _exit(1);
    fputs("half of the new", draft.stream);
    fflush(draft.stream);
    raise(SIGKILL);
  }
  int ending;
  assert_int_equal(waitpid(child, &ending, 0), child);
  assert_true(WIFSIGNALED(ending));
  assert_holds(path, "old");
}

static void an_equal_file_keeps_its_time_and_a_link_its_target(void **state) {
  (void)state;
  const char *path = scratch_file("kept", "same"), *link = scratch_path("link");
  assert_int_equal(utimensat(AT_FDCWD, path, (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
  assert_int_equal(symlink(path, link), 0);
  Text text = {0};
  text_add(&text, "same");
  assert_ok(file_write_if_changed(path, &text));
  struct stat status;
  assert_int_equal(stat(path, &status), 0);
  assert_int_equal(status.st_mtime, 1);
  text_add(&text, " no more");
  assert_ok(file_write_if_changed(link, &text));
  assert_holds(path, "same no more");
  text_free(&text);
}

static void arguments_reach_a_child_untouched(void **state) {
  (void)state;
  Text output = {0};
  assert_ok(process_run((const char *[]){"printf", "%s|", "$HOME; `a b` *", "", NULL}, NULL, &output));
  assert_string_equal(output.data, "$HOME; `a b` *||");
  text_free(&output);
  assert_ok(process_run((const char *[]){"touch", "here", NULL}, scratch_path(""), NULL));
  assert_true(file_exists(scratch_path("here")));
  assert_fails(process_run((const char *[]){"cat", "nothing", NULL}, scratch_path(""), NULL), DPSBP_FAILED,
               "cat failed with status 1:\ncat: nothing");
  assert_refused(process_run((const char *[]){"no-such-program", NULL}, NULL, NULL), "cannot start");
  assert_true(process_available("cat") && !process_available("no-such-program"));
}

static void a_child_is_no_rank(void **state) {
  (void)state;
  static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "OMPI_MCA_ess", "PMI_FD",  "PMIX_RANK",
                                      "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "OMPI_CC", "SLURM_JOB_ID"};
  const char *arguments[COUNT(names) + 2] = {"printenv"};
  for (size_t i = 0; i < COUNT(names); i++) setenv(arguments[i + 1] = names[i], names[i], true);
  Text output = {0};
  assert_fails(process_run(arguments, NULL, &output), DPSBP_FAILED, "status 1");
  assert_string_equal(text_string(&output), "OMPI_CC\nSLURM_JOB_ID\n");
  assert_non_null(getenv("PMI_FD"));
  for (size_t i = 0; i < COUNT(names); i++) unsetenv(names[i]);
  text_free(&output);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(paths_split_and_join),
                                     cmocka_unit_test(folders_are_made_or_explained),
                                     cmocka_unit_test(a_full_disk_keeps_the_old_file),
                                     cmocka_unit_test(a_killed_writer_keeps_the_old_file),
                                     cmocka_unit_test(an_equal_file_keeps_its_time_and_a_link_its_target),
                                     cmocka_unit_test(arguments_reach_a_child_untouched),
                                     cmocka_unit_test(a_child_is_no_rank)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
