/* The built-in weights of `composition`. */
#ifndef PLUGINS_WEIGHTS_H
#define PLUGINS_WEIGHTS_H

#include <stddef.h>

enum {
    ESTIMATING_STAGES = 21 /* the weights for which embedded-error.c has an error estimate */
};

struct weights {
    int order;
    size_t stages;
    double half[18]; /* the first half of a palindrome, with its middle */
};

/* The first with this order and number of stages, where 0 stands for any; NULL if there is none. */
const struct weights *weights_find(int order, size_t stages);

#endif
