/* The paper's Table 1. */
#include "runtime/analysis/gamma.h"
#include "runtime/paper/html.h"

#include <math.h>

static double printed_factor(int order) { return (order + 1) / 2.0; }

static bool odd_orders_follow_from_stencils(Work *work, Text *measured) {
  GammaFactor factors[GAMMA_ORDERS];
  gamma_factors(factors);
  bool holds = true;
  for (int order = 1; order <= GAMMA_ORDERS; order += 2) {
    const GammaFactor *row = &factors[order - 1];
    text_printf(measured, "%s%.12g", order == 1 ? "factors " : ", ", row->most_ratio);
    work->incomplete |= isnan(row->most_ratio);
    holds &= !row->extrapolated && fabs(row->factor - printed_factor(order)) < 1e-12;
  }
  return holds;
}

static void show(Work *work, Text *html) {
  (void)work;
  static const char *const headings[] = {"order",  "least j·Dⱼ/Dˢⱼ", "greatest", "factor",
                                         "source", "the paper's",    NULL};
  GammaFactor factors[GAMMA_ORDERS];
  gamma_factors(factors);
  html_table_begin(html, "Table 1. The factor c in γ_opt = (1 − α) c max |Δx ∂U/∂x|.", headings);
  for (int order = 1; order <= GAMMA_ORDERS; order++) {
    const GammaFactor *row = &factors[order - 1];
    html_row(html);
    html_element(html, "td", "%d", order);
    html_number(html, 6, row->least_ratio);
    html_number(html, 6, row->most_ratio);
    html_number(html, 6, row->factor);
    html_element(html, "td", "%s", row->extrapolated ? "extrapolated" : "stencil");
    html_number(html, 6, printed_factor(order));
  }
  html_table_end(html);
}

static const Claim claims[] = {{"For orders 1, 3, 5, 7 and 9 the stencils give γ_opt the factors 1 to 5.",
                                "at every offset, to 1e-12", odd_orders_follow_from_stencils, false,
                                AS_PRINTED}};

const Study gamma_study = {
    .name = "gamma",
    .title = "The optimal upwind parameter",
    .set_up =
        "Upwinding absorbs the residual flux of Burgers' split form exactly when j·Dⱼ/Dˢⱼ is the same at "
        "every offset j of the interior stencil. That holds for the odd orders of fd1 to fd10. The "
        "others are extrapolated along the line through those.",
    .claims = claims,
    .claim_count = COUNT(claims),
    .show = show};
