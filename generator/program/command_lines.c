#include "generator/program/command_lines.h"

#include "common/process.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_HELPERS = 15 };

typedef struct {
  const CommandLine *lines;
  size_t count;
  const char *folder;
  atomic_size_t next;
  atomic_bool failed;
  DpsbpStatus status; /* this and the message belong to the thread that sets `failed` */
  Text message;
} Queue;

void command_line_add(CommandLine *line, const char *const *arguments) {
  for (; *arguments; arguments++, line->word_count++)
    text_add_bytes(&line->words, *arguments, strlen(*arguments) + 1);
}

void command_line_free(CommandLine *line) { text_free(&line->words); }

static DpsbpStatus command_line_run(const CommandLine *line, const char *folder) {
  TRY(text_status(&line->words));
  const char **arguments = calloc(line->word_count + 1, sizeof *arguments);
  if (!arguments) return OUT_OF_MEMORY();
  const char *word = line->words.data;
  for (size_t i = 0; i < line->word_count; i++, word += strlen(word) + 1) arguments[i] = word;
  const DpsbpStatus status = process_run(arguments, folder, NULL);
  free((void *)arguments);
  return status;
}

static void *work(void *context) {
  Queue *queue = context;
  for (size_t i = queue->next++; i < queue->count && !queue->failed; i = queue->next++) {
    const DpsbpStatus status = command_line_run(&queue->lines[i], queue->folder);
    if (status != DPSBP_OK && !atomic_exchange(&queue->failed, true)) {
      queue->status = status;
      text_add(&queue->message, dpsbp_error_message());
    }
  }
  return NULL;
}

DpsbpStatus command_lines_run(const CommandLine *lines, size_t count, const char *folder) {
  Queue queue = {.lines = lines, .count = count, .folder = folder};
  const long processors = sysconf(_SC_NPROCESSORS_ONLN);
  pthread_t helpers[MOST_HELPERS];
  int started = 0;
  while (started < MOST_HELPERS && started + 1 < processors &&
         pthread_create(&helpers[started], NULL, work, &queue) == 0)
    started++;
  work(&queue);
  while (started > 0) pthread_join(helpers[--started], NULL);
  if (queue.failed) error_set("%s", text_string(&queue.message));
  text_free(&queue.message);
  return queue.status;
}
