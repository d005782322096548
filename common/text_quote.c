/* Users' names and paths stay text in every language that we write. */
#include "common/text.h"
#include "common/unicode.h"

#include <string.h>

static bool is_control(uint32_t character) { return character < ' ' || character == 0x7F; }

/* Copies well-formed, printable UTF-8 and mends the rest. Each of `special` becomes its replacement. */
static void add_escaped(Text *text, const char *string, const char *special, const char *const *replacements,
                        const char *line_end) {
  for (size_t left = strlen(string); left;) {
    uint32_t character;
    const size_t length = utf8_read((const uint8_t *)string, left, &character);
    const char *found = strchr(special, *string);
    if (!length || character == 0xFFFE || character == 0xFFFF)
      text_add(text, "\xEF\xBF\xBD");
    else if (found)
      text_add(text, replacements[found - special]);
    else if (is_control(character))
      text_add(text, character == '\n' ? line_end : " ");
    else
      text_add_bytes(text, string, length);
    string += length ? length : 1;
    left -= length ? length : 1;
  }
}

void text_add_c_string(Text *text, const char *string) {
  text_add(text, "\"");
  for (const char *at = string; *at; at++) {
    const uint8_t byte = (uint8_t)*at;
    /* A hexadecimal escape means the same in C and Lua, but in C it runs on into any digit that follows. */
    const bool escape = is_control(byte) || byte >= 0x80 || (byte == '?' && at > string && at[-1] == '?');
    if (escape) {
      text_printf(text, "\\x%02x", byte);
      while (at[1] && strchr("0123456789abcdefABCDEF", at[1])) text_printf(text, "\\x%02x", *++at);
    } else {
      if (byte == '"' || byte == '\\') text_add(text, "\\");
      text_add_bytes(text, at, 1);
    }
  }
  text_add(text, "\"");
}

void text_add_c_comment(Text *text, const char *string) {
  for (const char *at = string; *at; at++) {
    const bool plain = !is_control((uint8_t)*at) && (uint8_t)*at < 0x80 && *at != '\\';
    text_add_bytes(text, plain ? at : "_", 1);
    /* Parts the halves of a comment mark or a trigraph. */
    if ((*at == '*' && at[1] == '/') || (*at == '/' && at[1] == '*') || (*at == '?' && at[1] == '?'))
      text_add(text, " ");
  }
}

void text_add_xml(Text *text, const char *string) {
  static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  add_escaped(text, string, "&<>\"'", entities, "\n");
}

void text_add_csv(Text *text, const char *string) {
  static const char *const doubled[] = {"\"\""};
  const char first = string[strspn(string, " \t\r\n")];
  double number;
  const bool formula = first && strchr("=+-@", first) && !text_to_number(string, &number);
  const bool quoted = formula || strpbrk(string, ",;\"\n");
  if (quoted) text_add(text, formula ? "\"'" : "\"");
  add_escaped(text, string, "\"", doubled, "\n");
  text_add(text, quoted ? "\"" : "");
}

/* Between single quotes gnuplot expands nothing: no backquotes, macros or backslashes. Its scanner takes a
 * doubled quote at either end of a string for something else, so the apostrophe becomes a typographic one. */
void text_add_gnuplot(Text *text, const char *string) {
  static const char *const apostrophe[] = {"\xE2\x80\x99"};
  text_add(text, "'");
  add_escaped(text, string, "'", apostrophe, " ");
  text_add(text, "'");
}
