/* How the copies of a repeated field lie. All is in the base's own frame, in which copy k is moved
 * by k periods. */
#ifndef PLACED_LAYOUT_H
#define PLACED_LAYOUT_H

#include <larmor/cost.h>
#include <larmor/kernel.h>

/* A map whose length is within this fraction of a period of a whole number of periods is taken to
 * fit them exactly. */
#define FIT 1e-6

struct copies {
    larmor_vec3 direction; /* of the period */
    double length;         /* of the period; 0 for a field that is not repeated */
    double count;          /* of the copies, from copy 0 on; infinite for no end on either side */
    double low, high;      /* the interval of the base that is used, along the direction */
    double slack;          /* at a joint, a point this near to the interval is moved into it */
    double rise;           /* of the potential from one copy to the next, where they meet */
    size_t layers;         /* the most copies that reach one point */
    larmor_cost cost;      /* of evaluating all the layers */
    bool everywhere;       /* every copy reaches every point */
    bool cut;              /* the base goes on beyond the interval */
};

#endif
