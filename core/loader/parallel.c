/* Runs a plugin's work on the threads, in rounds. */
#include "loader/parallel.h"

#include "base/bounds.h"
#include "base/openmp.h"
#include "base/wall_time.h"

#include <math.h>

#define FIRST_NOTE 2.0 /* seconds of wall time; the gaps then double, up to LONGEST_SILENCE */
#define LONGEST_SILENCE 60.0
#define ROUND_SECONDS 0.25

/* The work goes in rounds, so that the notes come from the caller's thread. */
bool parallel_run(const struct model_builder *builder, const char *what, size_t count,
                  void (*work)(void *data, size_t index), void *data)
{
    const int wanted = builder->threads > 0 ? builder->threads : omp_get_max_threads();
    const int threads = wanted < LIMIT_THREADS ? wanted : LIMIT_THREADS;
    const double start = wall_seconds();
    double due = FIRST_NOTE;
    for (size_t done = 0, round = (size_t)threads; done < count;) {
        const size_t end = count - done < round ? count : done + round;
        if (!error_unless_interrupted(builder->interrupted, builder->error))
            return false;
        const double before = wall_seconds();
#pragma omp parallel for num_threads(threads) schedule(dynamic)
        for (size_t index = done; index < end; index++)
            work(data, index);
        done = end;
        const double now = wall_seconds();
        const double spent = now - start;
        round *= now - before < ROUND_SECONDS ? 2 : 1;
        if (spent < due || done == count)
            continue;
        notify_note(builder->notifier, NOWHERE, "%s: %.0f%% done, and about %.0f s to go", what,
                    100 * (double)done / (double)count,
                    ceil(spent * (double)(count - done) / (double)done));
        due = spent + fmin(spent, LONGEST_SILENCE);
    }
    return true;
}
