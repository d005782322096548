/* dpsbp study, and dpsbp paper, which is the shipped study of that name. */
#include "runtime/cli/commands.h"
#include "runtime/study/conduct.h"
#include "runtime/study/load.h"

typedef struct {
  CaseOptions shared;
  bool quick;
  Words parts;
} Choices;

/* By default the folder is results/NAME, with `ending`, and then with -quick if it is. */
static DpsbpStatus conduct(const Choices *choices, const char *command, const char *name,
                           const char *ending) {
  const CaseOptions *shared = &choices->shared;
  Study *study = NULL;
  Path out;
  DpsbpStatus status = study_open(name, choices->quick, &shared->data, &study);
  if (status == DPSBP_OK)
    status = path_format(&out, "results/%s%s%s", study->name.text, ending, choices->quick ? "-quick" : "");
  const StudyOptions options = {command, shared->out ? shared->out : out.text, &choices->parts,
                                shared->overwrite, shared->threads};
  if (status == DPSBP_OK) status = study_conduct(study, &options);
  study_close(study);
  return status;
}

DpsbpStatus command_study(int argc, char **argv) {
  Choices choices = {0};
  const Option options[] = {
      {"--quick", NULL, "scale the study down, in the way that its spec says", .flag = &choices.quick},
      {"--study", "NAME", "run only this one of the spec's parts; may be repeated", .words = &choices.parts},
      {"--data", "DIR", "let the study and its cases read files in DIR too; may be repeated",
       .words = &choices.shared.data},
      RESULT_OPTIONS(choices.shared)};
  const Usage usage = {
      "dpsbp study",
      "STUDY",
      "Does the runs that a study lists, shipped or a path, and writes report.html: its claims, "
      "tables and\nplots. The same command goes on after an interruption, and redoes only what "
      "has changed.",
      "dpsbp study burgers --quick\n"
      "dpsbp study sweep.lua --out sweep",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  return arguments.helped ? DPSBP_OK : conduct(&choices, "study", arguments.operands.items[0], "-study");
}

DpsbpStatus command_paper(int argc, char **argv) {
  Choices choices = {0};
  const Option options[] = {
      {"--quick", NULL, "scale the long experiments down, to a few minutes in all", .flag = &choices.quick},
      {"--study", "NAME", "run only gamma, burgers, swe1d, vortex or shear; may be repeated",
       .words = &choices.parts},
      RESULT_OPTIONS(choices.shared)};
  const Usage usage = {
      "dpsbp paper",
      "",
      "Reproduces Stewart and Duru, arXiv:2603.21457, and writes report.html: the paper's claims "
      "against\nwhat was measured, and all its figures. After an interruption, the same command "
      "goes on.",
      "dpsbp paper --quick\n"
      "dpsbp paper --study burgers --out burgers",
      options,
      COUNT(options),
      .least_operands = 0,
      .most_operands = 0};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  return arguments.helped ? DPSBP_OK : conduct(&choices, "paper", "paper", "");
}
