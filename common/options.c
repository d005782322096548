#include "common/options.h"

#include "common/names.h"
#include "common/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { MOST_OPTIONS = 64 };

static bool asks_for_help(const char *word) { return !strcmp(word, "--help") || !strcmp(word, "-h"); }

static size_t count_choices(const Option *option) {
  size_t count = 0;
  while (option->choices && option->choices[count]) count++;
  return count;
}

static void print_example(const char *example) {
  printf("\nExample:\n");
  while (*example) {
    const size_t length = strcspn(example, "\n");
    printf("  %.*s\n", (int)length, example);
    example += length + (example[length] == '\n');
  }
}

static int label_width(const Option *option) {
  return (int)(strlen(option->name) + (option->value ? 1 + strlen(option->value) : 0));
}

static bool has_word(const char *text, const char *word) {
  for (const char *at = text; *word && (at = strstr(at, word)); at++)
    if ((at == text || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)at[strlen(word)]))
      return true;
  return false;
}

static bool help_names_choices(const Option *option) {
  for (size_t i = 0; option->choices[i]; i++)
    if (!has_word(option->help, option->choices[i])) return false;
  return true;
}

static void print_option(const Option *option, int width) {
  printf("  %s%s%s%*s  %s", option->name, option->value ? " " : "", option->value ? option->value : "",
         width - label_width(option), "", option->help);
  if (option->choices && !help_names_choices(option))
    for (size_t i = 0; option->choices[i]; i++) printf("%s%s", i ? ", " : ": ", option->choices[i]);
  printf("\n");
}

static void print_usage(const Usage *usage) {
  static const Option help = {.name = "--help", .help = "show this text"};
  int width = label_width(&help);
  printf("Usage: %s%s%s", usage->command, *usage->operands ? " " : "", usage->operands);
  for (size_t i = 0; i < usage->option_count; i++) {
    const Option *option = &usage->options[i];
    if (option->required) printf(" %s %s", option->name, option->value);
    if (label_width(option) > width) width = label_width(option);
  }
  printf(" [OPTION]...\n\n%s\n\nOptions:\n", usage->about);
  for (size_t i = 0; i < usage->option_count; i++) print_option(&usage->options[i], width);
  print_option(&help, width);
  print_example(usage->example);
}

static DpsbpStatus add_word(Words *words, const char *word) {
  if (words->count == MOST_WORDS)
    return FAIL(DPSBP_BAD_INPUT, "too many arguments; give at most %d", MOST_WORDS);
  words->items[words->count++] = word;
  return DPSBP_OK;
}

static DpsbpStatus store(const Option *option, const char *value) {
  if (option->words) return add_word(option->words, value);
  if (option->number) {
    if (text_to_number(value, option->number)) return DPSBP_OK;
    return FAIL(DPSBP_BAD_INPUT, "\"%.200s\" is not a finite number; write one like 0.5 or 1e-3", value);
  }
  if (option->integer) {
    int64_t integer;
    if (!text_to_integer(value, &integer) || integer < option->least || integer > option->most)
      return FAIL(DPSBP_BAD_INPUT, "must be an integer from %d to %d, not \"%.200s\"", option->least,
                  option->most, value);
    *option->integer = (int32_t)integer;
    return DPSBP_OK;
  }
  if (option->choices) TRY(names_find("value", value, option->choices, count_choices(option), NULL));
  *option->text = value;
  return DPSBP_OK;
}

static DpsbpStatus find_option(const Usage *usage, const char *word, size_t *index) {
  const char *names[MOST_OPTIONS + 1];
  char name[NAME_SIZE];
  for (size_t i = 0; i < usage->option_count; i++) names[i] = usage->options[i].name;
  names[usage->option_count] = "--help";
  snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
  TRY(names_find("option", name, names, usage->option_count + 1, index));
  if (*index == usage->option_count) return FAIL(DPSBP_BAD_INPUT, "--help takes no value");
  return DPSBP_OK;
}

/* Takes the option at argv[*at], and its value. */
static DpsbpStatus take_option(const Option *option, int argc, char **argv, int *at) {
  const char *equals = strchr(argv[*at], '=');
  if (option->flag) {
    *option->flag = true;
    return equals ? FAIL(DPSBP_BAD_INPUT, "%s takes no value", option->name) : DPSBP_OK;
  }
  const char *value = "";
  if (equals)
    value = equals + 1;
  else if (*at + 1 < argc && strncmp(argv[*at + 1], "--", 2) != 0)
    value = argv[++*at];
  if (!*value)
    return FAIL(DPSBP_BAD_INPUT, "%s needs a value: %s %s", option->name, option->name, option->value);
  const DpsbpStatus status = store(option, value);
  if (status != DPSBP_OK) error_prefix("%s: ", option->name);
  return status;
}

static DpsbpStatus check_complete(const Usage *usage, const Words *operands, const bool *given) {
  const int first_line = (int)strcspn(usage->example, "\n");
  if (operands->count < usage->least_operands)
    return FAIL(DPSBP_BAD_INPUT, "missing %s; for example: %.*s", usage->operands, first_line,
                usage->example);
  if (operands->count > usage->most_operands)
    return FAIL(DPSBP_BAD_INPUT, "unexpected argument \"%.200s\"; see %s --help",
                operands->items[usage->most_operands], usage->command);
  for (size_t i = 0; i < usage->option_count; i++)
    if (usage->options[i].required && !given[i])
      return FAIL(DPSBP_BAD_INPUT, "missing %s %s; for example: %.*s", usage->options[i].name,
                  usage->options[i].value, first_line, usage->example);
  return DPSBP_OK;
}

DpsbpStatus options_parse(const Usage *usage, int argc, char **argv, Arguments *arguments) {
  *arguments = (Arguments){0};
  if (usage->option_count > MOST_OPTIONS)
    return FAIL(DPSBP_BAD_INPUT, "%s has too many options", usage->command);
  int end = 1;
  for (; end < argc && strcmp(argv[end], "--") != 0; end++) arguments->helped |= asks_for_help(argv[end]);
  if (arguments->helped) {
    print_usage(usage);
    return DPSBP_OK;
  }
  bool given[MOST_OPTIONS] = {false};
  for (int at = 1; at < argc; at++) {
    if (at < end && argv[at][0] == '-' && argv[at][1]) {
      size_t index = 0;
      TRY(find_option(usage, argv[at], &index));
      TRY(take_option(&usage->options[index], end, argv, &at));
      given[index] = true;
    } else if (at != end) {
      TRY(add_word(&arguments->operands, argv[at]));
    }
  }
  return check_complete(usage, &arguments->operands, given);
}

static void print_commands(const Program *program) {
  printf("Usage: %s COMMAND [ARGUMENT]...\n\n%s\n\nCommands:\n", program->name, program->about);
  for (size_t i = 0; i < program->command_count; i++)
    printf("  %-10s %s\n", program->commands[i].name, program->commands[i].summary);
  printf("\nEach command has its own --help; --version gives the version.\n"
         "Exit status: 0 done, 1 a property failed or the simulation broke down, 2 bad input.\n");
  print_example(program->example);
}

static DpsbpStatus run_command(const Program *program, int argc, char **argv) {
  const char *names[MOST_OPTIONS];
  size_t count = 0, index = 0;
  for (; count < program->command_count && count < MOST_OPTIONS; count++)
    names[count] = program->commands[count].name;
  TRY(names_find("command", argv[0], names, count, &index));
  return program->commands[index].run(argc, argv);
}

DpsbpStatus options_dispatch(const Program *program, int argc, char **argv) {
  if (argc < 2)
    return FAIL(DPSBP_BAD_INPUT, "missing COMMAND; see %s --help, or try: %.*s", program->name,
                (int)strcspn(program->example, "\n"), program->example);
  if (!strcmp(argv[1], "help") && argc > 2)
    return run_command(program, 2, (char *[]){argv[2], "--help", NULL});
  if (!strcmp(argv[1], "help") || asks_for_help(argv[1]))
    print_commands(program);
  else if (!strcmp(argv[1], "--version"))
    printf("%s %s\n", program->name, dpsbp_version());
  else
    return run_command(program, argc - 1, argv + 1);
  return DPSBP_OK;
}

bool options_only_inform(int argc, char **argv) {
  for (int at = 1; at < argc && strcmp(argv[at], "--") != 0; at++)
    if (asks_for_help(argv[at])) return true;
  return argc < 2 || !strcmp(argv[1], "help") || !strcmp(argv[1], "--version");
}

int options_finish(const Program *program, DpsbpStatus status) {
  if ((fflush(stdout) != 0 || ferror(stdout)) && status == DPSBP_OK)
    status = FAIL(DPSBP_BAD_INPUT, "cannot write to standard output: %s", strerror(errno));
  if (status != DPSBP_OK) fprintf(stderr, "%s: %s\n", program->name, dpsbp_error_message());
  return (int)status;
}
