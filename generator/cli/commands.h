/* The commands of dpsbp-gen, a file each. argv[0] is the command's name. */
#ifndef GENERATOR_CLI_COMMANDS_H
#define GENERATOR_CLI_COMMANDS_H

#include "common/options.h"

DpsbpStatus command_derive(int argc, char **argv);
DpsbpStatus command_audit(int argc, char **argv);
DpsbpStatus command_export(int argc, char **argv);
DpsbpStatus command_solver(int argc, char **argv);
DpsbpStatus command_emit(int argc, char **argv);
DpsbpStatus command_prepare(int argc, char **argv);

#endif
