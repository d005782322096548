/* From what a table gives to the whole of D+ and D-. */
#ifndef GENERATOR_IMPORT_COMPLETE_H
#define GENERATOR_IMPORT_COMPLETE_H

#include "generator/import/table.h"

/* Sets Table.matrices from Table.given, and Form.skew. */
DpsbpStatus table_complete(Table *table);

/* Takes how far each given entry may be off, and leaves how far each of Table.matrices may be. */
void table_complete_errors(const Table *table, Matrices *errors);

/* Turns a value of D+ or D- into the number that the table would write for it, and back. */
void table_to_given(const Table *table, Entry entry, mpq_t value);
void table_from_given(const Table *table, Entry entry, mpq_t value);

#endif
