#include "common/toolchain.h"

#include "common/shipped.h"

#include <configured.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

__attribute__((weak)) const char *toolchain_fallback = CONFIGURED_GENERATOR;

static bool is_program(const Path *path) {
  return access(path->text, X_OK) == 0 && !file_is_folder(path->text);
}

/* The path is absolute, since tools run in other folders. Links stay, since a tool may go by its name. */
static bool find_program(const char *name, Path *path) {
  Path here;
  if (!getcwd(here.text, sizeof here.text)) here.text[0] = '\0';
  const char *folders = strchr(name, '/') ? "." : getenv("PATH");
  if (*name == '/') return path_format(path, "%s", name) == DPSBP_OK && is_program(path);
  for (folders = folders ? folders : "/bin:/usr/bin"; *folders;) {
    const size_t length = strcspn(folders, ":");
    const bool absolute = *folders == '/';
    if (length > 0 &&
        path_format(path, "%s%s%.*s/%s", absolute ? "" : here.text, absolute ? "" : "/", (int)length, folders,
                    name) == DPSBP_OK &&
        is_program(path))
      return true;
    folders += length + (folders[length] == ':');
  }
  return false;
}

DpsbpStatus toolchain_compiler(Path *compiler) {
  const char *chosen = getenv("CC");
  if (chosen && *chosen ? find_program(chosen, compiler)
                        : find_program(CONFIGURED_COMPILER, compiler) || find_program("cc", compiler))
    return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: no such C compiler; install gcc, or set CC to one program",
              chosen && *chosen ? chosen : CONFIGURED_COMPILER);
}

DpsbpStatus toolchain_generator(Path *generator) {
  Path data;
  if (shipped_path(&data, "") == DPSBP_OK && path_ends_with(data.text, "/share/dpsbp/") &&
      path_join(generator, data.text, "../../bin/dpsbp-gen") == DPSBP_OK && is_program(generator))
    return DPSBP_OK;
  if (find_program(toolchain_fallback, generator)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: this part of dpsbp is missing; install it again", toolchain_fallback);
}
