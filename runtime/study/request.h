/* A command line of this program, for one case. */
#ifndef RUNTIME_STUDY_REQUEST_H
#define RUNTIME_STUDY_REQUEST_H

#include "common/file.h"
#include "common/options.h"

enum { MOST_REQUEST_WORDS = 2 + 5 * MOST_WORDS };

/* Start from zeros. The two lists hold words that each end with a zero, at most MOST_WORDS of them. */
typedef struct {
  const char *command;
  Text case_name;
  Text options;   /* "--rightmost", "2" */
  Text overrides; /* "upwind.volume=0" */
  const Words *data;
} Request;

void request_free(Request *request);

/* Adds a word to one of the lists. */
DpsbpStatus request_add(Text *list, const char *format, ...) __attribute__((format(printf, 2, 3)));

Words request_split(const Text *list);

/* All that follows the program's name. Returns how many there are. */
size_t request_words(const Request *request, const char *words[MOST_REQUEST_WORDS]);

/* Appends the command as a shell would need it. */
void request_describe(const Request *request, Text *text);

/* Whether an override sets exactly this key. */
bool request_sets(const Request *request, const char *key);

DpsbpStatus request_load(const Request *request, DpsbpCase **loaded);

#endif
