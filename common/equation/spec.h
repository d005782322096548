/* Reads equation specs. */
#ifndef COMMON_EQUATION_SPEC_H
#define COMMON_EQUATION_SPEC_H

#include "common/equation/equation.h"
#include "common/file.h"

enum { MOST_EQUATIONS = 8 };

/* A file holds an equation, or a list of them. The script keeps their names alive, and the file's name and
 * text. */
typedef struct {
  Script *script;
  Symbols symbols;
  int32_t count;
  EquationSpec equations[MOST_EQUATIONS];
} EquationFile;

/* `with` is NULL, or the names of fixed fields and optional parameters, with commas between them. */
DpsbpStatus equation_file_parse(const char *file_name, const char *text, const char *with,
                                EquationFile **file);
DpsbpStatus equation_file_load(const char *path, const char *with, EquationFile **file);
void equation_file_destroy(EquationFile *file);

#endif
