/* Writes an operator for other programs and for print. docs/audit.md describes the formats. */
#ifndef GENERATOR_EXPORT_EXPORT_H
#define GENERATOR_EXPORT_EXPORT_H

#include "common/text.h"
#include "generator/operator/operator.h"

typedef enum { EXPORT_JSON, EXPORT_CSV, EXPORT_MARKET, EXPORT_LATEX, EXPORT_C } ExportFormat;

typedef struct {
  ExportFormat format;
  int32_t nodes;  /* 0: enough to show both closures and the interior */
  int32_t digits; /* significant; 0: those of the nearest double */
  bool fractions;
} ExportRequest;

/* Derives a shipped operator or a spec, to as many bits as the digits need. */
DpsbpStatus export_operator(const char *name_or_path, const ExportRequest *request, Text *text);

/* A node count on which the closures do not meet, and several interior rows lie between them. */
int32_t roomy_nodes(int32_t rows, int32_t reach);

#endif
