#include "runtime/catalogue/catalogue.h"

#include "runtime/cache/demand.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 512 };

bool catalogue_is_path(const char *reference) { return strpbrk(reference, "/.") != NULL; }

const OperatorTable *catalogue_operator(size_t i) {
  const OperatorTable *const *table = registry.operators;
  for (; *table && i > 0; i--) table++;
  return *table;
}

static const EmbeddedSpec *spec_with(const EmbeddedSpec *const *specs, size_t i, const char **name) {
  for (*name = NULL; *specs; specs++)
    for (const char *const *names = (*specs)->names; *names; names++)
      if (i-- == 0) return *name = *names, *specs;
  return NULL;
}

const char *catalogue_name(const EmbeddedSpec *const *specs, size_t i) {
  const char *name = NULL;
  spec_with(specs, i, &name);
  return name;
}

static DpsbpStatus find_name(const char *what, const char *name, const char *const *names, size_t count,
                             size_t *index) {
  if (names_find(what, name, names, count, index) == DPSBP_OK) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s, or give the path of a spec", dpsbp_error_message());
}

static DpsbpStatus find_embedded(const char *what, const char *name, const EmbeddedSpec *const *specs,
                                 const EmbeddedSpec **found) {
  const char *names[MOST_LISTED];
  size_t count = 0, index = 0;
  while (count < MOST_LISTED && spec_with(specs, count, &names[count])) count++;
  TRY(find_name(what, name, names, count, &index));
  *found = spec_with(specs, index, &name);
  return DPSBP_OK;
}

DpsbpStatus catalogue_open_operator(const char *reference, OpenOperator *op) {
  if (catalogue_is_path(reference)) {
    TRY(demand_table(reference, &op->owned));
    op->table = op->owned;
    return DPSBP_OK;
  }
  const char *names[MOST_LISTED];
  size_t count = 0, index = 0;
  for (; count < MOST_LISTED && catalogue_operator(count); count++)
    names[count] = catalogue_operator(count)->name;
  TRY(find_name("operator", reference, names, count, &index));
  op->table = catalogue_operator(index);
  return DPSBP_OK;
}

void catalogue_close_operator(OpenOperator *op) {
  free(op->owned);
  *op = (OpenOperator){0};
}

static DpsbpStatus choose_equation(OpenEquation *equation, const char *name, const char *hint,
                                   int32_t dimensions) {
  const EquationFile *file = equation->file;
  const char *names[MOST_EQUATIONS], *path = script_name(file->script);
  size_t which = 0, fitting = 0;
  for (size_t k = 0; k < (size_t)file->count; k++) {
    names[k] = file->equations[k].name;
    if (!name && hint && strcmp(hint, names[k]) == 0) name = hint;
    if (file->equations[k].dimensions == dimensions) which = k, fitting++;
  }
  if (name && names_find("equation", name, names, (size_t)file->count, &which) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "%s: %s", path, dpsbp_error_message());
  if (!name && file->count > 1 && fitting != 1)
    return FAIL(DPSBP_BAD_INPUT, "%s holds %d equations; name one, as in \"%s:%s\"", path, file->count,
                path_name(path), names[which]);
  equation->spec = &file->equations[which];
  return DPSBP_OK;
}

DpsbpStatus catalogue_open_equation(const char *reference, const char *hint, int32_t dimensions,
                                    OpenEquation *equation) {
  equation->linked = !catalogue_is_path(reference);
  if (equation->linked) {
    const EmbeddedSpec *spec = NULL;
    TRY(find_embedded("equation", reference, registry.equations, &spec));
    TRY(equation_file_parse(spec->file, spec->text, NULL, &equation->file));
    return choose_equation(equation, reference, NULL, dimensions);
  }
  const char *colon = file_exists(reference) ? NULL : strrchr(path_name(reference), ':');
  Path path;
  TRY(path_format(&path, "%.*s", (int)(colon ? (size_t)(colon - reference) : strlen(reference)), reference));
  TRY(equation_file_load(path.text, NULL, &equation->file));
  return choose_equation(equation, colon ? colon + 1 : NULL, hint, dimensions);
}

DpsbpStatus catalogue_reopen_equation(OpenEquation *equation) {
  EquationFile *old = equation->file, *file = NULL;
  TRY(equation_file_parse(script_name(old->script), script_source(old->script), equation->with, &file));
  equation->spec = &file->equations[equation->spec - old->equations], equation->file = file;
  equation_file_destroy(old);
  return DPSBP_OK;
}

void catalogue_close_equation(OpenEquation *equation) {
  equation_file_destroy(equation->file);
  *equation = (OpenEquation){0};
}

const char *catalogue_equation_text(const OpenEquation *equation) {
  return script_source(equation->file->script);
}

DpsbpStatus catalogue_read_stepper(const char *reference, Text *text, Tableau *tableau) {
  const EmbeddedSpec *spec = NULL;
  TRY(catalogue_is_path(reference) ? text_read(text, reference)
                                   : find_embedded("method", reference, registry.steppers, &spec));
  if (spec) text_add(text, spec->text);
  TRY(text_status(text));
  return tableau_parse(tableau, spec ? spec->file : reference, text_string(text)) == DPSBP_OK
             ? DPSBP_OK
             : DPSBP_BAD_INPUT;
}

const Kernel *catalogue_kernel(const char *operator_name, const char *equation, const SchemeSpec *scheme,
                               const char *isa) {
  for (size_t list = 0; list < registry.kernel_lists; list++)
    for (const Kernel *const *entry = registry.kernels[list]; entry && *entry; entry++) {
      const Kernel *k = *entry;
      if (strcmp(k->operator_name, operator_name) != 0 || strcmp(k->isa, isa) != 0) continue;
      if (!equation || (strcmp(k->equation, equation) == 0 && strcmp(k->form, scheme->form) == 0 &&
                        strcmp(k->rule, scheme->rule) == 0))
        return k;
    }
  return NULL;
}
