/* The ways to meet a tolerance. */
#ifndef TESTS_WAYS_H
#define TESTS_WAYS_H

#define COMPOSED "{name: composition, base: boris}"

static const char *const ways[] __attribute__((unused)) = {
    COMPOSED, "extrapolation",
    "{name: composition, base: boris, stages: 13}", /* by step doubling */
};

#endif
