#include "run/loop.h"

#include "base/clock.h"
#include "output/recorder.h"
#include "run/schedule.h"

static larmor_result go_to_end(const struct loop *loop, struct recorder *recorder,
                               struct error *error)
{
    struct engine *engine = loop->engine;
    larmor_summary *summary = loop->summary;
    struct schedule schedule = schedule_make(engine);
    const double began = clock_seconds();
    for (engine_summarise(engine, summary); !engine_finished(engine);) {
        const bool interrupted = cluster_any(
            engine->plan.cluster, loop->progress && !loop->progress(loop->data, summary));
        if (schedule_is_due(&schedule, interrupted)) {
            if (!recorder_checkpoint(recorder, error))
                return error->result;
            schedule_note_saved(&schedule);
        }
        if (interrupted)
            return LARMOR_INTERRUPTED;
        if (!engine_advance(engine, schedule.next, error) || !recorder_take(recorder, error))
            return error->result;
        summary->seconds = clock_seconds() - began;
        engine_summarise(engine, summary);
    }
    if ((schedule_is_due_at_end(&schedule) && !recorder_checkpoint(recorder, error)) ||
        !recorder_write_final(recorder, error))
        return error->result;
    summary->seconds = clock_seconds() - began;
    return summary->diverged ? LARMOR_DIVERGED : LARMOR_OK;
}

larmor_result loop_run(const struct loop *loop, bool resume, struct error *error)
{
    struct recorder recorder;
    struct error closing;
    const larmor_result result = recorder_open(&recorder, loop->engine, resume, error)
                                     ? go_to_end(loop, &recorder, error)
                                     : error->result;
    if (recorder_close(&recorder, &closing) || result == LARMOR_FAILED ||
        result == LARMOR_BAD_INPUT)
        return result;
    *error = closing;
    return error->result;
}
