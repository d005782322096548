#include "generator/program/program.h"

#include "generator/emit/emit.h"
#include "generator/emit/template.h"
#include "generator/program/compiler.h"

#include <configured.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  const ProgramRequest *request;
  Compiler compiler;
  Path generator, archive; /* installed, or in the build tree */
  Path folder;             /* temporary; the compiler runs in it */
  Text sources;
} Build;

static DpsbpStatus find_tools(Build *build) {
  TRY(compiler_find(&build->compiler, NULL, build->request->isa));
  if (!realpath("/proc/self/exe", build->generator.text))
    return FAIL(DPSBP_BAD_INPUT, "cannot find dpsbp-gen; mount /proc");
  const Path folder = path_folder(build->generator.text);
  TRY(path_join(&build->archive, folder.text, CONFIGURED_ARCHIVE));
  if (file_exists(build->archive.text)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: this part of dpsbp is missing; build all targets, or install it again",
              build->archive.text);
}

/* A slip such as `-o mine.lua` must not cost a spec. */
static DpsbpStatus check_output(const char *output) {
  struct stat status;
  if (stat(output, &status) != 0) return DPSBP_OK;
  Text bytes = {0};
  const bool is_program = S_ISREG(status.st_mode) && file_read(&bytes, output) == DPSBP_OK &&
                          strncmp(text_string(&bytes), "\177ELF", 4) == 0;
  text_free(&bytes);
  if (is_program) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: exists and is not a program; give -o another name", output);
}

/* Tells the program where the shipped cases and this generator are. */
static DpsbpStatus write_home(Build *build) {
  Slots slots = {0};
  Text text = {0};
  Path path;
  text_add_c_string(slot(&slots, "folder"), build->compiler.data.text);
  text_add_c_string(slot(&slots, "generator"), build->generator.text);
  DpsbpStatus status = template_finish(&text, "home.c.in", &slots);
  if (status == DPSBP_OK) status = path_join(&path, build->folder.text, "home.c");
  if (status == DPSBP_OK) status = file_write(path.text, &text);
  text_free(&text);
  text_add(&build->sources, "home.c\n");
  return status;
}

static void add_compilation(CommandLine *line, const Build *build, const char *source, const char *object) {
  const bool kernels = strncmp(source, "kernels/", strlen("kernels/")) == 0;
  compiler_add_compilation(line, &build->compiler, source, object, kernels);
  if (kernels && build->request->all_schemes)
    command_line_add(line, (const char *const[]){"-DALL_SCHEMES", NULL});
}

/* Leaves the program in the temporary folder, as a.out. */
static DpsbpStatus compile_and_link(Build *build) {
  TRY(text_status(&build->sources));
  size_t count = 0;
  for (const char *at = build->sources.data; *at; at++) count += *at == '\n';
  CommandLine *lines = calloc(count + 1, sizeof *lines);
  if (!lines) return OUT_OF_MEMORY();
  CommandLine *link = &lines[count];
  command_line_add(link, (const char *const[]){build->compiler.program.text, NULL});
  char *source = build->sources.data;
  for (size_t i = 0; i < count; i++, source += strlen(source) + 1) {
    source[strcspn(source, "\n")] = '\0';
    char object[32];
    snprintf(object, sizeof object, "%zu.o", i);
    add_compilation(&lines[i], build, source, object);
    command_line_add(link, (const char *const[]){object, NULL});
  }
  command_line_add(link, (const char *const[]){build->archive.text, CONFIGURED_LINK, "-o", "a.out", NULL});
  DpsbpStatus status = command_lines_run(lines, count, build->folder.text);
  if (status == DPSBP_OK) status = command_lines_run(link, 1, build->folder.text);
  for (size_t i = 0; i <= count; i++) command_line_free(&lines[i]);
  free(lines);
  return status;
}

/* A copy, since the temporary folder may be on another file system. */
static DpsbpStatus deliver(const Build *build) {
  Path built;
  TRY(path_join(&built, build->folder.text, "a.out"));
  struct stat attributes;
  if (stat(built.text, &attributes) != 0)
    return FAIL(DPSBP_FAILED, "%s made no program", build->compiler.program.text);
  Text bytes = {0};
  Draft draft;
  DpsbpStatus status = file_read(&bytes, built.text);
  if (status == DPSBP_OK) status = file_begin(&draft, build->request->output);
  if (status == DPSBP_OK) {
    fwrite(text_string(&bytes), 1, bytes.length, draft.stream);
    fchmod(fileno(draft.stream), attributes.st_mode);
    status = file_commit(&draft);
  }
  text_free(&bytes);
  return status;
}

static DpsbpStatus run_steps(Build *build) {
  const ProgramRequest *request = build->request;
  TRY(emit_specs(request->specs, request->spec_count, build->folder.text, &build->sources));
  TRY(write_home(build));
  const Path destination = path_folder(request->output);
  TRY(file_make_folders(destination.text));
  if (isatty(STDERR_FILENO))
    fprintf(stderr, "Verified. Compiling for %s...\n", isa_names[build->compiler.isa]);
  TRY(compile_and_link(build));
  return deliver(build);
}

DpsbpStatus program_build(const ProgramRequest *request) {
  Build build = {.request = request};
  TRY(check_output(request->output));
  TRY(find_tools(&build));
  TRY(file_make_temporary_folder(&build.folder));
  const DpsbpStatus status = run_steps(&build);
  file_remove_temporary_folder(&build.folder);
  text_free(&build.sources);
  return status;
}
