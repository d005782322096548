/* Any stepper's spec is refused, or has schedules within their bounds and a region. */
#include "common/stepper/region.h"
#include "common/stepper/schedule.h"
#include "common/stepper/spec.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Tableau tableau;
  static Schedule schedule;
  if (tableau_load(&tableau, fuzz_file("stepper.lua", data, size)) != DPSBP_OK) return 0;
  for (ScheduleKind kind = SCHEDULE_BARE; kind <= SCHEDULE_ESTIMATING; kind++) {
    schedule_create(&schedule, &tableau, kind);
    if (schedule.stage_count < 1 || schedule.arrays < 2 || schedule.arrays > MOST_ARRAYS) abort();
  }
  if (!(region_of(&tableau).outer >= 0)) abort();
  return 0;
}
