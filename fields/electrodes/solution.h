/* A *solution* has the charges for 1 V on each conductor in turn, from which those for any voltages
 * follow. Its error is measured at *tests*, which are points; the error of U at one is
 * its *miss*. */
#ifndef ELECTRODES_SOLUTION_H
#define ELECTRODES_SOLUTION_H

#include "geometry.h"

/* A miss this large, for 1 V, shows that the equations are nearly singular. */
#define SOLUTION_HOPELESS 3

/* All the lists are in one block of doubles, so that it can be saved and recalled whole. */
struct solution {
    size_t elements;
    size_t element_size; /* in doubles, of which the first is the index of the element's part */
    size_t charges;      /* each element has equally many */
    size_t tests, hints, conductors;
    double *element;
    double *charge; /* by conductor: the charges, and then the potential far away */
    double *place;  /* three scaled coordinates for each test */
    double *miss;   /* by test, and then by conductor: the error of the potential there */
    /* By conductor: what the solver keeps in order to make a finer form of the solution. */
    double *hint;
    double *block;
};

/* Fills `charge` with the right-hand sides: 1 on the elements of each conductor in turn. */
void solution_demand(const struct geometry *geometry, struct solution *solution);
/* The potential at a point: the sum of row[j] charge[j], plus the potential far away. */
double solution_sum(larmor_isa isa, const double *row, const double *charge, size_t charges);
/* The largest miss at `count` tests from `first` on, for any conductor. A NaN counts
 * as infinite. */
double solution_worst(const struct solution *solution, size_t first, size_t count);
/* The charges, and the potential far away, for a voltage on each part. */
void solution_combine(const struct geometry *geometry, const struct solution *solution,
                      const double *voltage, double *charge);

/* A solver makes a solution for some elements, and proposes finer ones. */
struct solver {
    size_t element_size, charges_each, tests_each, hints_each;
    size_t most_pieces; /* the most into which one round cuts an element */
    /* Fills in a solution that has only its elements. It puts the next round's elements in `finer`
     * and their number in `count`, which is 0 if no more rounds are needed. */
    bool (*solve)(const struct geometry *geometry, const larmor_setup *setup,
                  struct solution *solution, double *finer, size_t *count);
};

/* Takes the solution from an earlier run of the sweep, or from `solution_file`, or else solves and
 * refines these elements. Its memory is borrowed. */
bool solution_find(const struct geometry *geometry, const struct solver *solver,
                   const double *elements, size_t count, struct solution *solution);

#endif
