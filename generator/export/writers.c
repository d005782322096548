#include "generator/export/writers.h"

#include "generator/operator/decimal.h"

void write_number(const Writer *writer, Text *text, const mpq_t value) {
  if (writer->request->fractions)
    text_add_fraction(text, value);
  else
    text_add_decimal(text, value, writer->request->digits);
}

void describe_operator(const OperatorInfo *info, Text *text) {
  text_printf(text, "%s: family %s, %s %d", info->name, info->family, info->nodes ? "degree" : "order",
              info->order);
  if (!info->source) return;
  text_add(text, "; source: ");
  text_add_c_comment(text, info->source);
}
