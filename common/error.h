/* Errors travel as a status, with a message kept for the thread. */
#ifndef COMMON_ERROR_H
#define COMMON_ERROR_H

#include <dpsbp.h>

void error_set(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Puts context, such as a file's name, in front of the message. */
void error_prefix(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* return FAIL(DPSBP_BAD_INPUT, "where: cause; fix"); */
#define FAIL(status, ...) (error_set(__VA_ARGS__), (DpsbpStatus)(status))

#define OUT_OF_MEMORY() FAIL(DPSBP_BAD_INPUT, "out of memory; ask for a smaller problem")

/* Hands a failure on to the caller. */
#define TRY(call)                                                                                            \
  do {                                                                                                       \
    const DpsbpStatus try_status = (call);                                                                   \
    if (try_status != DPSBP_OK) return try_status;                                                           \
  } while (0)

#define COUNT(array) (sizeof(array) / sizeof *(array))

#endif
