/* An extension of a field, a method or an interaction: a setting that would make a long run much
 * quicker. Its data is the text, which the core gives as a note once the run has taken some 20
 * seconds' worth of evaluations. Offer it only where the user has not chosen otherwise.
 *
 *     static const larmor_extension hinted[] = {{LARMOR_HINT, "\"order: 8\" is quicker"}, {0}};
 *
 * Wrappers need not pass it on. */
#ifndef LARMOR_HINT_H
#define LARMOR_HINT_H

#define LARMOR_HINT "larmor.hint"

#endif
