/* The `stop` key. */
#ifndef SCENARIO_STOPS_H
#define SCENARIO_STOPS_H

#include "scenario/reader.h"

enum shape {
    SHAPE_SPHERE,
    SHAPE_BOX,
    SHAPE_CYLINDER
};

struct stop {
    bool inside; /* a particle stops on entering it; else on leaving it */
    enum shape shape;
    double low[3], high[3];
    double center[3], radius;
    double axis[3], length; /* which is infinite unless given */
};

struct stops {
    const struct stop *stop;
    size_t count;
};

bool stops_read(const struct reader *reader, const struct node *node, struct stops *stops);

#endif
