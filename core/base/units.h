/* Units such as MeV, kV/cm or V s/m^2. */
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include <stdbool.h>
#include <stddef.h>

/* CODATA 2022. */
#define LIGHT_SPEED 299792458.0
#define ELEMENTARY_CHARGE 1.602176634e-19
#define ATOMIC_MASS 1.66053906892e-27
#define BOLTZMANN 1.380649e-23

#define LEAST_BARE_ENERGY 1e-4 /* joules: a bare energy above this was probably meant in eV */

enum {
    DIMENSIONS = 5 /* length, mass, time, current, temperature */
};

/* A unit's size in SI is factor * 10^decades. Keeping the decades apart makes 1e4 G exactly 1 T. */
struct unit {
    double factor;
    int decades;
    int power[DIMENSIONS];
    /* It has a symbol that release 1.1.0 did not know. Such a symbol must have the right letter
     * case. */
    bool recent;
    /* A symbol of one or two letters was found only in another letter case, so another unit may be
     * meant. */
    bool recased;
};

enum unit_result {
    UNIT_KNOWN,
    UNIT_UNKNOWN,
    UNIT_AMBIGUOUS /* its letter case is wrong, and more than one could be meant */
};

enum unit_result unit_parse(const char *text, size_t length, struct unit *unit);

struct unit_text {
    double factor;
    char text[48]; /* for unit_parse */
};

/* For a unit as papers and codes write it, such as "1e19 m-3" or "10^13/cm**3". Takes off the
 * factor, and writes the last power with ^. False if the text is too long. */
bool unit_tidy(const char *text, size_t length, struct unit_text *tidy);

struct unit_spelling {
    char text[24];
    bool guessed; /* another letter case gives another size of the same dimension */
};

/* For a unit from a text that is all capitals, where MM may stand for mm. Chooses the letter case
 * that gives the dimension of `si`, or any dimension if that is NULL. Sizes that are hardly used,
 * such as Mm, Ms and PC, are passed over. If that leaves none, or several as with MEV, the spelling
 * stays as it is. False if the text is too long for that. */
bool unit_respell(const char *capitals, const char *si, struct unit_spelling *spelling);
/* Whether a unit has the same dimension as the unit `si`, such as "V/m". */
bool unit_measures(const struct unit *unit, const char *si);
double unit_apply(const struct unit *unit, double value);

#endif
