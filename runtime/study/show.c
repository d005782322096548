#include "runtime/study/show.h"

#include "runtime/output/summary.h"
#include "runtime/study/curves.h"
#include "runtime/study/html.h"
#include "runtime/study/panels.h"

#include <unistd.h>

enum { MOST_BLOCKS = 256, LARGEST_PAGE_MIB = 512 };

typedef struct {
  Study *study;
  const Part *part;
  bool draw;
  Text *html;
  json_t *tables;
  int32_t plots;
  Jobs jobs; /* this and the caption are those of the block in hand */
  const char *caption;
} Page;

/* The columns of a new entry of `tables`. */
static json_t *new_columns(const Page *page) {
  json_t *entry = json_pack("{s:s, s:o, s:[]}", "study", page->part->name, "caption",
                            summary_string(page->caption ? page->caption : ""), "columns");
  return json_array_append_new(page->tables, entry) == 0 ? json_object_get(entry, "columns") : NULL;
}

static DpsbpStatus show_table(Page *page, Value block) {
  json_t *columns = new_columns(page);
  TRY(cells_read(page->study, value_field(block, "table"), 1, page->jobs, columns));
  html_table_begin(page->html, page->caption);
  for (size_t k = 0; k < json_array_size(columns); k++)
    html_element(page->html, "th", "%s", cells_heading(columns, k));
  Text cell = {0};
  for (size_t row = 0; row < cells_rows(columns); row++) {
    html_row(page->html);
    for (size_t k = 0; k < json_array_size(columns); k++) {
      const json_int_t digits = json_integer_value(json_object_get(json_array_get(columns, k), "digits"));
      text_clear(&cell);
      cells_describe(cells_at(columns, k, row), (int)digits, &cell);
      html_element(page->html, "td", "%s", text_string(&cell));
    }
  }
  text_free(&cell);
  html_table_end(page->html);
  return DPSBP_OK;
}

static DpsbpStatus show_plot(Page *page, Value block) {
  Path name, path;
  TRY(path_format(&name, "%s/plot-%d.png", page->part->name, ++page->plots));
  if (page->draw) {
    TRY(path_join(&path, page->study->root, name.text));
    TRY(file_make_folders(path_folder(path.text).text));
    unlink(path.text); /* an earlier one must not stand in for it */
  }
  TRY(curves_plot(page->study, block, page->jobs, new_columns(page), page->draw ? path.text : NULL));
  html_figure_begin(page->html, 1);
  if (!page->draw || !html_picture(page->html, path.text, name.text))
    html_element(page->html, "aside", "%s was not drawn; it needs gnuplot", name.text);
  html_figure_end(page->html, page->caption);
  return DPSBP_OK;
}

static DpsbpStatus show_panels(Page *page, Value block) {
  return panels_show(page->study, block, page->jobs, page->caption, page->html);
}

static const struct {
  const char *keys[5]; /* the first marks the kind */
  size_t count;
  DpsbpStatus (*show)(Page *page, Value block);
} kinds[] = {{{"table", "runs", "caption"}, 3, show_table},
             {{"plot", "runs", "caption", "by", "log"}, 5, show_plot},
             {{"panels", "runs", "caption", "columns", "share"}, 5, show_panels}};

static DpsbpStatus show_block(Page *page, Value block) {
  const char *words = page->part->entry_count == 1 ? page->part->entries[0] : NULL;
  if (value_type(block) == LUA_TSTRING) {
    TRY(value_string(block, &words));
    html_element(page->html, "p", "%s", words);
    return DPSBP_OK;
  }
  size_t kind = 0;
  while (kind < COUNT(kinds) && !value_present(value_field(block, kinds[kind].keys[0]))) kind++;
  if (kind == COUNT(kinds))
    return VALUE_FAIL(block, "must be a paragraph in quotes, or have one of the keys table, plot and panels");
  TRY(value_keys(block, kinds[kind].keys, kinds[kind].count));
  page->jobs = (Jobs){0}, page->caption = NULL;
  TRY(value_string(value_field(block, "caption"), &page->caption));
  const Value runs = value_field(block, "runs");
  TRY(value_string(runs, &words));
  if (words && figures_find_entry(page->study, words, &page->jobs) != DPSBP_OK)
    return VALUE_FAIL(runs, "%s", dpsbp_error_message());
  return kinds[kind].show(page, block);
}

/* A function may trip over results that are not there, and that is no fault of the spec's. */
static DpsbpStatus show_all(Page *page, Value list) {
  study_look_at(page->study, page->part);
  if (value_type(list) == LUA_TFUNCTION && script_call(list, NULL, 0, &list) != DPSBP_OK) {
    if (!page->study->lacking) return DPSBP_BAD_INPUT;
    html_element(page->html, "p", "Nothing can be shown, since results are missing: %s",
                 dpsbp_error_message());
    return DPSBP_OK;
  }
  size_t count = 0;
  TRY(value_list(list, 0, MOST_BLOCKS, &count));
  for (size_t i = 0; i < count; i++) {
    const Value block = value_item(list, i);
    TRY(show_block(page, block));
    if (page->html->length > (size_t)LARGEST_PAGE_MIB << 20)
      return VALUE_FAIL(block, "the report has passed %d MiB; show less", LARGEST_PAGE_MIB);
    value_release(block);
  }
  return DPSBP_OK;
}

DpsbpStatus show_part(Study *study, const Part *part, bool draw, Text *html, json_t *tables) {
  const Value list = value_field(part->table, "show");
  const DpsbpStatus status = show_all(&(Page){study, part, draw, html, .tables = tables}, list);
  value_release(list);
  return status;
}
