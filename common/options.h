/* Command lines, from tables:
 *
 *   const char *out = "results";
 *   const Option options[] = {{"--out", "DIR", "where the results go", .text = &out}};
 *   const Usage usage = {"dpsbp run", "CASE", "Runs a case.", "dpsbp run turbulence --out first",
 *                        options, COUNT(options), .least_operands = 1, .most_operands = 1};
 *   Arguments arguments;
 *   TRY(options_parse(&usage, argc, argv, &arguments));
 *   if (arguments.helped) return DPSBP_OK;
 */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include "common/error.h"

enum { MOST_WORDS = 256 };

/* Pointers into argv. */
typedef struct {
  const char *items[MOST_WORDS];
  size_t count;
} Words;

/* Exactly one target is set. It keeps its value when the option is absent. */
typedef struct {
  const char *name;  /* "--out" or "-o" */
  const char *value; /* what the help calls the value; NULL for a flag */
  const char *help;
  bool *flag;
  const char **text;
  int32_t *integer;           /* from `least` to `most` */
  double *number;             /* finite */
  Words *words;               /* may be repeated; start from {0} */
  int32_t least, most;        /* of an integer */
  const char *const *choices; /* of a text, ending with NULL, or NULL; shown unless `help` names them */
  bool required;
} Option;

typedef struct {
  const char *command;  /* "dpsbp run" */
  const char *operands; /* "CASE"; "" for none */
  const char *about;
  const char *example; /* one command a line */
  const Option *options;
  size_t option_count;
  size_t least_operands, most_operands;
} Usage;

typedef struct {
  Words operands;
  bool helped; /* --help was answered, and there is nothing more to do */
} Arguments;

/* argv[0] is the command's name. Takes "--name value", "--name=value", and "--" to end the options. */
DpsbpStatus options_parse(const Usage *usage, int argc, char **argv, Arguments *arguments);

typedef struct {
  const char *name, *summary;
  DpsbpStatus (*run)(int argc, char **argv); /* argv[0] is `name` */
} Command;

typedef struct {
  const char *name, *about, *example;
  const Command *commands;
  size_t command_count;
} Program;

/* Takes main()'s arguments: answers --help and --version, or runs a command. Prints no error. */
DpsbpStatus options_dispatch(const Program *program, int argc, char **argv);

/* Whether main()'s arguments ask for help or the version, so that no command will do any work. */
bool options_only_inform(int argc, char **argv);

/* Flushes standard output, prints "NAME: message" for a failure, and gives main() its exit status. */
int options_finish(const Program *program, DpsbpStatus status);

#endif
