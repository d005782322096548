#include "runtime/study/report.h"

#include "runtime/output/summary.h"
#include "runtime/study/claims.h"
#include "runtime/study/html.h"
#include "runtime/study/show.h"

static const char *const origin_names[JOB_ORIGINS] = {"not run", "out of date", "kept", "continued",
                                                      "computed"};

static void add_claims(const Study *study, const Part *part, Text *rows, json_t *list) {
  if (study->has_parts && part->claim_count) {
    html_row(rows);
    text_printf(rows, "<th colspan=\"4\"><a href=\"#%s\">", part->name);
    text_add_xml(rows, part->title);
    text_add(rows, "</a></th>");
  }
  for (const Claim *claim = part->claims; claim < part->claims + part->claim_count; claim++) {
    const char *verdict = outcome_names[claim->outcome], *kind = claim_kind_names[claim->kind];
    html_row(rows);
    html_element(rows, "td", "%s", claim->says);
    html_element(rows, "td", "%s", text_string(&claim->measured));
    html_element(rows, "td", "%s", claim->test);
    text_printf(rows, "<td data-verdict=\"%s\">%s", verdict, verdict);
    if (claim->kind != AS_PRINTED) text_printf(rows, "<br>(%s)", kind);
    text_add(rows, "</td>");
    json_array_append_new(list, json_pack("{s:s, s:o, s:o, s:o, s:s, s:s}", "study", part->name, "claim",
                                          summary_string(claim->says), "measured",
                                          summary_string(text_string(&claim->measured)), "test",
                                          summary_string(claim->test), "verdict", verdict, "kind", kind));
  }
}

static void show_claims(const Study *study, Text *html, json_t *list) {
  size_t count = 0;
  for (size_t i = 0; i < study->part_count; i++) count += study->parts[i].claim_count;
  if (count == 0) return;
  text_add(html, "<h2>Claims</h2>\n<p>");
  for (ClaimKind kind = 0; kind < CLAIM_KINDS; kind++) {
    const size_t before = html->length;
    claims_tally(study, kind, html);
    if (html->length > before) text_add(html, "<br>\n");
  }
  text_add_xml(html, study->legend ? study->legend : "");
  text_add(html, "</p>\n");
  html_table_begin(html, NULL);
  html_element(html, "th", "%s%s", study->source ? study->source : "Claim", study->source ? " says" : "");
  text_add(html, "<th>This run measured</th>\n<th>Test</th>\n<th>Verdict</th>\n");
  for (size_t i = 0; i < study->part_count; i++) add_claims(study, &study->parts[i], html, list);
  html_table_end(html);
}

static void show_scaling(const Study *study, Text *html) {
  text_add(html,
           "<div class=\"note\"><p>This is a quick run. Claims that depend on what it scales down get no "
           "verdict.</p>\n<ul>\n");
  for (const Part *part = study->parts; part < study->parts + study->part_count; part++)
    if (part->scaled_down) html_element(html, "li", "%s: %s.", part->title, part->scaled_down);
  text_add(html, "</ul></div>\n");
}

static void show_commands(const Part *part, Text *html) {
  text_add(html, "<details><summary>The commands behind this study</summary>\n");
  html_table_begin(html, NULL);
  text_add(html, "<th>folder</th>\n<th>result</th>\n<th>command</th>\n");
  for (const Job *job = part->jobs; job < part->jobs + part->job_count; job++) {
    Text command = {0};
    request_describe(&job->request, &command);
    html_row(html);
    html_element(html, "td", "%s", job->name);
    html_element(html, "td", "%s", origin_names[job->origin]);
    text_add(html, "<td>");
    html_element(html, "code", "%s", text_string(&command));
    text_add(html, "</td>");
    text_free(&command);
  }
  html_table_end(html);
  text_add(html, "</details>\n");
}

static void show_breakdowns(const Job *job, Text *html) {
  const size_t before = html->length;
  const char *name = NULL, *message = json_string_value(json_object_get(job->summary, "message"));
  if (message) html_element(html, "p", "%s broke down: %s.", job->name, message);
  json_t *scheme = NULL;
  json_object_foreach(json_object_get(job->summary, "schemes"), name, scheme) {
    if (json_is_string(json_object_get(scheme, "breakdown")))
      html_element(html, "p", "In %s, the scheme \"%s\" broke down after t = %g, and has no results beyond.",
                   job->name, name, json_number_value(json_object_get(scheme, "time")));
  }
  if (job->failed && html->length == before)
    html_element(html, "p", "%s failed, and has only some of its results; its log.txt says why.", job->name);
}

static DpsbpStatus show_section(Study *study, const Part *part, Text *html, json_t *tables) {
  text_printf(html, "<section id=\"%s\">\n", part->name);
  html_element(html, "h2", "%s", study->has_parts ? part->title : "Results");
  if (study->has_parts && part->about) html_element(html, "p", "%s", part->about);
  if (study->quick && part->scaled_down) html_element(html, "p", "In this quick run, %s.", part->scaled_down);
  bool any = part->job_count == 0 || !study->root;
  for (size_t i = 0; i < part->job_count; i++) any |= part->jobs[i].summary != NULL;
  if (any)
    TRY(show_part(study, part, study->root != NULL, html, tables));
  else
    html_element(html, "p", "%s. Repeat the command%s%s.",
                 part->jobs->origin == JOB_OUT_OF_DATE ? "Out of date" : "Not run yet",
                 study->has_parts ? " with --study " : "", study->has_parts ? part->name : "");
  for (size_t i = 0; i < part->job_count; i++) show_breakdowns(&part->jobs[i], html);
  if (part->job_count) show_commands(part, html);
  text_add(html, "</section>\n");
  return DPSBP_OK;
}

static json_t *list_jobs(const Study *study) {
  json_t *jobs = json_object();
  for (const Part *part = study->parts; part < study->parts + study->part_count; part++)
    for (const Job *job = part->jobs; job < part->jobs + part->job_count; job++)
      json_object_set_new(jobs, job->name, json_string(origin_names[job->origin]));
  return jobs;
}

static DpsbpStatus compose(Study *study, Text *html, json_t *summary) {
  for (size_t i = 0; i < study->part_count; i++) TRY(claims_judge(study, &study->parts[i]));
  html_begin(html, study->title);
  if (study->about) html_element(html, "p", "%s", study->about);
  text_printf(html, "<p>By dpsbp %s. ", dpsbp_version());
  claims_tally_jobs(study, html);
  text_add(html, "</p>\n");
  if (study->quick) show_scaling(study, html);
  show_claims(study, html, json_object_get(summary, "claims"));
  for (size_t i = 0; i < study->part_count; i++)
    TRY(show_section(study, &study->parts[i], html, json_object_get(summary, "tables")));
  html_end(html);
  return text_status(html);
}

DpsbpStatus study_report(Study *study, const char *command, const Folder *folder) {
  json_t *summary = summary_create(command, NULL, NULL);
  json_object_update_new(summary, json_pack("{s:{s:i, s:o}, s:b, s:[], s:o, s:[]}", "study", "format_version",
                                            STUDY_VERSION, "name", summary_string(study->name.text), "quick",
                                            study->quick, "claims", "jobs", list_jobs(study), "tables"));
  Text html = {0};
  DpsbpStatus status = compose(study, &html, summary);
  if (status == DPSBP_OK && folder) status = summary_write(folder, json_incref(summary));
  if (status == DPSBP_OK && folder) status = file_write(folder_file(folder, "report.html").text, &html);
  json_decref(summary);
  text_free(&html);
  return status;
}
