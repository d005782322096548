#define _GNU_SOURCE /* pipe2, posix_spawn_file_actions_addchdir_np */
#include "common/process.h"

#include "common/file.h"
#include "common/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

bool process_available(const char *program) {
  if (strchr(program, '/')) return access(program, X_OK) == 0;
  const char *folders = getenv("PATH");
  if (!folders) folders = "/bin:/usr/bin";
  while (*folders) {
    const size_t length = strcspn(folders, ":");
    Path path;
    if (path_format(&path, "%.*s/%s", (int)length, folders, program) == DPSBP_OK &&
        access(path.text, X_OK) == 0 && !file_is_folder(path.text))
      return true;
    folders += length + (folders[length] == ':');
  }
  return false;
}

/* A child is no rank, and must not take its parent's place among them. NULL if memory is short. */
static char **child_environment(void) {
  size_t count = 0, kept = 0;
  while (environ && environ[count]) count++;
  char **entries = calloc(count + 1, sizeof *entries);
  for (size_t i = 0; entries && i < count; i++)
    if (!launcher_owns(environ[i])) entries[kept++] = environ[i];
  return entries;
}

/* Returns 0 or the cause of the failure. */
static int spawn(const char *const *arguments, const char *folder, int output, pid_t *child) {
  posix_spawn_file_actions_t actions;
  int cause = posix_spawn_file_actions_init(&actions);
  if (cause) return cause;
  char **environment = child_environment();
  cause = environment ? posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) : ENOMEM;
  if (!cause) cause = posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
  if (!cause) cause = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (!cause && folder) cause = posix_spawn_file_actions_addchdir_np(&actions, folder);
  if (!cause)
    cause = posix_spawnp(child, arguments[0], &actions, NULL, (char *const *)arguments, environment);
  free((void *)environment);
  posix_spawn_file_actions_destroy(&actions);
  return cause;
}

static void drain(int descriptor, Text *printed) {
  char block[4096];
  for (;;) {
    const ssize_t size = read(descriptor, block, sizeof block);
    if (size > 0)
      text_add_bytes(printed, block, (size_t)size);
    else if (size == 0 || errno != EINTR)
      return;
  }
}

static DpsbpStatus await(pid_t child, const char *program, const Text *printed) {
  int ending = 0;
  while (waitpid(child, &ending, 0) < 0)
    if (errno != EINTR) return FAIL(DPSBP_FAILED, "cannot wait for %s: %s", program, strerror(errno));
  if (WIFSIGNALED(ending)) return FAIL(DPSBP_FAILED, "%s was ended by signal %d", program, WTERMSIG(ending));
  if (WEXITSTATUS(ending) == 0) return DPSBP_OK;
  return FAIL(DPSBP_FAILED, "%s failed with status %d:\n%.1500s", program, WEXITSTATUS(ending),
              text_string(printed));
}

DpsbpStatus process_run(const char *const *arguments, const char *folder, Text *output) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0)
    return FAIL(DPSBP_BAD_INPUT, "cannot start %s: %s", arguments[0], strerror(errno));
  pid_t child = 0;
  const int cause = spawn(arguments, folder, ends[1], &child);
  close(ends[1]);
  Text printed = {0};
  drain(ends[0], &printed);
  close(ends[0]);
  const DpsbpStatus status = cause
                                 ? FAIL(DPSBP_BAD_INPUT, "cannot start %s: %s; install it, or add it to PATH",
                                        arguments[0], strerror(cause))
                                 : await(child, arguments[0], &printed);
  if (output) text_add_bytes(output, text_string(&printed), printed.length);
  text_free(&printed);
  return status;
}
