/* The voltages as a sum of *drives*: each is a function of time, with a weight for every part. */
#ifndef ELECTRODES_VOLTAGES_H
#define ELECTRODES_VOLTAGES_H

#include <larmor/expressions.h>
#include <larmor/kernel.h>

struct voltages {
    size_t parts, drives;
    /* Each drive's function of time; NULL for the constant drive, whose value is 1. */
    const larmor_program **program;
    double *weight;    /* by drive, and then by part */
    larmor_term *term; /* of each part */
    /* Numbers the smooth pieces of time; NULL if all the voltages are smooth. */
    const larmor_program *piece;
    bool timed;
    size_t scratch_size;
};

bool voltages_read(const larmor_setup *setup, struct voltages *voltages);
/* The value of each drive at each point's time. They are kept in the points' scratch. */
const larmor_scalars *voltages_drive(const struct voltages *voltages, const larmor_points *points);
/* Gives two times for each drive: when it is least and when it is greatest within the span. It also
 * finds a pulse that is shorter than the spacing of its samples. */
bool voltages_find_extremes(const larmor_setup *setup, const struct voltages *voltages,
                            double start, double span, double *times);
/* Gives the voltage of each part at the time t. */
bool voltages_at(const larmor_setup *setup, const struct voltages *voltages, double t,
                 double *each);

#endif
