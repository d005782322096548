/* From the bytes that editors and spreadsheets save to UTF-8 with LF line ends. */
#include "common/file.h"
#include "common/unicode.h"

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } Encoding;

enum { BYTE_ORDER_MARK = 0xFEFF, HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF };

static bool is_surrogate(uint32_t unit) { return unit >= HIGH_SURROGATE && unit <= LAST_SURROGATE; }

size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *character) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  *character = bytes[0];
  if (bytes[0] < 0x80) return 1;
  const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > size) return 0;
  uint32_t value = bytes[0] & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    value = value << 6 | (bytes[i] & 0x3FU);
  }
  if (value < least[length] || value > 0x10FFFF || is_surrogate(value)) return 0;
  *character = value;
  return length;
}

static void utf8_write(Text *text, uint32_t character) {
  static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
  const size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
  uint8_t bytes[4];
  for (size_t i = length - 1; i > 0; i--, character >>= 6) bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
  bytes[0] = (uint8_t)(lead[length] | character);
  text_add_bytes(text, bytes, length);
}

static uint32_t utf16_unit(const uint8_t *bytes, Encoding encoding) {
  return encoding == UTF16_BIG ? (uint32_t)bytes[0] << 8 | bytes[1] : (uint32_t)bytes[1] << 8 | bytes[0];
}

static size_t utf16_read(const uint8_t *bytes, size_t size, Encoding encoding, uint32_t *character) {
  if (size < 2) return 0;
  *character = utf16_unit(bytes, encoding);
  if (!is_surrogate(*character)) return 2;
  if (*character >= LOW_SURROGATE || size < 4) return 0;
  const uint32_t low = utf16_unit(bytes + 2, encoding);
  if (low < LOW_SURROGATE || low > LAST_SURROGATE) return 0;
  *character = 0x10000 + ((*character - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
  return 4;
}

/* Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in all our formats. */
static Encoding detect(const uint8_t *bytes, size_t size) {
  if (size < 2) return UTF8;
  if (utf16_unit(bytes, UTF16_LITTLE) == BYTE_ORDER_MARK || (bytes[0] && !bytes[1])) return UTF16_LITTLE;
  if (utf16_unit(bytes, UTF16_BIG) == BYTE_ORDER_MARK || (!bytes[0] && bytes[1])) return UTF16_BIG;
  return UTF8;
}

DpsbpStatus text_decode(Text *text, const void *bytes, size_t size) {
  const uint8_t *data = bytes;
  const Encoding encoding = detect(data, size);
  uint32_t previous = BYTE_ORDER_MARK;
  size_t line = 1;
  text_add(text, "");
  for (size_t at = 0; at < size;) {
    uint32_t character = 0;
    size_t length = encoding == UTF8 ? utf8_read(data + at, size - at, &character)
                                     : utf16_read(data + at, size - at, encoding, &character);
    if (!length && encoding == UTF8) length = 1; /* a Latin-1 byte is its own code point */
    if (!length) return FAIL(DPSBP_BAD_INPUT, "line %zu: broken UTF-16; save the file as UTF-8", line);
    if (!character)
      return FAIL(DPSBP_BAD_INPUT, "line %zu: a zero byte, so this is not text; save the file as UTF-8",
                  line);
    at += length;
    if (character == BYTE_ORDER_MARK) continue;
    if (character == '\r' || (character == '\n' && previous != '\r')) {
      text_add(text, "\n");
      line++;
    } else if (character != '\n') {
      utf8_write(text, character);
    }
    previous = character;
  }
  return text_status(text);
}

DpsbpStatus text_read(Text *text, const char *path) {
  Text bytes = {0};
  DpsbpStatus status = file_read(&bytes, path);
  if (status == DPSBP_OK) {
    status = text_decode(text, text_string(&bytes), bytes.length);
    if (status != DPSBP_OK) error_prefix("%s: ", path);
  }
  text_free(&bytes);
  return status;
}
