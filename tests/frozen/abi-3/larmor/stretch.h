/* An extension of an interaction that gives kicks: one orbit of a guiding centre may stand for
 * several, for as long as the kicks during all of them change it little.
 *
 * The core then slows each centre's motion, by a factor that it chooses anew every few orbits,
 * while the time and the kicks keep their true rate. It counts orbits by their turning points in z.
 * That is right only where orbits close, as in a field that is symmetric about the z axis, and the
 * interaction should warn of any other field. */
#ifndef LARMOR_STRETCH_H
#define LARMOR_STRETCH_H

#define LARMOR_STRETCH "larmor.stretch"

typedef struct larmor_stretch {
    /* What the core aims at for the kicks' rate times the time that one slowed orbit takes; it must
     * be positive. */
    double change;
} larmor_stretch;

#endif
