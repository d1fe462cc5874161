/* The order conditions of a composition, for any weights.
 *
 * A step h of the base is exp(h A1 + h^k Ak + ...), with a term for each k above its order (each
 * odd k, if it is symmetric). The A do not commute. Multiplying out the steps gives a sum over
 * words such as A1 A3 A1, and the composition has order p if every word up to h^p has the
 * coefficient that it has in exp(h A1). Words of A1 alone do, since the weights sum to 1; the
 * coefficients of the others must vanish. */
#include "order-conditions.h"

#include <math.h>

enum {
    HIGHEST_POWER = 13
};

struct word {
    int letters[HIGHEST_POWER];
    int length;
};

/* The word of total power `power` in h, in which a letter ends at each set bit of `cuts`. */
static struct word word_of(int power, unsigned cuts)
{
    struct word word = {.letters = {1}, .length = 1};
    for (int place = 0; place < power - 1; place++) {
        word.length += (int)(cuts >> place & 1);
        word.letters[word.length - 1]++;
    }
    return word;
}

/* The word's coefficient in the product of the steps. With `absolute`, the sum of the magnitudes of
 * its terms. */
static double coefficient(const struct word *word, const double *weights, size_t count,
                          bool absolute)
{
    double of_prefix[HIGHEST_POWER + 1] = {1};
    for (size_t stage = 0; stage < count; stage++) {
        const double weight = absolute ? fabs(weights[stage]) : weights[stage];
        for (int end = word->length; end > 0; end--) {
            double factor = 1; /* this stage supplies the letters from `start` to `end` */
            for (int start = end - 1; start >= 0; start--) {
                factor /= end - start;
                for (int k = 0; k < word->letters[start]; k++)
                    factor *= weight;
                of_prefix[end] += of_prefix[start] * factor;
            }
        }
    }
    return of_prefix[word->length];
}

int conditions_order(const double *weights, size_t count, int base_order, bool base_symmetric)
{
    for (int power = base_order + 1; power <= HIGHEST_POWER; power++) {
        for (unsigned cuts = 0; cuts < (1U << (power - 1)) - 1; cuts++) {
            const struct word word = word_of(power, cuts);
            bool occurs = true;
            for (int k = 0; k < word.length; k++)
                occurs &= word.letters[k] == 1 || (word.letters[k] > base_order &&
                                                   (word.letters[k] % 2 || !base_symmetric));
            if (occurs && !(fabs(coefficient(&word, weights, count, false)) <=
                            CONDITION_TOLERANCE * coefficient(&word, weights, count, true)))
                return power - 1;
        }
    }
    return base_order > HIGHEST_POWER ? base_order : HIGHEST_POWER;
}
