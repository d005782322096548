#include "runtime/paper/report.h"

#include "runtime/output/console.h"
#include "runtime/output/summary.h"
#include "runtime/paper/html.h"

typedef enum { AGREES, DIFFERS, SCALED_DOWN, NOT_RUN, OUTCOMES } Outcome;
static const char *const outcome_names[OUTCOMES] = {"agrees", "differs", "scaled down", "not run"};
static const char *const kind_names[CLAIM_KINDS] = {"as printed", "reinterpreted", "repeated"};
static const char *const origin_names[JOB_ORIGINS] = {"not run", "out of date", "kept", "continued",
                                                      "computed"};

typedef struct {
  int claims[CLAIM_KINDS][OUTCOMES], jobs[JOB_ORIGINS];
} Tally;

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>dpsbp: the paper, reproduced</title>\n<style>\n"
    "body { font: 16px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1280px;\n"
    "       margin: 2em auto; padding: 0 1em }\n"
    "p, figcaption { max-width: 56em }\n"
    "h2 { margin-top: 2.2em; border-bottom: 1px solid #ccc }\n"
    ".scroll { overflow-x: auto; margin: 1em 0 }\n"
    "table { border-collapse: collapse; font-size: 15px; font-variant-numeric: tabular-nums }\n"
    "caption { text-align: left; color: #555; padding-bottom: 0.4em }\n"
    "th, td { text-align: left; vertical-align: top; padding: 0.35em 0.7em; border-bottom: 1px solid #e2e2e2 "
    "}\n"
    "th[colspan] { background: #f3f3f3 }\n"
    "td[data-verdict] { font-weight: 600; white-space: nowrap; color: #666 }\n"
    "td[data-verdict=agrees] { color: #006b4f }\n"
    "td[data-verdict=differs] { color: #9c3400; background: #fdeadd }\n"
    ".note { background: #fff6d9; padding: 0.2em 1em }\n"
    "figure { margin: 2em 0 }\n"
    "figcaption { color: #444; margin-top: 0.5em }\n"
    ".panels { display: grid; grid-template-columns: repeat(var(--columns), minmax(0, 1fr)); gap: 0.5em }\n"
    ".panels img { width: 100% }\n"
    ".panels aside { background: #f3f3f3; color: #666; padding: 2em 1em; text-align: center }\n"
    "code { font-size: 13px }\n"
    "</style>\n</head>\n<body>\n"
    "<h1>The paper, reproduced</h1>\n";

static Outcome judge(Work *work, const Claim *claim, Text *measured) {
  work->incomplete = false;
  const bool holds = claim->holds(work, measured);
  if (work->incomplete) {
    text_clear(measured);
    return NOT_RUN;
  }
  if (work->quick && claim->needs_full_size) return SCALED_DOWN;
  return holds ? AGREES : DIFFERS;
}

static Tally take_tally(Work *works, size_t count) {
  Tally tally = {0};
  Text measured = {0};
  for (Work *work = works; work < works + count; work++) {
    const Claim *claims = work->study->claims;
    for (size_t i = 0; i < work->study->claim_count; i++)
      tally.claims[claims[i].kind][judge(work, &claims[i], &measured)]++;
    for (size_t i = 0; i < work->job_count; i++) tally.jobs[work->jobs[i].origin]++;
  }
  text_free(&measured);
  return tally;
}

/* Appends "2 this, 1 that.", without the counts that are 0. */
static void describe_counts(const int *counts, const char *const *names, size_t count, Text *words) {
  const char *separator = "";
  for (size_t i = 0; i < count; i++)
    if (counts[i]) text_printf(words, "%s%d %s", separator, counts[i], names[i]), separator = ", ";
  text_add(words, ".");
}

static void describe_verdicts(const Tally *tally, ClaimKind kind, Text *words) {
  static const char *const leads[CLAIM_KINDS] = {"Claims as printed: ", "Reinterpretations, counted apart: ",
                                                 "Repeats of another test, counted apart: "};
  static const char *const names[OUTCOMES] = {"in agreement", "in disagreement", "scaled down", "not run"};
  text_add(words, leads[kind]);
  describe_counts(tally->claims[kind], names, OUTCOMES, words);
}

static void describe_origins(const Tally *tally, Text *words) {
  static const char *const names[JOB_ORIGINS] = {"not run", "out of date and left out",
                                                 "kept from an earlier run of the same program and cases",
                                                 "continued from a checkpoint", "computed afresh"};
  text_add(words, "Jobs: ");
  describe_counts(tally->jobs, names, JOB_ORIGINS, words);
}

void paper_print_claims(Work *work) {
  const Study *study = work->study;
  console_print("%s\n", study->title);
  for (const Claim *claim = study->claims; claim < study->claims + study->claim_count; claim++) {
    Text says = {0}, measured = {0};
    char lead[32];
    snprintf(lead, sizeof lead, "  %-12s ", outcome_names[judge(work, claim, &measured)]);
    if (claim->kind != AS_PRINTED) text_printf(&says, "(%s) ", kind_names[claim->kind]);
    text_add(&says, claim->says);
    console_paragraph(lead, text_string(&says));
    snprintf(lead, sizeof lead, "  %-12s   ", "");
    if (measured.length) console_paragraph(lead, measured.data);
    text_free(&says), text_free(&measured);
  }
  if (work->quick && study->scaled_down) console_paragraph("  Scaled down: ", study->scaled_down);
}

void paper_print_totals(Work *works, size_t count) {
  const Tally tally = take_tally(works, count);
  Text words = {0};
  for (ClaimKind kind = 0; kind < CLAIM_KINDS; kind++) {
    describe_verdicts(&tally, kind, &words);
    console_paragraph("", text_string(&words));
    text_clear(&words);
  }
  describe_origins(&tally, &words);
  console_paragraph("", text_string(&words));
  text_free(&words);
}

static void add_claims(Work *work, Text *rows, json_t *list) {
  const Study *study = work->study;
  html_row(rows);
  text_printf(rows, "<th colspan=\"4\"><a href=\"#%s\">", study->name);
  text_add_xml(rows, study->title);
  text_add(rows, "</a></th>");
  for (const Claim *claim = study->claims; claim < study->claims + study->claim_count; claim++) {
    Text measured = {0};
    const Outcome outcome = judge(work, claim, &measured);
    const char *verdict = outcome_names[outcome];
    html_row(rows);
    html_element(rows, "td", "%s", claim->says);
    html_element(rows, "td", "%s", text_string(&measured));
    html_element(rows, "td", "%s", claim->test);
    text_printf(rows, "<td data-verdict=\"%s\">%s", verdict, verdict);
    if (claim->kind != AS_PRINTED) text_printf(rows, "<br>(%s)", kind_names[claim->kind]);
    text_add(rows, "</td>");
    json_array_append_new(list, json_pack("{s:s, s:s, s:s, s:s, s:s, s:s}", "study", study->name, "claim",
                                          claim->says, "measured", text_string(&measured), "test",
                                          claim->test, "verdict", verdict, "kind", kind_names[claim->kind]));
    text_free(&measured);
  }
}

static void show_claims(Work *works, size_t count, const Tally *tally, Text *html, json_t *list) {
  static const char *const headings[] = {"The paper says", "This run measured", "Test", "Verdict", NULL};
  text_add(html, "<h2>Claims</h2>\n<p>");
  for (ClaimKind kind = 0; kind < CLAIM_KINDS; kind++) {
    describe_verdicts(tally, kind, html);
    text_add(html, "<br>\n");
  }
  text_add(html,
           "A range is over the study's operators, and a claim agrees only if it holds for each.</p>\n");
  html_table_begin(html, NULL, headings);
  for (size_t i = 0; i < count; i++) add_claims(&works[i], html, list);
  html_table_end(html);
}

static void show_scaling(const Work *works, size_t count, Text *html) {
  text_add(html,
           "<div class=\"note\"><p>This is a quick run. Claims that depend on what it scales down get no "
           "verdict.</p>\n<ul>\n");
  for (size_t i = 0; i < count; i++)
    if (works[i].study->scaled_down)
      html_element(html, "li", "%s: %s.", works[i].study->title, works[i].study->scaled_down);
  text_add(html, "</ul></div>\n");
}

static void show_commands(const Work *work, Text *html) {
  static const char *const headings[] = {"folder", "result", "command", NULL};
  text_add(html, "<details><summary>The commands behind this study</summary>\n");
  html_table_begin(html, NULL, headings);
  for (size_t i = 0; i < work->job_count; i++) {
    Text command = {0};
    job_describe(&work->jobs[i], &command);
    html_row(html);
    html_element(html, "td", "%s", work->jobs[i].name);
    html_element(html, "td", "%s", origin_names[work->jobs[i].origin]);
    text_add(html, "<td>");
    html_element(html, "code", "%s", text_string(&command));
    text_add(html, "</td>");
    text_free(&command);
  }
  html_table_end(html);
  text_add(html, "</details>\n");
}

static void show_breakdowns(const Job *job, Text *html) {
  const char *name = NULL, *message = json_string_value(json_object_get(job->summary, "message"));
  if (message) html_element(html, "p", "%s broke down: %s.", job->name, message);
  json_t *scheme = NULL;
  json_object_foreach(json_object_get(job->summary, "schemes"), name, scheme) {
    if (json_is_string(json_object_get(scheme, "breakdown")))
      html_element(html, "p", "In %s, the scheme \"%s\" broke down after t = %g, and has no results beyond.",
                   job->name, name, json_number_value(json_object_get(scheme, "time")));
  }
}

static void show_study(Work *work, Text *html) {
  const Study *study = work->study;
  text_printf(html, "<section id=\"%s\">\n", study->name);
  html_element(html, "h2", "%s", study->title);
  html_element(html, "p", "%s", study->set_up);
  if (work->quick && study->scaled_down)
    html_element(html, "p", "In this quick run, %s.", study->scaled_down);
  size_t ended = 0;
  for (size_t i = 0; i < work->job_count; i++) ended += work->jobs[i].summary != NULL;
  if (ended > 0 || work->job_count == 0)
    study->show(work, html);
  else
    html_element(html, "p", "%s. Repeat the command with --study %s.",
                 work->jobs->origin == JOB_OUT_OF_DATE ? "Out of date" : "Not run yet", study->name);
  for (size_t i = 0; i < work->job_count; i++) show_breakdowns(&work->jobs[i], html);
  if (work->job_count) show_commands(work, html);
  text_add(html, "</section>\n");
}

static void show_origins(const Tally *tally, Text *html) {
  Text words = {0};
  describe_origins(tally, &words);
  html_element(html, "p", "%s", text_string(&words));
  text_free(&words);
}

static json_t *list_jobs(const Work *works, size_t count) {
  json_t *jobs = json_object();
  for (const Work *work = works; work < works + count; work++)
    for (const Job *job = work->jobs; job < work->jobs + work->job_count; job++)
      json_object_set_new(jobs, job->name, json_string(origin_names[job->origin]));
  return jobs;
}

DpsbpStatus paper_write_report(const Folder *folder, Work *works, size_t count) {
  json_t *summary = summary_create("paper", NULL, NULL), *claims = json_array();
  Text html = {0};
  text_add(&html, head);
  html_element(
      &html, "p",
      "Every figure and table of Stewart and Duru, arXiv:2603.21457, on the local linear stability of "
      "entropy-stable dual-pairing summation-by-parts schemes, by dpsbp %s.",
      dpsbp_version());
  const Tally tally = take_tally(works, count);
  show_origins(&tally, &html);
  if (works->quick) show_scaling(works, count, &html);
  show_claims(works, count, &tally, &html, claims);
  for (size_t i = 0; i < count; i++) show_study(&works[i], &html);
  text_add(&html, "</body>\n</html>\n");
  json_object_update_new(summary, json_pack("{s:b, s:o, s:o}", "quick", works->quick, "claims", claims,
                                            "jobs", list_jobs(works, count)));
  DpsbpStatus status = summary_write(folder, summary);
  if (status == DPSBP_OK) status = file_write(folder_file(folder, "report.html").text, &html);
  text_free(&html);
  return status;
}
