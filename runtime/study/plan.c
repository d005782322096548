#include "runtime/study/plan.h"

#include "common/shipped.h"
#include "runtime/case/case.h"
#include "runtime/catalogue/catalogue.h"
#include "runtime/output/summary.h"
#include "runtime/study/overrides.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_VARIED = 6, LONGEST_LABEL = 24 };

static const char *const commands[] = {"run", "converge", "spectrum", "perturb"};

/* None of these names a file, so a study reaches none through them. */
static const struct {
  const char *command, *name;
  int type;
} options[] = {{"converge", "levels", LUA_TNUMBER},    {"converge", "refine", LUA_TSTRING},
               {"spectrum", "allow", LUA_TNUMBER},     {"spectrum", "critical", LUA_TBOOLEAN},
               {"spectrum", "jacobian", LUA_TBOOLEAN}, {"spectrum", "restarts", LUA_TNUMBER},
               {"spectrum", "rightmost", LUA_TNUMBER}};

/* An item of `runs`. */
typedef struct {
  Value table;
  const char *name, *command;
  Path case_name;
  size_t varied, lengths[MOST_VARIED];
  Assignment lists[MOST_VARIED], chosen[MOST_VARIED];
} Entry;

static DpsbpStatus check_readable(const Study *study, const char *path) {
  Path real;
  DataFile file = {0};
  const bool found =
      realpath(path, real.text) && data_file_find(&file, &study->readable, real.text) == DPSBP_OK;
  data_file_close(&file);
  if (found) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "%.1000s: there is no such file in or below the study's folder or a data folder; check the "
              "name, or name the file's folder with --data DIR",
              path);
}

static DpsbpStatus check_shipped(const char *name) {
  NameList cases = {0};
  TRY(shipped_list(&cases, "case"));
  const DpsbpStatus status = names_find("case", name, cases.names, cases.count, NULL);
  shipped_list_free(&cases);
  return status == DPSBP_OK ? status : FAIL(status, "%s, or give a file's path", dpsbp_error_message());
}

static DpsbpStatus read_case(const Study *study, Entry *entry) {
  TRY(value_require(entry->table, "case", "\"burgers\""));
  const Value value = value_field(entry->table, "case");
  const char *name = "";
  TRY(value_string(value, &name));
  const bool is_path = catalogue_is_path(name);
  DpsbpStatus status = is_path && *name != '/' ? path_join(&entry->case_name, study->folder.text, name)
                                               : path_format(&entry->case_name, "%s", name);
  if (status == DPSBP_OK)
    status = is_path ? check_readable(study, entry->case_name.text) : check_shipped(name);
  return status == DPSBP_OK ? status : VALUE_FAIL(value, "%s", dpsbp_error_message());
}

static DpsbpStatus read_options(const Entry *entry, Text *words) {
  const Value table = value_field(entry->table, "options");
  const char *names[COUNT(options)];
  size_t count = 0;
  for (size_t i = 0; i < COUNT(options); i++)
    if (strcmp(options[i].command, entry->command) == 0) names[count++] = options[i].name;
  if (count == 0 && value_present(table))
    return VALUE_FAIL(table, "%s takes none here; put a case's keys in set", entry->command);
  TRY(value_keys(table, names, count));
  for (size_t i = 0; i < COUNT(options); i++) {
    const Value value = value_field(table, options[i].name);
    bool wanted = value_present(value);
    double number = 0;
    const char *word = NULL;
    TRY(options[i].type == LUA_TBOOLEAN  ? value_boolean(value, &wanted)
        : options[i].type == LUA_TNUMBER ? value_nonnegative(value, &number)
                                         : value_name(value, &word));
    if (wanted) TRY(request_add(words, "--%s", options[i].name));
    if (wanted && options[i].type != LUA_TBOOLEAN)
      TRY(request_add(words, "%s", word ? word : text_number(number).text));
  }
  return DPSBP_OK;
}

static int gather_chosen(lua_State *lua) {
  const Entry *entry = lua_touserdata(lua, 1);
  lua_newtable(lua);
  for (size_t k = 0; k < entry->varied; k++) {
    lua_pushvalue(lua, 2 + (int)k);
    lua_setfield(lua, -2, entry->chosen[k].key);
  }
  return 1;
}

/* `set` may be a function of a table of the varied values. */
static DpsbpStatus read_set(const Study *study, Entry *entry, Request *request) {
  Value set = value_field(entry->table, "set"), chosen;
  lua_State *lua = script_state(study->script);
  if (value_type(set) == LUA_TFUNCTION) {
    if (!lua_checkstack(lua, 2 + MOST_VARIED)) return OUT_OF_MEMORY();
    lua_pushcfunction(lua, gather_chosen);
    const Value gather = script_value(study->script, -1, "");
    lua_pushlightuserdata(lua, entry);
    for (size_t k = 0; k < entry->varied; k++) lua_pushvalue(lua, entry->chosen[k].value.index);
    TRY(script_call_pushed(gather, 1 + (int)entry->varied, &chosen));
    TRY(script_call_pushed(set, 1, &set));
  }
  return overrides_add_table(study, set, request);
}

/* Notes a varied value in the job's name and among its figures. One that is no plain word goes by its
 * position. */
static DpsbpStatus note_choice(const Assignment *chosen, size_t position, Job *job) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-";
  Text spelt = {0};
  DpsbpStatus status = overrides_spell(chosen->value, &spelt);
  const char *label = text_string(&spelt);
  const int type = value_type(chosen->value);
  double number = 0;
  if (status == DPSBP_OK && type == LUA_TSTRING) status = value_string(chosen->value, &label);
  if (status == DPSBP_OK && type == LUA_TNUMBER) status = value_number(chosen->value, &number);
  json_object_set_new_nocheck(job->varied, chosen->key,
                              type == LUA_TNUMBER    ? json_real(number)
                              : type == LUA_TBOOLEAN ? json_boolean(*label == 't')
                                                     : summary_string(label));
  const size_t length = strlen(job->name), room = sizeof job->name - length;
  if (*label && *label != '.' && !label[strspn(label, plain)] && strlen(label) <= LONGEST_LABEL)
    snprintf(job->name + length, room, "%s-", label);
  else
    snprintf(job->name + length, room, "no%zu-", position + 1);
  text_free(&spelt);
  return status;
}

/* The last of the varied keys changes fastest. */
static DpsbpStatus plan_job(const Study *study, const Part *part, Entry *entry, size_t index, size_t total,
                            Job *job) {
  *job = (Job){.entry = part->entry_count - 1,
               .varied = json_object(),
               .request = {.command = entry->command, .data = &study->data}};
  snprintf(job->name, sizeof job->name, "%s/", part->name);
  const Value first = value_field(entry->table, "name");
  for (size_t k = 0; k < entry->varied; k++) {
    total /= entry->lengths[k];
    const size_t position = index / total % entry->lengths[k];
    entry->chosen[k] = entry->lists[k];
    entry->chosen[k].value = value_item(entry->lists[k].value, position);
    TRY(note_choice(&entry->chosen[k], position, job));
  }
  const size_t length = strlen(job->name);
  if (length + strlen(entry->name) >= sizeof job->name)
    return VALUE_FAIL(first, "a run's folder would have too long a name; shorten this");
  snprintf(job->name + length, sizeof job->name - length, "%s", entry->name);
  for (const Job *other = part->jobs; other < job; other++)
    if (strcmp(other->name, job->name) == 0)
      return VALUE_FAIL(entry->table, "two runs would have the folder %s; give each value once", job->name);
  text_add(&job->request.case_name, entry->case_name.text);
  TRY(read_options(entry, &job->request.options));
  TRY(read_set(study, entry, &job->request));
  for (size_t k = 0; k < entry->varied; k++) TRY(overrides_add(study, &entry->chosen[k], &job->request));
  value_release(first);
  return DPSBP_OK;
}

static DpsbpStatus read_entry(const Study *study, Part *part, Entry *entry) {
  static const char *const keys[] = {"name", "command", "case", "options", "set", "vary"};
  size_t command = 0;
  TRY(value_keys(entry->table, keys, COUNT(keys)));
  TRY(value_choice(value_field(entry->table, "command"), commands, COUNT(commands), &command));
  entry->name = entry->command = commands[command];
  TRY(value_name(value_field(entry->table, "name"), &entry->name));
  if (names_find("", entry->name, part->entries, part->entry_count, NULL) == DPSBP_OK)
    return VALUE_FAIL(entry->table, "an earlier item is named \"%s\" too; give each a name of its own",
                      entry->name);
  part->entries[part->entry_count++] = entry->name;
  TRY(read_case(study, entry));
  return overrides_list(value_field(entry->table, "vary"), entry->lists, MOST_VARIED, &entry->varied);
}

static DpsbpStatus plan_entry(const Study *study, Part *part, Value table) {
  Entry entry = {.table = table};
  TRY(read_entry(study, part, &entry));
  size_t total = 1;
  for (size_t k = 0; k < entry.varied; k++) {
    TRY(value_list(entry.lists[k].value, 1, MOST_JOBS, &entry.lengths[k]));
    if (total <= MOST_JOBS) total *= entry.lengths[k];
  }
  if (part->job_count + total > MOST_JOBS)
    return VALUE_FAIL(table, "a study may have %d runs; vary fewer values", MOST_JOBS);
  Job *jobs = realloc(part->jobs, (part->job_count + total) * sizeof *jobs);
  if (!jobs) return OUT_OF_MEMORY();
  part->jobs = jobs;
  for (size_t i = 0; i < total; i++) TRY(plan_job(study, part, &entry, i, total, &jobs[part->job_count++]));
  return DPSBP_OK;
}

DpsbpStatus plan_jobs(const Study *study, Part *part) {
  const Value runs = value_field(part->table, "runs");
  size_t count = 0;
  TRY(value_list(runs, 0, MOST_ENTRIES, &count));
  part->jobs = calloc(1, sizeof *part->jobs);
  if (!part->jobs) return OUT_OF_MEMORY();
  for (size_t i = 0; i < count; i++) TRY(plan_entry(study, part, value_item(runs, i)));
  return DPSBP_OK;
}

/* On the command line `initial` may lead anywhere, but a study's is not the user's own word. */
static DpsbpStatus check_job(const Study *study, const Job *job, DpsbpCase **loaded) {
  TRY(request_load(&job->request, loaded));
  const Value initial = value_field(case_table(*loaded), "initial");
  const char *path = "";
  if (value_type(initial) != LUA_TSTRING) return DPSBP_OK;
  TRY(value_string(initial, &path));
  const char *lines = case_overrides(*loaded);
  return strncmp(lines, "initial", strlen("initial")) == 0 || strstr(lines, "\ninitial")
             ? check_readable(study, path)
             : DPSBP_OK;
}

DpsbpStatus plan_check(const Study *study, const Part *part) {
  for (const Job *job = part->jobs; job < part->jobs + part->job_count; job++) {
    DpsbpCase *loaded = NULL;
    const DpsbpStatus status = check_job(study, job, &loaded);
    dpsbp_case_destroy(loaded);
    if (status != DPSBP_OK)
      return VALUE_FAIL(value_item(value_field(part->table, "runs"), job->entry), "in the run %s: %s",
                        path_name(job->name), dpsbp_error_message());
  }
  return DPSBP_OK;
}
