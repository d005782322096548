#include "runtime/paper/html.h"

#include "common/plot.h"
#include "runtime/output/console.h"

#include <math.h>

static void add_element(Text *html, const char *tag, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

static void add_element(Text *html, const char *tag, const char *format, va_list arguments) {
  Text content = {0};
  text_vprintf(&content, format, arguments);
  text_printf(html, "<%s>", tag);
  text_add_xml(html, text_string(&content));
  text_printf(html, "</%s>\n", tag);
  html->failed |= content.failed;
  text_free(&content);
}

void html_element(Text *html, const char *tag, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  add_element(html, tag, format, arguments);
  va_end(arguments);
}

void html_table_begin(Text *html, const char *caption, const char *const *headings) {
  text_add(html, "<div class=\"scroll\"><table>\n");
  if (caption) html_element(html, "caption", "%s", caption);
  text_add(html, "<tr>");
  for (; *headings; headings++) html_element(html, "th", "%s", *headings);
}

void html_row(Text *html) { text_add(html, "</tr>\n<tr>"); }

void html_table_end(Text *html) { text_add(html, "</tr>\n</table></div>\n"); }

void html_number(Text *html, int digits, double value) {
  if (isnan(value))
    html_element(html, "td", "–");
  else
    html_element(html, "td", "%.*g", digits, value);
}

void html_figure_begin(Text *html, int columns) {
  text_printf(html, "<figure><div class=\"panels\" style=\"--columns: %d\">\n", columns);
}

void html_figure_end(Text *html, const char *format, ...) {
  text_add(html, "</div>\n");
  va_list arguments;
  va_start(arguments, format);
  add_element(html, "figcaption", format, arguments);
  va_end(arguments);
  text_add(html, "</figure>\n");
}

/* RFC 4648 */
static void add_base64(Text *html, const Text *bytes) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (size_t i = 0; i < bytes->length; i += 3) {
    const size_t count = bytes->length - i < 3 ? bytes->length - i : 3;
    uint32_t group = 0;
    for (size_t k = 0; k < count; k++) group |= (uint32_t)(uint8_t)bytes->data[i + k] << (16 - 8 * k);
    char quartet[4] = {'=', '=', '=', '='};
    for (size_t k = 0; k <= count; k++) quartet[k] = digits[group >> (18 - 6 * k) & 63];
    text_add_bytes(html, quartet, sizeof quartet);
  }
}

void html_panel(Text *html, Work *work, const char *operator_name, const char *kind, const char *picture) {
  Path path;
  Text bytes = {0};
  const bool ended = work_file(work, operator_name, kind, picture, &path);
  if (ended && file_read(&bytes, path.text) == DPSBP_OK) {
    const char *name = work_job(work, operator_name, kind)->name;
    text_printf(html, "<img alt=\"%s/%s\" title=\"%s/%s\" src=\"data:image/png;base64,", name, picture, name,
                picture);
    add_base64(html, &bytes);
    text_add(html, "\">\n");
  } else {
    html_element(html, "aside",
                 ended ? "%s-%s drew no %s; its log.txt says why" : "%s-%s has not run, so no %s",
                 operator_name, kind, picture);
  }
  text_free(&bytes);
}

typedef struct {
  Work *work;
  const Panel *panels;
} Group;

/* Empty for a job that has not ended. */
static Path path_in_group(const void *context, size_t i) {
  const Group *group = context;
  const Panel *panel = &group->panels[i];
  Path path;
  if (!work_file(group->work, panel->operator_name, panel->kind, panel->picture, &path)) path.text[0] = '\0';
  return path;
}

void html_share_scale(Work *work, const Panel *panels, size_t count) {
  if (plot_share_scale(path_in_group, &(Group){work, panels}, count) != DPSBP_OK)
    console_note("note: some panels keep a scale of their own: %s\n", dpsbp_error_message());
}

void html_share_row(Work *work, const char *const operators[3], const char *kind, const char *picture) {
  Panel panels[3];
  for (size_t i = 0; i < COUNT(panels); i++) panels[i] = (Panel){operators[i], kind, picture};
  html_share_scale(work, panels, COUNT(panels));
}

void html_share_spectra(Work *work, const char *const operators[3]) {
  for (int i = 0; i < 3; i++) {
    const Panel pair[] = {{operators[i], "split", "eigenvalues.png"},
                          {operators[i], "upwinded", "eigenvalues.png"}};
    html_share_scale(work, pair, COUNT(pair));
  }
}

void html_panels(Text *html, Work *work, const char *const operators[3], const char *kind,
                 const char *picture) {
  for (int i = 0; i < 3; i++) html_panel(html, work, operators[i], kind, picture);
}
