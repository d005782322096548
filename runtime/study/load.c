#include "runtime/study/load.h"

#include "common/kinds.h"
#include "common/shipped.h"
#include "runtime/study/claims.h"
#include "runtime/study/library.h"
#include "runtime/study/plan.h"

#include <stdlib.h>
#include <string.h>

/* A part has the first of these, and a spec with parts the last. */
static const char *const keys[] = {"name",  "runs",  "claims", "show",   "scaled_down",
                                   "title", "about", "source", "legend", "parts"};
enum { PART_KEYS = 7, FIRST_KEY_OF_A_WHOLE = 5 };

static DpsbpStatus read_part(Study *study, Value table) {
  Part *part = &study->parts[study->part_count++];
  part->table = table;
  TRY(value_keys(table, keys, study->has_parts ? PART_KEYS : COUNT(keys)));
  if (study->has_parts) TRY(value_require(table, "name", "\"first\""));
  part->name = names_check("", study->name.text) == DPSBP_OK ? study->name.text : "study";
  TRY(value_name(value_field(table, "name"), &part->name));
  for (const Part *other = study->parts; other < part; other++)
    if (strcmp(other->name, part->name) == 0)
      return VALUE_FAIL(table, "an earlier part is named \"%s\" too; give each a name of its own",
                        part->name);
  part->title = part->name;
  TRY(value_string(value_field(table, "title"), &part->title));
  TRY(value_string(value_field(table, "about"), &part->about));
  TRY(value_string(value_field(table, "scaled_down"), &part->scaled_down));
  TRY(plan_jobs(study, part));
  TRY(claims_read(part));
  if (part->job_count || part->claim_count || value_present(value_field(table, "show"))) return DPSBP_OK;
  return VALUE_FAIL(table, "there is nothing to do; add runs = { { case = \"burgers\" } }");
}

static DpsbpStatus read_study(Study *study, Value root) {
  TRY(kind_require(root, KIND_STUDY));
  study->title = study->name.text;
  TRY(value_string(value_field(root, "title"), &study->title));
  TRY(value_string(value_field(root, "source"), &study->source));
  TRY(value_string(value_field(root, "legend"), &study->legend));
  TRY(value_string(value_field(root, "about"), &study->about));
  const Value parts = value_field(root, "parts");
  study->has_parts = value_present(parts);
  if (!study->has_parts) return read_part(study, root);
  size_t count = 0;
  TRY(value_keys(root, keys + FIRST_KEY_OF_A_WHOLE, COUNT(keys) - FIRST_KEY_OF_A_WHOLE));
  TRY(value_list(parts, 1, MOST_PARTS, &count));
  for (size_t i = 0; i < count; i++) TRY(read_part(study, value_item(parts, i)));
  return DPSBP_OK;
}

DpsbpStatus study_open(const char *name, bool quick, const Words *data, Study **study) {
  Study *made = *study = calloc(1, sizeof *made);
  if (!made) return OUT_OF_MEMORY();
  Path path;
  Value root;
  TRY(shipped_find(&path, "study", name));
  made->name = path_stem(path.text), made->folder = path_folder(path.text);
  if (*made->folder.text == '-') TRY(path_join(&made->folder, ".", made->folder.text));
  made->quick = quick, made->data = *data;
  TRY(data_folders_add(&made->readable, made->folder.text));
  for (size_t i = 0; i < data->count; i++) TRY(data_folders_add(&made->readable, data->items[i]));
  TRY(script_open(&made->script));
  TRY(library_install(made));
  TRY(script_run_file(made->script, path.text, &root));
  return read_study(made, root);
}

void study_close(Study *study) {
  if (!study) return;
  for (Part *part = study->parts; part < study->parts + study->part_count; part++) {
    for (size_t i = 0; i < part->job_count; i++) job_free(&part->jobs[i]);
    for (size_t i = 0; i < part->claim_count; i++) text_free(&part->claims[i].measured);
    free(part->jobs), free(part->claims);
  }
  script_close(study->script);
  text_free(&study->readable.paths), text_free(&study->scratch);
  free(study);
}
