/* An extension of an interaction that gives kicks: one orbit of a guiding centre may stand for
 * several, for as long as all the kicks together change it little.
 *
 * The core then slows each centre's motion, by a factor that it chooses anew every few orbits. The
 * time and the kicks stay true. An orbit is counted by its turning points in z. That is right only
 * where orbits close, as in a field that is the same all round the z axis, and it is for the
 * interaction to warn of any other. */
#ifndef LARMOR_STRETCH_H
#define LARMOR_STRETCH_H

#define LARMOR_STRETCH "larmor.stretch"

typedef struct larmor_stretch {
    double change; /* the kicks' rate times the time that one orbit stands for */
} larmor_stretch;

#endif
