/* Writes an operator for other programs and for print. docs/audit.md describes the formats. */
#ifndef GENERATOR_EXPORT_EXPORT_H
#define GENERATOR_EXPORT_EXPORT_H

#include "generator/export/writers.h"

/* Derives a shipped operator or a spec, to as many bits as the digits need. */
DpsbpStatus export_operator(const char *name_or_path, const ExportRequest *request, Text *text);

#endif
