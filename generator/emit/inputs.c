#include "generator/emit/inputs.h"

#include "common/shipped.h"
#include "generator/audit/adopt.h"
#include "generator/emit/print.h"

#include <stdlib.h>
#include <string.h>

void inputs_free(Inputs *inputs) {
  for (Input *input = inputs->items; input < inputs->items + inputs->count; input++) {
    text_free(&input->stem);
    operator_destroy(input->op);
    equation_file_destroy(input->equations);
    free(input->stepper);
  }
}

static DpsbpStatus add_file(Inputs *inputs, const char *path) {
  for (size_t k = 0; k < inputs->count; k++)
    if (strcmp(inputs->items[k].path.text, path) == 0) return DPSBP_OK;
  if (inputs->count == MOST_SPECS)
    return FAIL(DPSBP_BAD_INPUT, "too many specs; give at most %d", MOST_SPECS);
  Input *input = &inputs->items[inputs->count++];
  TRY(path_format(&input->path, "%s", path));
  if (adopt_is_table(path)) {
    input->kind = KIND_OPERATOR;
    TRY(adopt_table(path, &input->op));
    print_identifier(&input->stem, operator_info(input->op)->name);
    return text_status(&input->stem);
  }
  const Path stem = path_stem(path);
  print_identifier(&input->stem, stem.text);
  TRY(text_status(&input->stem));
  input->kind = kind_of_file(path);
  if (input->kind == KIND_STEPPER) {
    input->stepper = malloc(sizeof *input->stepper);
    return input->stepper ? tableau_load(input->stepper, path) : OUT_OF_MEMORY();
  }
  if (input->kind == KIND_OPERATOR) return operator_load(path, &input->op);
  /* An equation's spec may not run without its own globals. */
  input->kind = KIND_EQUATION;
  return equation_file_load(path, NULL, &input->equations);
}

static bool defines(const EquationFile *file, const char *name) {
  for (int32_t k = 0; file && k < file->count; k++)
    if (strcmp(file->equations[k].name, name) == 0) return true;
  return false;
}

/* Adds the shipped file that defines an equation, or with NULL all of them. */
static DpsbpStatus add_shipped_equations(Inputs *inputs, const char *name, bool *found) {
  NameList files;
  TRY(shipped_list(&files, "equation"));
  DpsbpStatus status = DPSBP_OK;
  for (size_t k = 0; status == DPSBP_OK && k < files.count; k++) {
    Path path;
    EquationFile *file = NULL;
    status = shipped_find(&path, "equation", files.names[k]);
    if (status == DPSBP_OK && name) status = equation_file_load(path.text, NULL, &file);
    if (status == DPSBP_OK && (!name || defines(file, name) || strcmp(name, files.names[k]) == 0)) {
      *found = true;
      status = add_file(inputs, path.text);
    }
    equation_file_destroy(file);
  }
  shipped_list_free(&files);
  return status;
}

/* Every program has the shipped steppers, since they hold the defaults. */
static DpsbpStatus add_shipped_steppers(Inputs *inputs, const char *name, bool *found) {
  NameList files;
  TRY(shipped_list(&files, "stepper"));
  DpsbpStatus status = DPSBP_OK;
  for (size_t k = 0; status == DPSBP_OK && k < files.count; k++) {
    Path path;
    *found |= strcmp(name, files.names[k]) == 0;
    status = shipped_find(&path, "stepper", files.names[k]);
    if (status == DPSBP_OK) status = add_file(inputs, path.text);
  }
  shipped_list_free(&files);
  return status;
}

static DpsbpStatus add_spec(Inputs *inputs, const char *spec) {
  bool found = false;
  if (!strpbrk(spec, "/.")) TRY(add_shipped_equations(inputs, spec, &found));
  TRY(add_shipped_steppers(inputs, spec, &found));
  if (found) return DPSBP_OK;
  Path path;
  if (strpbrk(spec, "/.") && file_is_folder(spec)) return add_file(inputs, spec);
  TRY(shipped_find(&path, "operator", spec));
  return add_file(inputs, path.text);
}

/* Names become identifiers, in which '-' and '_' are one. */
static bool same_identifier(const char *a, const char *b) {
  for (; *a && *b; a++, b++)
    if (*a != *b && !(strchr("-_", *a) && strchr("-_", *b))) return false;
  return *a == *b;
}

int32_t input_name_count(const Input *input) { return input->equations ? input->equations->count : 1; }

const char *input_name(const Input *input, int32_t k) {
  if (input->stepper) return input->stepper->name;
  return input->op ? operator_info(input->op)->name : input->equations->equations[k].name;
}

static DpsbpStatus check_apart(const Input *a, const Input *b) {
  if (a->kind != b->kind) return DPSBP_OK;
  if (a != b && strcmp(text_string(&a->stem), text_string(&b->stem)) == 0)
    return FAIL(DPSBP_BAD_INPUT, "%s: its file name is too like that of %s; rename one", b->path.text,
                a->path.text);
  for (int32_t i = 0; i < input_name_count(a); i++)
    for (int32_t j = a == b ? i + 1 : 0; j < input_name_count(b); j++)
      if (same_identifier(input_name(a, i), input_name(b, j)))
        return FAIL(DPSBP_BAD_INPUT, "%s: name: \"%s\" is taken by %s; choose another", b->path.text,
                    input_name(b, j), a->path.text);
  return DPSBP_OK;
}

/* Equations first. Within a kind the order is that of the stems, with fd2 before fd10. */
static int compare_inputs(const void *left, const void *right) {
  const Input *a = left, *b = right;
  if (a->kind != b->kind) return a->kind > b->kind ? 1 : -1;
  const char *x = text_string(&a->stem), *y = text_string(&b->stem);
  const size_t letters = strcspn(x, "0123456789");
  if (strncmp(x, y, letters) == 0 && strcspn(y, "0123456789") == letters && a->stem.length != b->stem.length)
    return a->stem.length < b->stem.length ? -1 : 1;
  return strcmp(x, y);
}

static void choose_linked(Input *input, const char *const *specs, size_t count, bool eager) {
  for (int32_t k = 0; input->equations && k < input->equations->count; k++) {
    input->linked[k] = !input->equations->equations[k].on_demand;
    for (size_t i = 0; i < count; i++)
      input->linked[k] |= strcmp(specs[i], input_name(input, k)) == 0 ||
                          (eager && (strcmp(specs[i], input->path.text) == 0 ||
                                     strcmp(specs[i], path_stem(input->path.text).text) == 0));
  }
}

DpsbpStatus inputs_load(Inputs *inputs, const char *const *specs, size_t count, bool eager) {
  bool has_operator = false, has_equation = false;
  for (size_t k = 0; k < count; k++) TRY(add_spec(inputs, specs[k]));
  for (const Input *input = inputs->items; input < inputs->items + inputs->count; input++)
    has_operator |= input->kind == KIND_OPERATOR, has_equation |= input->kind == KIND_EQUATION;
  if (!has_operator) return FAIL(DPSBP_BAD_INPUT, "none of the specs is an operator; add one, such as dg4");
  if (!has_equation) TRY(add_shipped_equations(inputs, NULL, &has_equation));
  for (size_t i = 0; i < inputs->count; i++)
    for (size_t j = i; j < inputs->count; j++) TRY(check_apart(&inputs->items[i], &inputs->items[j]));
  for (size_t i = 0; i < inputs->count; i++) choose_linked(&inputs->items[i], specs, count, eager);
  qsort(inputs->items, inputs->count, sizeof *inputs->items, compare_inputs);
  return DPSBP_OK;
}
