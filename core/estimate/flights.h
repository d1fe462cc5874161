/* The error estimate of a run with kicks. Two traces would get different kicks, and part for that
 * reason alone. So the chosen particles are traced once more with their kicks. From states along
 * those orbits they are then traced twice without kicks, each time for a *free flight*, which lasts
 * until the kicks would have randomised the error. At a fixed step, further flights cross the
 * edges of the field. The worst flight stands for the run. */
#ifndef ESTIMATE_FLIGHTS_H
#define ESTIMATE_FLIGHTS_H

#include "estimate/estimate.h"

/* Call after the run, once its arrivals are counted. Leaves the worst flight in the estimate's plan
 * and pair, traced to its end. The estimate is left `behind` if `goes_on` has returned false, and
 * inactive if there is no flight. */
bool flights_find_worst(struct estimate *estimate, const struct model_builder *builder,
                        bool (*goes_on)(void *data), void *data, struct error *error);

#endif
