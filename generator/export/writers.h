/* The writers of each format. */
#ifndef GENERATOR_EXPORT_WRITERS_H
#define GENERATOR_EXPORT_WRITERS_H

#include "generator/export/export.h"
#include "generator/import/table.h"

typedef struct {
  const OperatorInfo *info;
  const ExportRequest *request;
  const Matrices *matrices;
  bool closures; /* the matrices are at unit interior spacing, and stand for any node count; else on [0, 1] */
  Text *text;
} Writer;

/* As a fraction or a decimal, as requested. */
void write_number(const Writer *writer, Text *text, const mpq_t value);

/* "fd4: family fd, order 4" and the source, on one line that cannot end a comment. */
void describe_operator(const OperatorInfo *info, Text *text);

DpsbpStatus write_json(const Writer *writer);
DpsbpStatus write_csv(const Writer *writer);
DpsbpStatus write_market(const Writer *writer);
DpsbpStatus write_latex(const Writer *writer);
DpsbpStatus write_header(const Writer *writer);

#endif
