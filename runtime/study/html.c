#include "runtime/study/html.h"

#include "common/file.h"

static const char style[] =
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
    ".panels img { width: 100%; max-width: 900px }\n"
    ".panels aside { background: #f3f3f3; color: #666; padding: 2em 1em; text-align: center }\n"
    "code { font-size: 13px }\n";

void html_element(Text *html, const char *tag, const char *format, ...) {
  Text content = {0};
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&content, format, arguments);
  va_end(arguments);
  text_printf(html, "<%s>", tag);
  text_add_xml(html, text_string(&content));
  text_printf(html, "</%s>\n", tag);
  html->failed |= content.failed;
  text_free(&content);
}

void html_begin(Text *html, const char *title) {
  text_add(html, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
  html_element(html, "title", "dpsbp: %s", title);
  text_printf(html, "<style>\n%s</style>\n</head>\n<body>\n", style);
  html_element(html, "h1", "%s", title);
}

void html_end(Text *html) { text_add(html, "</body>\n</html>\n"); }

void html_table_begin(Text *html, const char *caption) {
  text_add(html, "<div class=\"scroll\"><table>\n");
  if (caption) html_element(html, "caption", "%s", caption);
  text_add(html, "<tr>");
}

void html_row(Text *html) { text_add(html, "</tr>\n<tr>"); }

void html_table_end(Text *html) { text_add(html, "</tr>\n</table></div>\n"); }

void html_figure_begin(Text *html, int32_t columns) {
  text_printf(html, "<figure><div class=\"panels\" style=\"--columns: %d\">\n", columns);
}

void html_figure_end(Text *html, const char *caption) {
  text_add(html, "</div>\n");
  if (caption) html_element(html, "figcaption", "%s", caption);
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

bool html_picture(Text *html, const char *path, const char *name) {
  Text bytes = {0};
  const bool found = file_read(&bytes, path) == DPSBP_OK;
  if (found) {
    text_add(html, "<img alt=\""), text_add_xml(html, name);
    text_add(html, "\" title=\""), text_add_xml(html, name);
    text_add(html, "\" src=\"data:image/png;base64,"), add_base64(html, &bytes);
    text_add(html, "\">\n");
  }
  text_free(&bytes);
  return found;
}
