#define _GNU_SOURCE /* NOLINT: for memfd_create */
#include "runtime/cache/demand.h"

#include "common/names.h"
#include "common/note.h"
#include "common/process.h"
#include "common/toolchain.h"
#include "runtime/cache/store.h"

#include <configured.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* One call of `dpsbp-gen prepare`. It reads copies of the specs, so what it makes is what the key says. Only
 * a table that is a folder is read in place: its text is then the digests of its files. */
typedef struct {
  Path generator, compiler;
  const char *operator_file, *operator_text;
  const char *operator_folder; /* by its whole path, or NULL */
  const KernelRequest *kernel; /* or NULL for a table */
  Digest key;
  char label[4 * NAME_SIZE + 64], symbol[DIGEST_LENGTH + 8];
} Order;

static DpsbpStatus write_copy(const Path *folder, const char *name, const char *text) {
  Path path;
  TRY(path_join(&path, folder->text, name));
  return file_write(path.text, &(Text){.data = (char *)text, .length = strlen(text)});
}

/* The generator's own message, without the lines around it. */
static DpsbpStatus relay_failure(DpsbpStatus status, const Text *printed) {
  static const char prefix[] = "dpsbp-gen: ";
  const char *message = strstr(text_string(printed), prefix);
  if (!message) return status;
  message += strlen(prefix);
  if (strncmp(message, "./", 2) == 0) message += 2;
  return FAIL(status, "%.*s", (int)strlen(message) - 1, message);
}

static DpsbpStatus generate_in(const Path *folder, const Order *order, Text *payload) {
  const KernelRequest *k = order->kernel;
  Path spec, product;
  TRY(path_format(&spec, "./%s", order->operator_file));
  if (order->operator_folder) TRY(path_format(&spec, "%s", order->operator_folder));
  if (!order->operator_folder) TRY(write_copy(folder, order->operator_file, order->operator_text));
  if (k) TRY(write_copy(folder, "equation.lua", k->equation_text));
  const char *const *arguments =
      k ? (const char *const[]){order->generator.text,
                                "prepare",
                                spec.text,
                                "equation.lua",
                                "-o",
                                "made",
                                "--equation",
                                k->equation->name,
                                "--form",
                                k->scheme->form,
                                "--rule",
                                k->scheme->rule,
                                "--isa",
                                isa_names[k->isa],
                                "--compiler",
                                order->compiler.text,
                                "--symbol",
                                order->symbol,
                                *k->with ? "--with" : NULL,
                                k->with,
                                NULL}
        : (const char *const[]){order->generator.text, "prepare", spec.text, "-o", "made", NULL};
  Text printed = {0};
  DpsbpStatus status = process_run(arguments, folder->text, &printed);
  if (status != DPSBP_OK) status = relay_failure(status, &printed);
  text_free(&printed);
  TRY(status);
  TRY(path_join(&product, folder->text, k ? "made/kernel.so" : "made/table.json"));
  chmod(product.text, S_IRUSR); /* whatever the umask */
  return store_read_own(AT_FDCWD, product.text, payload)
             ? DPSBP_OK
             : FAIL(DPSBP_FAILED, "dpsbp-gen made no %s", product.text);
}

static DpsbpStatus generate(const void *context, Text *payload) {
  const Order *order = context;
  Path folder;
  note_send("making %s; this is done once", order->label);
  TRY(file_make_temporary_folder(&folder));
  const DpsbpStatus status = generate_in(&folder, order, payload);
  file_remove_temporary_folder(&folder);
  return status;
}

/* ---- Keys: all that decides the product ---- */

/* A kernel is compiled against the headers on disk, and must see the structs that this code does. */
static DpsbpStatus check_contract(void) {
  Text list = {0};
  DpsbpStatus status = digest_add_shipped(&list, "runtime/kernel", ".h");
  if (status == DPSBP_OK) status = digest_add_shipped(&list, "runtime/mesh", ".h");
  if (status == DPSBP_OK && strcmp(digest_of(text_string(&list), list.length).hex, CONFIGURED_CONTRACT) != 0)
    status =
        FAIL(DPSBP_BAD_INPUT, "dpsbp's headers have changed since this program was built; build it again");
  text_free(&list);
  return status;
}

static DpsbpStatus list_kernel_parts(Text *list, const KernelRequest *k, Path *compiler) {
  Path real;
  struct stat file;
  TRY(toolchain_compiler(compiler));
  TRY(check_contract());
  if (!realpath(compiler->text, real.text) || stat(real.text, &file) != 0)
    return FAIL(DPSBP_BAD_INPUT, "%s: %s", compiler->text, strerror(errno));
  text_printf(list, "%lld %lld.%ld ", (long long)file.st_size, (long long)file.st_mtim.tv_sec,
              file.st_mtim.tv_nsec);
  const char *const parts[] = {compiler->text,   real.text,         CONFIGURED_CONTRACT,
                               k->equation_text, k->equation->name, k->scheme->form,
                               k->scheme->rule,  isa_names[k->isa], k->with};
  for (size_t i = 0; i < COUNT(parts); i++) digest_add_string(list, parts[i]);
  return digest_add_shipped(list, "templates", ".in");
}

static DpsbpStatus list_parts(Text *list, Order *order) {
  TRY(toolchain_generator(&order->generator));
  TRY(digest_add_file(list, order->generator.text));
  digest_add_string(list, dpsbp_version());
  digest_add_string(list, order->operator_file);
  digest_add_string(list, order->operator_text);
  if (order->kernel) TRY(list_kernel_parts(list, order->kernel, &order->compiler));
  return text_status(list);
}

static DpsbpStatus obtain(Order *order, Text *payload) {
  Text list = {0};
  const DpsbpStatus status = list_parts(&list, order);
  order->key = digest_of(text_string(&list), list.length);
  text_free(&list);
  TRY(status);
  snprintf(order->symbol, sizeof order->symbol, "k%s", order->key.hex);
  return store_obtain(&order->key, order->label, generate, order, payload);
}

/* ---- Tables ---- */

/* After its numbers, a table may have something to tell whoever runs it. */
enum { CAVEAT_ITEM = 11 };

static const double *take(const double **next, int32_t count) { return (*next += count) - count; }

static DpsbpStatus copy_table(OperatorTable t, const json_t *numbers, OperatorTable **table) {
  const size_t count = json_array_size(numbers);
  const char **strings[] = {&t.name, &t.family, &t.spec};
  if (t.rows < 1 || t.rows > INT16_MAX || t.reach < 0 || t.reach > INT16_MAX ||
      t.columns != t.rows + t.reach ||
      count != 2 * ((size_t)t.rows * (size_t)(1 + t.columns) + (size_t)t.reach + 1))
    return FAIL(DPSBP_BAD_INPUT, "the table's sizes do not agree");
  *table = malloc(sizeof t + count * sizeof(double) + strlen(t.name) + strlen(t.family) + strlen(t.spec) +
                  COUNT(strings));
  if (!*table) return OUT_OF_MEMORY();
  double *values = (double *)(*table + 1);
  char *text = (char *)(values + count);
  for (size_t k = 0; k < count; k++) values[k] = json_number_value(json_array_get(numbers, k));
  for (size_t k = 0; k < COUNT(strings); k++, text += strlen(text) + 1)
    *strings[k] = memcpy(text, *strings[k], strlen(*strings[k]) + 1);
  const double *next = values;
  t.x = take(&next, t.rows), t.h = take(&next, t.rows);
  for (size_t k = 0; k < COUNT(t.closure); k++)
    t.closure[k] = take(&next, t.rows * t.columns), t.stencil[k] = take(&next, t.reach + 1);
  **table = t;
  return DPSBP_OK;
}

DpsbpStatus demand_parse_table(const Text *json, OperatorTable **table) {
  json_t *root = json_loadb(text_string(json), json->length, 0, NULL), *numbers = NULL;
  OperatorTable t = {0};
  const DpsbpStatus status =
      json_unpack(root, "[s, s, s, i, i, i, i, i, i, i, o]", &t.name, &t.family, &t.spec, &t.order,
                  &t.boundary_order, &t.nodes, &t.least_nodes, &t.rows, &t.columns, &t.reach, &numbers) == 0
          ? copy_table(t, numbers, table)
          : FAIL(DPSBP_BAD_INPUT,
                 "dpsbp-gen wrote a table that this program cannot read; install both again");
  const char *caveat = json_string_value(json_array_get(root, CAVEAT_ITEM));
  if (status == DPSBP_OK && caveat) note_send("%s", caveat);
  json_decref(root);
  return status;
}

static DpsbpStatus digest_folder(Text *text, const char *path, Path *whole) {
  if (!realpath(path, whole->text)) return FAIL(DPSBP_BAD_INPUT, "%s: %s", path, strerror(errno));
  TRY(digest_add_folder(text, path, ".csv"));
  TRY(digest_add_folder(text, path, ".mtx"));
  return text_status(text);
}

DpsbpStatus demand_table(const char *path, OperatorTable **table) {
  Text text = {0}, json = {0};
  Path whole = {{0}};
  const bool folder = file_is_folder(path);
  DpsbpStatus status = folder ? digest_folder(&text, path, &whole) : text_read(&text, path);
  Order order = {.operator_file = path_name(folder ? whole.text : path),
                 .operator_text = text_string(&text),
                 .operator_folder = folder ? whole.text : NULL};
  snprintf(order.label, sizeof order.label, "the table of %.*s", (int)strcspn(order.operator_file, "\n"),
           order.operator_file);
  if (status == DPSBP_OK) status = obtain(&order, &json);
  if (status == DPSBP_OK) status = demand_parse_table(&json, table);
  text_free(&text), text_free(&json);
  return status;
}

/* ---- Kernels ---- */

static const Routine *routine_of(void *library, const char *symbol, const char *part) {
  char name[DIGEST_LENGTH + 24];
  snprintf(name, sizeof name, "%s_%s", symbol, part);
  const Routine *const *routine = dlsym(library, name);
  return routine ? *routine : NULL;
}

/* From memory: the bytes that were checked are those that run, and the entry may go at any time. The loader
 * knows a library by its path, so the descriptor stays open, and the symbols carry the key. */
static DpsbpStatus load(const Text *code, const char *symbol, Module *module) {
  const int file = memfd_create("dpsbp-kernel", MFD_CLOEXEC);
  char path[48];
  snprintf(path, sizeof path, "/proc/self/fd/%d", file);
  const bool written = file >= 0 && write(file, code->data, code->length) == (ssize_t)code->length;
  module->library = written ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
  if (!module->library) {
    error_set("it cannot be loaded: %s", written ? dlerror() : strerror(errno));
    if (file >= 0) close(file);
    return DPSBP_FAILED;
  }
  module->descriptor = file;
  module->kernel.rate = routine_of(module->library, symbol, "rate");
  module->kernel.tangent = routine_of(module->library, symbol, "tangent");
  return module->kernel.rate && module->kernel.tangent
             ? DPSBP_OK
             : FAIL(DPSBP_FAILED, "another library was loaded in its place");
}

DpsbpStatus demand_kernel(const KernelRequest *request, Module *module) {
  Kernel *kernel = &module->kernel;
  *kernel = (Kernel){request->table->name,  request->equation->name, request->scheme->form,
                     request->scheme->rule, isa_names[request->isa], .lanes = isa_lanes(request->isa)};
  const bool tabled = strcmp(request->table->family, "table") == 0;
  Order order = {.operator_file = tabled ? "operator.table" : "operator.lua",
                 .operator_text = request->table->spec,
                 .kernel = request};
  snprintf(order.label, sizeof order.label, "the kernel of %s (%s, %s%s%s) with %s for %s", kernel->equation,
           kernel->form, kernel->rule, *request->with ? ", " : "", request->with, kernel->operator_name,
           kernel->isa);
  Text code = {0};
  DpsbpStatus status = obtain(&order, &code);
  if (status == DPSBP_OK) status = load(&code, order.symbol, module);
  text_free(&code);
  return status;
}

void module_unload(Module *module) {
  if (module->library) dlclose(module->library), close(module->descriptor);
  module->library = NULL;
}
