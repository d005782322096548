#include "generator/program/program.h"

#include "common/names.h"
#include "common/process.h"
#include "common/shipped.h"
#include "generator/emit/emit.h"
#include "generator/emit/template.h"
#include "generator/program/command_lines.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <toolchain.h>
#include <unistd.h>

enum { AVX512, AVX2, PORTABLE };

const char *const program_isas[] = {[AVX512] = "avx512", [AVX2] = "avx2", [PORTABLE] = "portable", NULL};

static const char *const *const isa_options[] = {[AVX512] = (const char *const[]){TOOLCHAIN_AVX512, NULL},
                                                 [AVX2] = (const char *const[]){TOOLCHAIN_AVX2, NULL},
                                                 [PORTABLE] =
                                                     (const char *const[]){TOOLCHAIN_PORTABLE, NULL}};

typedef struct {
  const ProgramRequest *request;
  size_t isa;
  const char *compiler;
  Path data, public_headers, archive; /* installed, or in the source and build trees */
  Path folder;                        /* temporary; the compiler runs in it */
  Text sources;
} Build;

static size_t best_isa(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq")) return AVX512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return AVX2;
#endif
  return PORTABLE;
}

static DpsbpStatus find_tools(Build *build) {
  const char *chosen = getenv("CC");
  build->compiler = chosen && *chosen ? chosen : TOOLCHAIN_COMPILER;
  if (!process_available(build->compiler))
    return FAIL(DPSBP_BAD_INPUT, "%s: no such C compiler; install gcc, or set CC to one program",
                build->compiler);
  TRY(shipped_path(&build->data, ""));
  TRY(shipped_path(&build->public_headers, "runtime/include"));
  Path self;
  if (!realpath("/proc/self/exe", self.text))
    return FAIL(DPSBP_BAD_INPUT, "cannot find dpsbp-gen; mount /proc");
  self = path_folder(self.text);
  TRY(path_join(&build->archive, self.text, TOOLCHAIN_ARCHIVE));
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

/* Tells the program where the shipped cases are. */
static DpsbpStatus write_home(Build *build) {
  Slots slots = {0};
  Text text = {0};
  Path path;
  text_add_c_string(slot(&slots, "folder"), build->data.text);
  DpsbpStatus status = template_finish(&text, "home.c.in", &slots);
  if (status == DPSBP_OK) status = path_join(&path, build->folder.text, "home.c");
  if (status == DPSBP_OK) status = file_write(path.text, &text);
  text_free(&text);
  text_add(&build->sources, "home.c\n");
  return status;
}

static void add_compilation(CommandLine *line, const Build *build, const char *source) {
  command_line_add(line, (const char *const[]){build->compiler, TOOLCHAIN_COMPILE, "-I", ".", "-I",
                                               build->data.text, "-I", build->public_headers.text, "-c",
                                               source, NULL});
  if (strncmp(source, "kernels/", strlen("kernels/")) == 0) {
    command_line_add(line, isa_options[build->isa]);
    command_line_add(line, (const char *const[]){"-ffp-contract=fast", NULL});
    if (build->request->all_schemes) command_line_add(line, (const char *const[]){"-DALL_SCHEMES", NULL});
  }
}

/* Leaves the program in the temporary folder, as a.out. */
static DpsbpStatus compile_and_link(Build *build) {
  TRY(text_status(&build->sources));
  size_t count = 0;
  for (const char *at = build->sources.data; *at; at++) count += *at == '\n';
  CommandLine *lines = calloc(count + 1, sizeof *lines);
  if (!lines) return OUT_OF_MEMORY();
  CommandLine *link = &lines[count];
  command_line_add(link, (const char *const[]){build->compiler, NULL});
  char *source = build->sources.data;
  for (size_t i = 0; i < count; i++, source += strlen(source) + 1) {
    source[strcspn(source, "\n")] = '\0';
    char object[32];
    snprintf(object, sizeof object, "%zu.o", i);
    add_compilation(&lines[i], build, source);
    command_line_add(&lines[i], (const char *const[]){"-o", object, NULL});
    command_line_add(link, (const char *const[]){object, NULL});
  }
  command_line_add(link, (const char *const[]){build->archive.text, TOOLCHAIN_LINK, "-o", "a.out", NULL});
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
  if (stat(built.text, &attributes) != 0) return FAIL(DPSBP_FAILED, "%s made no program", build->compiler);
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
  if (isatty(STDERR_FILENO)) fprintf(stderr, "Verified. Compiling for %s...\n", program_isas[build->isa]);
  TRY(compile_and_link(build));
  return deliver(build);
}

DpsbpStatus program_build(const ProgramRequest *request) {
  Build build = {.request = request, .isa = best_isa()};
  if (request->isa) TRY(names_find("instruction set", request->isa, program_isas, PORTABLE + 1, &build.isa));
  TRY(check_output(request->output));
  TRY(find_tools(&build));
  TRY(file_make_temporary_folder(&build.folder));
  const DpsbpStatus status = run_steps(&build);
  file_remove_temporary_folder(&build.folder);
  text_free(&build.sources);
  return status;
}
