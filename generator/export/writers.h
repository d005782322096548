/* What the writers of all formats share. */
#ifndef GENERATOR_EXPORT_WRITERS_H
#define GENERATOR_EXPORT_WRITERS_H

#include "common/text.h"
#include "generator/derive/operator.h"
#include "generator/import/table.h"

typedef enum { EXPORT_JSON, EXPORT_CSV, EXPORT_MARKET, EXPORT_LATEX, EXPORT_C, EXPORT_FORTRAN } ExportFormat;

typedef struct {
  ExportFormat format;
  int32_t nodes;  /* 0: enough to show both closures and the interior */
  int32_t digits; /* significant; 0: those of the nearest double */
  bool fractions;
} ExportRequest;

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

#endif
