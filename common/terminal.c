#include "common/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80 };

/* 0 if it is not known. */
static size_t terminal_columns(FILE *stream) {
  struct winsize size;
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

size_t console_columns(FILE *stream) {
  const size_t actual = terminal_columns(stream);
  const char *setting = getenv("COLUMNS");
  int64_t wanted = 0;
  if (setting && text_to_integer(setting, &wanted) && wanted > 0 && (!actual || (size_t)wanted < actual))
    return (size_t)wanted;
  return actual ? actual : isatty(fileno(stream)) ? USUAL_COLUMNS : SIZE_MAX;
}

/* wcwidth() would need a locale. From U+3000 on, most characters are wide, so all count as that. */
size_t console_width(const char *text, size_t length) {
  size_t width = 0;
  for (size_t i = 0; i < length; i++) {
    const uint8_t byte = (uint8_t)text[i];
    width += byte >= 0xe3 ? 2 : (byte & 0xc0) == 0x80 ? 0 : 1;
  }
  return width;
}

void terminal_paragraph(Text *out, const char *lead, const char *text) {
  const size_t room = console_columns(stdout), indent = console_width(lead, strlen(lead));
  size_t used = indent;
  text_printf(out, "%s", lead);
  for (const char *word = text; *word; word += strspn(word, " ")) {
    const size_t length = strcspn(word, " "), width = console_width(word, length);
    if (used > indent && used + 1 + width > room) text_printf(out, "\n%*s", (int)indent, ""), used = indent;
    text_printf(out, "%s%.*s", used > indent ? " " : "", (int)length, word);
    used += (used > indent ? 1 : 0) + width;
    word += length;
  }
  text_printf(out, "\n");
}
