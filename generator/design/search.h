/* The search for the best closure of a model: local descents from seeded starts. */
#ifndef GENERATOR_DESIGN_SEARCH_H
#define GENERATOR_DESIGN_SEARCH_H

#include "generator/design/model.h"

/* Takes the parameters of the direct design, and leaves the best found for the spec's objective. They meet
 * its pins, keep its gaps if it gives them, and exceed its cap on the radius only if nothing found met it. */
DpsbpStatus search_closure(const OperatorSpec *spec, const Model *model, double *parameters);

#endif
