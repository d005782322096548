#include "runtime/study/claims.h"

#include "runtime/output/console.h"

#include <stdlib.h>

const char *const outcome_names[OUTCOMES] = {"agrees", "differs", "scaled down", "not run"};
const char *const claim_kind_names[CLAIM_KINDS] = {"as printed", "reinterpreted", "repeated"};

static DpsbpStatus read_claim(Value table, Claim *claim) {
  static const char *const keys[] = {"says", "test", "holds", "kind", "full_size"};
  size_t kind = AS_PRINTED;
  TRY(value_keys(table, keys, COUNT(keys)));
  TRY(value_require(table, "says", "\"Nothing grows.\""));
  TRY(value_require(table, "holds", "function() return ... end"));
  claim->test = "";
  TRY(value_string(value_field(table, "says"), &claim->says));
  TRY(value_string(value_field(table, "test"), &claim->test));
  TRY(value_boolean(value_field(table, "full_size"), &claim->needs_full_size));
  TRY(value_choice(value_field(table, "kind"), claim_kind_names, CLAIM_KINDS, &kind));
  claim->kind = (ClaimKind)kind;
  claim->holds = value_field(table, "holds");
  return value_function(claim->holds);
}

DpsbpStatus claims_read(Part *part) {
  const Value list = value_field(part->table, "claims");
  size_t count = 0;
  TRY(value_list(list, 0, MOST_CLAIMS, &count));
  part->claims = calloc(count + 1, sizeof *part->claims);
  if (!part->claims) return OUT_OF_MEMORY();
  for (size_t i = 0; i < count; i++) TRY(read_claim(value_item(list, i), &part->claims[part->claim_count++]));
  return DPSBP_OK;
}

static int pack_two_results(lua_State *lua) {
  lua_call(lua, 0, 2);
  lua_newtable(lua);
  lua_insert(lua, 1);
  lua_rawseti(lua, 1, 2);
  lua_rawseti(lua, 1, 1);
  return 1;
}

static DpsbpStatus ask(Value caller, Claim *claim, bool *holds) {
  Value results;
  const char *measured = "";
  lua_pushvalue(script_state(caller.script), claim->holds.index);
  TRY(script_call_pushed(caller, 1, &results));
  const Value verdict = value_item(results, 0);
  if (value_type(verdict) != LUA_TBOOLEAN && value_type(verdict) != LUA_TNUMBER)
    return VALUE_FAIL(claim->holds,
                      "must return true or false, and then perhaps what it measured, as a string");
  TRY(value_string(value_item(results, 1), &measured));
  text_add(&claim->measured, measured);
  return value_boolean(verdict, holds);
}

/* A function may trip over results that are not there. That is no fault of the spec's, and no agreement. */
static DpsbpStatus judge(Study *study, const Part *part, Claim *claim) {
  lua_State *lua = script_state(study->script);
  if (!lua_checkstack(lua, 2)) return OUT_OF_MEMORY();
  lua_pushcfunction(lua, pack_two_results);
  const Value caller = script_value(study->script, -1, claim->holds.path);
  bool holds = false;
  study_look_at(study, part);
  text_clear(&claim->measured);
  const DpsbpStatus status = ask(caller, claim, &holds);
  value_release(caller);
  claim->outcome = study->incomplete                        ? NOT_RUN
                   : study->quick && claim->needs_full_size ? SCALED_DOWN
                   : holds && !study->lacking               ? AGREES
                                                            : DIFFERS;
  if (study->incomplete)
    text_clear(&claim->measured);
  else if (study->lacking && status != DPSBP_OK)
    text_printf(&claim->measured, "a figure is missing, and then: %s", dpsbp_error_message());
  else if (study->lacking && holds)
    text_printf(&claim->measured, "%sa figure is missing", claim->measured.length ? "; " : "");
  return study->incomplete || study->lacking ? DPSBP_OK : status;
}

DpsbpStatus claims_judge(Study *study, Part *part) {
  for (size_t i = 0; i < part->claim_count; i++) TRY(judge(study, part, &part->claims[i]));
  return DPSBP_OK;
}

/* Appends "LEAD: 2 this, 1 that.", without the counts that are 0; or nothing if all are. */
static void describe_counts(const char *lead, const int *counts, const char *const *names, size_t count,
                            Text *words) {
  bool any = false;
  for (size_t i = 0; i < count; i++)
    if (counts[i])
      text_printf(words, "%s%s %d %s", any ? "" : lead, any ? "," : ":", counts[i], names[i]), any = true;
  if (any) text_add(words, ".");
}

void claims_tally(const Study *study, ClaimKind kind, Text *words) {
  static const char *const leads[CLAIM_KINDS] = {"Claims as printed", "Reinterpretations, counted apart",
                                                 "Repeats of another test, counted apart"};
  static const char *const names[OUTCOMES] = {"in agreement", "in disagreement", "scaled down", "not run"};
  int counts[OUTCOMES] = {0};
  for (const Part *part = study->parts; part < study->parts + study->part_count; part++)
    for (size_t i = 0; i < part->claim_count; i++)
      counts[part->claims[i].outcome] += part->claims[i].kind == kind;
  describe_counts(kind == AS_PRINTED && !study->source ? "Claims" : leads[kind], counts, names, OUTCOMES,
                  words);
}

void claims_tally_jobs(const Study *study, Text *words) {
  static const char *const names[JOB_ORIGINS] = {"not run", "out of date and left out",
                                                 "kept from an earlier run of the same program and cases",
                                                 "continued from a checkpoint", "computed afresh"};
  int counts[JOB_ORIGINS] = {0};
  for (const Part *part = study->parts; part < study->parts + study->part_count; part++)
    for (size_t i = 0; i < part->job_count; i++) counts[part->jobs[i].origin]++;
  describe_counts("Jobs", counts, names, JOB_ORIGINS, words);
}

/* A spec's text must not steer the terminal. */
static void print_plainly(const char *lead, const char *text) {
  Text plain = {0};
  for (; *text; text++) text_add_bytes(&plain, (uint8_t)*text < ' ' ? " " : text, 1);
  if (plain.length) console_paragraph(lead, plain.data);
  text_free(&plain);
}

void claims_print(const Study *study, const Part *part) {
  print_plainly("", part->title);
  for (const Claim *claim = part->claims; claim < part->claims + part->claim_count; claim++) {
    Text says = {0};
    char lead[32];
    snprintf(lead, sizeof lead, "  %-12s ", outcome_names[claim->outcome]);
    if (claim->kind != AS_PRINTED) text_printf(&says, "(%s) ", claim_kind_names[claim->kind]);
    text_add(&says, claim->says);
    print_plainly(lead, text_string(&says));
    snprintf(lead, sizeof lead, "  %-12s   ", "");
    print_plainly(lead, text_string(&claim->measured));
    text_free(&says);
  }
  if (study->quick && part->scaled_down) print_plainly("  Scaled down: ", part->scaled_down);
}

void claims_print_totals(const Study *study) {
  Text words = {0};
  for (ClaimKind kind = 0; kind < CLAIM_KINDS; kind++) {
    claims_tally(study, kind, &words);
    print_plainly("", text_string(&words));
    text_clear(&words);
  }
  claims_tally_jobs(study, &words);
  print_plainly("", text_string(&words));
  text_free(&words);
}
