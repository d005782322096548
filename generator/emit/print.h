/* The one printer: from expressions to straight-line C on the type V, with shared subexpressions named. */
#ifndef GENERATOR_EMIT_PRINT_H
#define GENERATOR_EMIT_PRINT_H

#include "common/equation/graph.h"
#include "common/text.h"

typedef struct Printer Printer;

typedef struct {
  int32_t flops;     /* additions, multiplications and comparisons */
  int32_t divisions; /* and square roots, and the other functions */
} Cost;

DpsbpStatus printer_create(Printer **printer);
void printer_destroy(Printer *printer);

/* Starts a block of statements. */
void print_begin(Printer *printer, const Graph *graph);

/* Says where an expression's value is at hand. With a name, the block copies it to PREFIX_NAME first. */
void print_bind(Printer *printer, Expr expr, const char *prefix, const char *name, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* Adds a statement that ends in the expression; the format is its start, such as "rate[%d] +=". */
void print_statement(Printer *printer, Expr expr, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Appends the block, a line to a statement. */
Cost print_end(Printer *printer, Text *text);

/* Fails if a block so far was too large, or held a constant that is not finite. */
DpsbpStatus printer_status(const Printer *printer);

/* A literal of type double that reads back to the same bits. */
void print_literal(Text *text, double value);

/* A text as string literals, a line each. */
void print_string_lines(Text *text, const char *string);

/* As CMake's MAKE_C_IDENTIFIER does it. */
void print_identifier(Text *text, const char *name);

#endif
