/* What a checkpoint's chunks hold, and writing and reading them. */
#include "output/checkpoint.h"

#include "base/byte_order.h"
#include "base/decimal.h"
#include "base/digest.h"
#include "output/early_formats.h"
#include "output/identity.h"
#include "output/replacement.h"
#include "output/stored_sums.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    PIECE_WORDS = CLUSTER_MESSAGE / WORD,
    MOST_SMALL_CHUNKS = 32
};

/* The state of the run as a whole, without its particles' records. */
struct run_state {
    struct engine_state state;
    double end;
    struct bookmark bookmark[GROWING_OUTPUTS];
    struct {
        uint64_t id_plus_1; /* the particle's id + 1, or 0 if the alarm was not raised */
        double t, value;
    } alarm[ALARMS];
};

/* A chunk of a few words. If a file lacks it, its words are zero. */
struct small_chunk {
    char tag[TAG_BYTES];
    void *words;
    size_t count;
};

static size_t list_small_chunks(struct run_state *run_state, struct small_chunk *list)
{
    struct engine_state *state = &run_state->state;
    struct findings *findings = &state->findings;
    const struct small_chunk fixed[] = {
        {"step", &state->step, 1},
        {"step_size", &state->h, 1},
        {"end", &run_state->end, 1},
        {"time", &state->t, 1},
        {"interval", &state->interval, 1},
        {"energy_error", &findings->physical, 1},
        {"modified_energy_error", &findings->modified, 1},
        {"evaluations", &findings->evaluations, 1},
        {"accepted_steps", &findings->accepted, 1},
        {"rejected_steps", &findings->rejected, 1},
        {"most_steps", &findings->most_steps, 1},
        {"shortest_step", &findings->shortest, 1},
        {"longest_step", &findings->longest, 1},
        {"bookmark.trajectory", &run_state->bookmark[OUTPUT_TRAJECTORY], 2},
        {"bookmark.section", &run_state->bookmark[OUTPUT_SECTION], 2},
        {"suspect.energy", &findings->suspect[SUSPECT_ENERGY], 2},
        {"suspect.gyration", &findings->suspect[SUSPECT_GYRATION], 2},
    };
    _Static_assert(COUNT_OF(fixed) + ALARMS <= MOST_SMALL_CHUNKS, "the list has room");
    size_t count = COUNT_OF(fixed);
    memcpy(list, fixed, sizeof fixed);
    for (size_t k = 0; k < ALARMS; k++) {
        list[count] = (struct small_chunk){.words = &run_state->alarm[k], .count = 3};
        snprintf(list[count++].tag, TAG_BYTES, "alarm.%s", alarm_names[k]);
    }
    return count;
}

struct cursor {
    const struct particles *particles;
    size_t index, word;
};

static size_t produce_records(void *source, void *piece)
{
    struct cursor *at = source;
    const struct particles *particles = at->particles;
    uint64_t *words = piece;
    size_t count = 0;
    for (; count < PIECE_WORDS && at->index < particles->count; count++) {
        words[count] = little_endian(
            at->word ? larmor_bits(particles_record(particles, at->index)[at->word - 1])
                     : particles->fates[at->index]);
        if (at->word++ == particles->layout.width) {
            at->word = 0;
            at->index++;
        }
    }
    return count * WORD;
}

/* Writes a line for each slot of a record, with the slot's width and name. */
static bool put_slots(struct chunk_writer *writer, const char *tag, const struct layout *layout,
                      struct error *error)
{
    struct arena arena = {0};
    struct draft draft;
    if (!draft_open(&draft, error))
        return false;
    for (size_t k = 0; k < layout->count; k++)
        fprintf(draft.stream, "%zu %s\n", layout->slot[k].width, layout->slot[k].name);
    const char *text = draft_close(&draft, &arena, error);
    const bool ok = text && chunks_put_text(writer, tag, text, error);
    arena_free(&arena);
    return ok;
}

/* Writes the file up to the start of the particles' records, which then come from every rank. */
static bool put_head(struct chunk_writer *writer, const struct engine *engine,
                     const struct checkpoint *checkpoint, struct error *error)
{
    const struct layout *layout = &engine->particles.layout;
    const struct stored_numbers *estimate = &checkpoint->estimate;
    struct run_state run_state = {engine_state_of(engine), .end = engine->plan.time.end};
    memcpy(run_state.bookmark, checkpoint->bookmark, sizeof run_state.bookmark);
    for (size_t k = 0; k < ALARMS; k++) {
        const struct alarm *alarm = &run_state.state.findings.alarm[k];
        run_state.alarm[k].id_plus_1 = alarm->raised ? alarm->id + 1 : 0;
        run_state.alarm[k].t = alarm->t;
        run_state.alarm[k].value = alarm->value;
    }
    struct small_chunk list[MOST_SMALL_CHUNKS];
    const size_t count = list_small_chunks(&run_state, list);
    bool ok = chunks_begin(writer, error);
    for (size_t k = 0; ok && k < count; k++)
        ok = chunks_put_words(writer, list[k].tag, list[k].words, list[k].count, error);
    return ok && chunks_put_text(writer, "identity", checkpoint->identity, error) &&
           (!estimate->count ||
            (put_slots(writer, "estimate.slots", estimate->layout, error) &&
             chunks_put_words(writer, "estimate", estimate->numbers, estimate->count, error))) &&
           put_slots(writer, "slots", layout, error) &&
           chunks_open(writer, "records",
                       engine->plan.scenario->particles.particles * (layout->width + 1) * WORD,
                       error);
}

bool checkpoint_write(const struct engine *engine, const struct checkpoint *checkpoint,
                      struct file *claim, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const bool root = !cluster_rank(cluster);
    struct replacement replacement = {0};
    struct chunk_writer writer = {.path = engine->plan.scenario->output.checkpoint.path};
    const bool opened = root && replacement_open(&replacement, writer.path, claim, error);
    writer.file = replacement.stream;
    struct cursor cursor = {engine_settled(engine), 0, 0};
    bool ok =
        cluster_agree(cluster, !root || (opened && put_head(&writer, engine, checkpoint, error)),
                      error) &&
        cluster_agree(cluster,
                      cluster_funnel(cluster,
                                     (struct funnel){produce_records, &cursor, chunks_put, &writer},
                                     error),
                      error) &&
        stored_sums_write(&writer, engine, checkpoint->results, error);
    if (root)
        ok = replacement_close(&replacement, ok && chunks_end(&writer, error), error);
    return cluster_agree(cluster, ok, error);
}

bool checkpoint_is_at(const char *path)
{
    FILE *file = fopen(path, "rbe");
    uint64_t word = 0;
    const bool is =
        file && fread(&word, WORD, 1, file) == 1 && little_endian(word) == CHECKPOINT_MAGIC;
    if (file)
        fclose(file);
    return is;
}

struct input {
    struct chunk_reader chunks;
    const struct output_file *name;
    struct arena *arena;
    struct layout *layout, *estimate_layout;
};

static bool refuse_damaged(const struct input *in, const char *how, struct error *error)
{
    return error_input(error, in->name->place,
                       "the checkpoint \"%s\" is damaged (%s), and nothing has been changed; "
                       "restore it from a copy, or remove it to start again",
                       in->name->path, how);
}

static bool refuse_sizes(const struct input *in, struct error *error)
{
    return refuse_damaged(in, "its sizes do not add up", error);
}

static bool read_slots(const struct input *in, const char *tag, struct layout *layout)
{
    char *text = chunks_get_text(&in->chunks, tag, in->arena);
    while (text && *text) {
        char *name = NULL;
        const unsigned long long width = strtoull(text, &name, 10);
        text = strchr(name, '\n');
        if (*name != ' ' || !text || width > in->chunks.size || layout->count == MOST_SLOTS)
            return false;
        *text++ = '\0';
        (void)layout_add(layout, name + 1, (size_t)width);
    }
    return true;
}

/* Checks the file, and lists its chunks and slots. Only rank 0 checks the digest, which needs the
 * whole file. */
static bool list_chunks(struct input *in, const struct engine_plan *plan, struct error *error)
{
    struct chunk_reader *chunks = &in->chunks;
    struct stat about;
    uint64_t magic = 0;
    uint64_t format = 0;
    if (!chunks->file || fstat(fileno(chunks->file), &about) != 0)
        return error_input(error, in->name->place, "cannot read \"%s\": %s; every rank needs it",
                           in->name->path, strerror(errno));
    chunks->size = (uint64_t)about.st_size;
    if (!chunks_get_words(chunks, &magic, 1) || magic != CHECKPOINT_MAGIC)
        return refuse_damaged(in, "it does not begin as a checkpoint does", error);
    if (!chunks_get_words(chunks, &format, 1) || chunks->size % WORD ||
        (!cluster_rank(plan->cluster) && !chunks_have_sound_digest(chunks)))
        return refuse_damaged(in, "its checksum is wrong", error);
    if (format < 1 || format > CHECKPOINT_FORMAT)
        return error_input(error, in->name->place,
                           "the checkpoint \"%s\" has format %" PRIu64 ", and this Larmor reads "
                           "formats 1 to %d; use a newer one",
                           in->name->path, format, CHECKPOINT_FORMAT);
    if (format > 2)
        return (chunks_list(chunks) && read_slots(in, "slots", in->layout) &&
                read_slots(in, "estimate.slots", in->estimate_layout)) ||
               refuse_sizes(in, error);
    in->estimate_layout = in->layout;
    return early_format_list(chunks, format, plan, in->layout) || refuse_sizes(in, error);
}

static bool check_identity(const struct input *in, const char *present, struct error *error)
{
    struct arena arena = {0};
    const char *stored = chunks_get_text(&in->chunks, "identity", &arena);
    const bool ok = stored ? identity_compare(stored, present, in->name, &arena, error)
                           : refuse_damaged(in, "it is cut short", error);
    arena_free(&arena);
    return ok;
}

static bool read_run_state(const struct input *in, struct run_state *run_state, struct error *error)
{
    struct small_chunk list[MOST_SMALL_CHUNKS];
    const size_t count = list_small_chunks(run_state, list);
    for (size_t k = 0; k < count; k++) {
        const struct chunk *chunk = chunks_find(&in->chunks, list[k].tag);
        if (chunk &&
            !(chunk->bytes == list[k].count * WORD && chunks_seek(&in->chunks, chunk->offset) &&
              chunks_get_words(&in->chunks, list[k].words, list[k].count)))
            return refuse_sizes(in, error);
    }
    return true;
}

/* Checks the stored state against the scenario's times, and completes it. The stored step is kept,
 * because a step from steps_per_gyration may round differently on another machine. The stored
 * defaults of max_step and interval are kept too, because a later end would change them. */
static bool accept_run_state(const struct input *in, const struct engine_plan *plan,
                             struct run_state *run_state, struct error *error)
{
    const struct time_span *time = &plan->time;
    struct engine_state *state = &run_state->state;
    const double h = state->h;
    const double end = run_state->end;
    if (!(fabs(h) > 0 && isfinite(h) && isfinite(end)))
        return refuse_damaged(in, "its step is no number", error);
    if ((time->end - end) * copysign(1, h) < 0)
        return error_input(
            error, in->name->place,
            "cannot resume from \"%s\": time.end was %s, and is now %s; it may only be extended",
            in->name->path, decimal_of(end).text, decimal_of(time->end).text);
    struct timeline timeline;
    if (!timeline_make(&timeline, time, fabs(h), "step", error))
        return false;
    if (!plan_is_adaptive(plan)) {
        state->t = timeline_time(&timeline, state->step);
        state->interval = 0;
    }
    for (size_t k = 0; k < SUSPECTS; k++)
        state->findings.suspect[k].id %= plan->scenario->particles.particles;
    for (size_t k = 0; k < ALARMS; k++)
        state->findings.alarm[k] =
            (struct alarm){run_state->alarm[k].id_plus_1, run_state->alarm[k].t,
                           fabs(run_state->alarm[k].t - time->start),
                           run_state->alarm[k].id_plus_1 - 1, run_state->alarm[k].value};
    const bool within =
        state->t >= fmin(time->start, time->end) && state->t <= fmax(time->start, time->end);
    return (state->step <= timeline.steps && within && state->interval >= 0 &&
            isfinite(state->interval) && timeline_count(&timeline, state->t) == state->step) ||
           refuse_damaged(in, "its step is past its end", error);
}

static bool refuse_slot(const struct input *in, const struct slot *slot, struct error *error)
{
    if (strcmp(slot->name, "method") == 0)
        return error_input(error, in->name->place,
                           "cannot resume from \"%s\": the method now keeps another number of "
                           "values with each particle; use the plugin that wrote it",
                           in->name->path);
    return error_input(
        error, in->name->place,
        "cannot resume from \"%s\": its run did not keep \"%s\" with each particle; remove "
        "what needs that, or run without --resume to start again",
        in->name->path, slot->name);
}

/* Reads this rank's particles. Each is stored as its fate, and then its record. */
static bool read_particles(const struct input *in, struct engine *engine, double t,
                           struct error *error)
{
    const struct particles *particles = &engine->particles;
    const struct chunk *chunk = chunks_find(&in->chunks, "records");
    const size_t width = in->layout->width;
    const uint64_t each = (width + 1) * WORD;
    if (!chunk || chunk->bytes % each ||
        chunk->bytes / each != engine->plan.scenario->particles.particles)
        return refuse_sizes(in, error);
    struct conversion conversion;
    const struct slot *misfit = conversion_make(&conversion, &particles->layout, in->layout);
    if (misfit)
        return refuse_slot(in, misfit, error);
    double *stored = arena_array(in->arena, width, sizeof *stored, error);
    bool ok = stored && chunks_seek(&in->chunks, chunk->offset + particles->first_id * each);
    for (size_t index = 0; ok && index < particles->count; index++) {
        uint64_t fate = 0;
        ok = chunks_get_words(&in->chunks, &fate, 1) &&
             chunks_get_words(&in->chunks, stored, width) &&
             engine_adopt(engine, index, (double)fate, &conversion, stored, t);
    }
    return ok || (stored && refuse_sizes(in, error));
}

static bool read_estimate(const struct input *in, struct stored_numbers *estimate,
                          struct error *error)
{
    const struct chunk *chunk = chunks_find(&in->chunks, "estimate");
    const size_t count = chunk ? (size_t)(chunk->bytes / WORD) : 0;
    double *numbers = arena_array(in->arena, count, sizeof *numbers, error);
    *estimate = (struct stored_numbers){numbers, count, in->estimate_layout};
    return numbers && (!count ||
                       (chunks_seek(&in->chunks, chunk->offset) &&
                        chunks_get_words(&in->chunks, numbers, count)) ||
                       refuse_damaged(in, "it is cut short", error));
}

/* The caller must close in->chunks.file if it is not NULL, even after a failure. */
static bool open_checkpoint(struct input *in, const struct engine_plan *plan, const char *identity,
                            struct arena *arena, struct error *error)
{
    const struct output_file *name = &plan->scenario->output.checkpoint;
    struct layout *layouts = arena_array(arena, 2, sizeof *layouts, error);
    *in = (struct input){
        {.file = fopen(name->path, "rbe")}, name, arena, layouts, layouts ? layouts + 1 : NULL};
    return layouts && list_chunks(in, plan, error) &&
           (cluster_rank(plan->cluster) || check_identity(in, identity, error));
}

/* A lack of memory must not pass for damage, whose remedy is to remove the checkpoint. */
static bool read_results(const struct input *in, const struct engine_plan *plan,
                         struct results *results, struct error *error)
{
    error->out_of_memory = false;
    if (stored_sums_read_results(&in->chunks, plan->scenario, results, !cluster_rank(plan->cluster),
                                 error))
        return true;
    if (!error->out_of_memory)
        return refuse_sizes(in, error);
    error_explain_memory(error, in->name->place, "the results in this checkpoint",
                         "resume with fewer ranks on the first machine");
    return false;
}

bool checkpoint_read_results(const struct engine *engine, const struct checkpoint *checkpoint,
                             struct arena *arena, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    struct input in;
    const bool ok = open_checkpoint(&in, plan, checkpoint->identity, arena, error) &&
                    read_results(&in, plan, checkpoint->results, error);
    if (in.chunks.file)
        fclose(in.chunks.file);
    return cluster_agree(plan->cluster, ok, error);
}

bool checkpoint_read(struct engine *engine, struct checkpoint *checkpoint, struct arena *arena,
                     struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const bool root = !cluster_rank(cluster);
    struct input in;
    struct run_state run_state = {0};
    const bool ok =
        open_checkpoint(&in, &engine->plan, checkpoint->identity, arena, error) &&
        read_run_state(&in, &run_state, error) &&
        accept_run_state(&in, &engine->plan, &run_state, error) &&
        read_particles(&in, engine, run_state.state.t, error) &&
        (!root || read_estimate(&in, &checkpoint->estimate, error)) &&
        (!root || !plan_sums_time(&engine->plan) ||
         stored_sums_read_bins(&in.chunks, &engine->time_spent) || refuse_sizes(&in, error));
    if (in.chunks.file)
        fclose(in.chunks.file);
    if (!cluster_agree(cluster, ok, error))
        return false;
    memcpy(checkpoint->bookmark, run_state.bookmark, sizeof run_state.bookmark);
    return engine_restore(engine, &run_state.state, error);
}
