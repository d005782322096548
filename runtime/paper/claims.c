#include "runtime/paper/claims.h"

bool nothing_grows(Work *work, const char *kind, Text *measured) {
  const bool stable = work_range(work, kind, "stable").least == 1;
  const Range growth = work_range(work, kind, "rightmost.re");
  if (stable)
    text_printf(measured, "growth rate at most %.1e", growth.most);
  else
    range_describe(measured, "growth rate ", growth);
  return stable;
}

bool flux_form_is_neutral(Work *work, Text *measured) { return nothing_grows(work, "flux", measured); }

bool upwinding_stabilises(Work *work, Text *measured) { return nothing_grows(work, "upwinded", measured); }

bool split_form_is_unstable(Work *work, Text *measured) {
  const Range balance = work_ratio(work, "split", "leftmost.re", "rightmost.re");
  range_describe(measured, "growth rate ", work_range(work, "split", "rightmost.re"));
  range_describe(measured, "; fastest decay / fastest growth ", (Range){-balance.most, -balance.least});
  const Range share = work_share(work, "split", "growing", "decaying");
  range_describe(measured, "; growing / (growing + decaying) ", share);
  return work_range(work, "split", "stable").most == 0 && balance.least >= -1.2 && balance.most <= -0.8 &&
         share.least >= 0.4 && share.most <= 0.6;
}

bool mode_is_unresolved(Work *work, Text *measured) {
  range_describe(measured, "nodes a wavelength: ", work_range(work, "split", "nodes_per_wavelength"));
  return work_range(work, "split", "resolved").most == 0;
}

bool flux_norm_stays(Work *work, Text *measured) {
  const Range last = work_ratio(work, "perturb", "schemes.flux.final_norm", "schemes.flux.initial_norm");
  const Range top = work_ratio(work, "perturb", "schemes.flux.largest_norm", "schemes.flux.initial_norm");
  range_describe(measured, "last / first norm ", last);
  range_describe(measured, "; largest / first ", top);
  return last.least >= 0.9 && top.most <= 1.1;
}

bool norm_grows_at_eigenvalue(Work *work, Text *measured) {
  const Range ratio = work_ratio(work, "perturb", "schemes.split.rate", "rightmost.re");
  text_printf(measured, "fitted rate / eigenvalue %.4f to %.4f", ratio.least, ratio.most);
  return ratio.least >= 0.98 && ratio.most <= 1.02;
}

/* Whether the split form's longest evolutions all reach their end, and by then grow at under this share of
 * their eigenvalue's rate. */
static bool late_rate_is_below(Work *work, double share, Text *measured) {
  const char *kind = work->study->longest.kind;
  const Range ratio = work_ratio(work, kind, "schemes.split.final_rate", "rightmost.re");
  const Range time = work_range(work, kind, "schemes.split.time");
  const bool broke_down = time.least < work->study->longest.stop;
  range_describe(measured, "at t = ", time);
  range_describe(measured, ": norm ", work_range(work, kind, "schemes.split.final_norm"));
  range_describe(measured, "; rate / eigenvalue ", ratio);
  if (broke_down) text_add(measured, "; a run broke down");
  return ratio.most < share && !broke_down;
}

bool growth_slows(Work *work, Text *measured) { return late_rate_is_below(work, 0.5, measured); }

bool norm_settles(Work *work, Text *measured) { return late_rate_is_below(work, 0.05, measured); }

bool upwinded_norm_decays(Work *work, Text *measured) {
  const Range ratio =
      work_ratio(work, "perturb", "schemes.upwinded.final_norm", "schemes.upwinded.initial_norm");
  range_describe(measured, "last / first norm ", ratio);
  return ratio.most < 0.1;
}
