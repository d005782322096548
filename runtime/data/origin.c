#include "runtime/data/origin.h"

#include "common/interpolate.h"
#include "common/note.h"
#include "common/script.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An element of n nodes has the degree n - 1. */
static DpsbpStatus order_of_spec(Script *script, const char *spec, int32_t nodes, int32_t *order) {
  Value root;
  const char *family = "";
  TRY(script_run_text(script, "its operator's spec", spec, &root));
  TRY(value_string(value_field(root, "family"), &family));
  *order = nodes - 1;
  if (strcmp(family, "dg") == 0) return DPSBP_OK;
  TRY(value_require(root, "order", "4"));
  return value_integer(value_field(root, "order"), 1, MOST_INTERPOLATED - 1, order);
}

/* Early files hold no spec. A shipped operator's name ends with its order or degree. */
static int32_t order_of_name(const char *name) {
  static const char *const families[] = {"dg", "fd", "fdopt", "drp", "drpopt", "central"};
  const size_t stem = strcspn(name, "0123456789");
  int64_t order = 0;
  for (size_t k = 0; k < COUNT(families); k++)
    if (strlen(families[k]) == stem && strncmp(name, families[k], stem) == 0 &&
        text_to_integer(name + stem, &order) && order > 0 && order < MOST_INTERPOLATED)
      return (int32_t)order;
  note_send("the initial state's file does not give the order of %.32s, so it is interpolated by cubics",
            name);
  return 3;
}

static DpsbpStatus read_settings(json_t *settings, ResultOrigin *origin) {
  const char *equation = NULL, *name = NULL, *spec = NULL;
  json_int_t nodes = 0;
  if (json_unpack(settings, "{s:s, s:s, s:{s:I}, s?{s?s}}", "equation", &equation, "operator", &name, "mesh",
                  "nodes", &nodes, "specs", "operator", &spec) != 0 ||
      nodes < 2 || nodes > INT32_MAX)
    return FAIL(DPSBP_BAD_INPUT, "its attribute `settings` is damaged; put back a copy");
  snprintf(origin->equation, sizeof origin->equation, "%s", equation);
  origin->nodes = (int32_t)nodes;
  int32_t order = spec ? 0 : order_of_name(name);
  Script *script = NULL;
  DpsbpStatus status = spec ? script_open(&script) : DPSBP_OK;
  if (script) status = order_of_spec(script, spec, origin->nodes, &order);
  script_close(script);
  /* A DG element gives all that it has. */
  origin->width = order < MOST_INTERPOLATED - 1 ? interpolation_width(order) : MOST_INTERPOLATED;
  return status;
}

DpsbpStatus origin_parse(const char *settings, ResultOrigin *origin) {
  json_t *parsed = json_loads(settings, 0, NULL);
  const DpsbpStatus status = read_settings(parsed, origin);
  json_decref(parsed);
  return status;
}
