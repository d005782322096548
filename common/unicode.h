/* UTF-8, for the decoder and the quoting functions. */
#ifndef COMMON_UNICODE_H
#define COMMON_UNICODE_H

#include <stddef.h>
#include <stdint.h>

/* The length of the well-formed character at the start of `size` > 0 bytes, or 0 if there is none. */
size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *character);

#endif
