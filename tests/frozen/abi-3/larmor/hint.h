/* An extension of a field, a method or an interaction: advice on a setting that would make a long
 * run much quicker. Its data is the text, which the core gives as a note once the run has done
 * about 20 seconds' worth of evaluations. Offer it only if the user has left that setting at its
 * default.
 *
 *     static const larmor_extension hinted[] = {{LARMOR_HINT, "\"order: 8\" is quicker"}, {0}};
 *
 * Wrappers need not pass it on. */
#ifndef LARMOR_HINT_H
#define LARMOR_HINT_H

#define LARMOR_HINT "larmor.hint"

#endif
