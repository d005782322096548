/* Tests of what the paper says about more than one study. They read these kinds of job, for every operator:
 *
 *   split      all eigenvalues of the split form without upwinding
 *   upwinded   all eigenvalues with the case's own upwinding
 *   flux       all eigenvalues of the flux form without upwinding
 *   perturb    the evolution of the fastest mode
 */
#ifndef RUNTIME_PAPER_CLAIMS_H
#define RUNTIME_PAPER_CLAIMS_H

#include "runtime/paper/study.h"

/* Whether nothing grows in the spectra of one kind. */
bool nothing_grows(Work *work, const char *kind, Text *measured);

bool flux_form_is_neutral(Work *work, Text *measured);
bool upwinding_stabilises(Work *work, Text *measured);
bool split_form_is_unstable(Work *work, Text *measured);
bool mode_is_unresolved(Work *work, Text *measured);
bool flux_norm_stays(Work *work, Text *measured);
bool norm_grows_at_eigenvalue(Work *work, Text *measured);

bool growth_slows(Work *work, Text *measured);
bool norm_settles(Work *work, Text *measured);
bool upwinded_norm_decays(Work *work, Text *measured);

/* clang-format off */
#define FLUX_FORM_IS_NEUTRAL {"The flux form is linearly stable without upwinding.", \
  "no real part above round-off", flux_form_is_neutral, false, AS_PRINTED}
#define SPLIT_FORM_IS_UNSTABLE {"Without upwinding the split form is unstable, with its spectrum evenly split " \
  "between growth and decay.", "of the eigenvalues off the imaginary axis, 40% to 60% grow; and the " \
  "spectrum reaches as far left as right, within 20%", \
  split_form_is_unstable, false, AS_PRINTED}
#define MODE_IS_UNRESOLVED {"The fastest mode is an unresolved oscillation.", \
  "under 10 nodes a wavelength", mode_is_unresolved, false, AS_PRINTED}
#define FLUX_NORM_STAYS {"Under the flux form the perturbation's norm stays constant.", \
  "within 10% of its first value", flux_norm_stays, false, AS_PRINTED}
#define NORM_GROWS_AT_EIGENVALUE {"Without upwinding the perturbation grows at the eigenvalue's rate.", \
  "within 2%", norm_grows_at_eigenvalue, false, AS_PRINTED}
#define GROWTH_SLOWS {"Growth at that rate ends once the perturbation is large.", \
  "no breakdown, and over the last tenth of the run under half of the eigenvalue's rate", \
  growth_slows, false, AS_PRINTED}
#define NORM_SETTLES {"The norm then stays level.", "under a twentieth, with no breakdown", \
  norm_settles, false, AS_PRINTED}
#define UPWINDED_NORM_DECAYS {"With upwinding the perturbation decays.", \
  "to under a tenth of its first value", upwinded_norm_decays, false, AS_PRINTED}
/* clang-format on */

#endif
