/* Writes and reads checkpoints, of every format so far. */
#include "output/checkpoint.h"

#include "base/decimal.h"
#include "base/digest.h"
#include "output/identity.h"
#include "output/replacement.h"

#include <errno.h>
#include <inttypes.h>

#define MAGIC UINT64_C(0x4b43524f4d52414c) /* "LARMORCK" */
#define FORMAT 2

/* The file is 64-bit little-endian words: these, the identity, the particles, the estimate, and a
 * digest of all. */
enum word {
    WORD_MAGIC,
    WORD_VERSION,
    WORD_IDENTITY_BYTES,
    WORD_PARTICLES,
    WORD_WIDTH, /* of a record; each particle has its fate, then its record */
    WORD_STEP,
    WORD_STEP_SIZE,
    WORD_END,
    WORD_ENERGY_ERROR,
    WORD_MODIFIED_ERROR,
    WORD_BOOKMARKS, /* size and digest, for the trajectory and the section */
    FORMAT_1_WORDS = WORD_BOOKMARKS + 4,
    WORD_TIME = FORMAT_1_WORDS,
    WORD_INTERVAL,
    WORD_EVALUATIONS,
    WORD_ACCEPTED,
    WORD_REJECTED,
    WORD_MOST_STEPS,
    WORD_SHORTEST,
    WORD_LONGEST,
    WORD_SUSPECTS,                              /* value and id of each */
    WORD_ALARMS = WORD_SUSPECTS + 2 * SUSPECTS, /* id + 1 or else 0, time and value of each */
    WORD_ESTIMATE_WORDS = WORD_ALARMS + 3 * ALARMS,
    HEADER_WORDS,
    WORD = sizeof(uint64_t),
    PIECE_WORDS = CLUSTER_MESSAGE / WORD
};

struct writer {
    FILE *file;
    const char *path;
    uint64_t digest;
};

static bool put(void *sink, const void *bytes, size_t size, struct error *error)
{
    static const char padding[WORD] = {0};
    struct writer *writer = sink;
    const size_t extra = (WORD - size % WORD) % WORD;
    writer->digest = digest_bytes(writer->digest, bytes, size);
    return (fwrite(bytes, 1, size, writer->file) == size &&
            fwrite(padding, 1, extra, writer->file) == extra) ||
           file_fail(writer->path, error);
}

struct producer {
    const struct particles *particles;
    size_t index, word;
};

static size_t produce(void *source, void *piece)
{
    struct producer *at = source;
    const struct particles *particles = at->particles;
    uint64_t *words = piece;
    size_t count = 0;
    for (; count < PIECE_WORDS && at->index < particles->count; count++) {
        words[count] =
            htole64(at->word ? larmor_bits(particles_record(particles, at->index)[at->word - 1])
                             : particles->fates[at->index]);
        if (at->word++ == particles->width) {
            at->word = 0;
            at->index++;
        }
    }
    return count * WORD;
}

static bool put_header(struct writer *writer, const struct engine *engine,
                       const struct checkpoint *checkpoint, struct error *error)
{
    const struct engine_state state = engine_state_of(engine);
    uint64_t header[HEADER_WORDS] = {
        [WORD_MAGIC] = MAGIC,
        [WORD_VERSION] = FORMAT,
        [WORD_IDENTITY_BYTES] = strlen(checkpoint->identity),
        [WORD_PARTICLES] = engine->plan.scenario->particles.particles,
        [WORD_WIDTH] = engine->particles.width,
        [WORD_STEP] = state.step,
        [WORD_STEP_SIZE] = larmor_bits(state.h),
        [WORD_END] = larmor_bits(engine->plan.time.end),
        [WORD_ENERGY_ERROR] = larmor_bits(state.findings.physical),
        [WORD_MODIFIED_ERROR] = larmor_bits(state.findings.modified),
        [WORD_TIME] = larmor_bits(state.t),
        [WORD_INTERVAL] = larmor_bits(state.interval),
        [WORD_EVALUATIONS] = state.findings.evaluations,
        [WORD_ACCEPTED] = state.findings.accepted,
        [WORD_REJECTED] = state.findings.rejected,
        [WORD_MOST_STEPS] = state.findings.most_steps,
        [WORD_SHORTEST] = larmor_bits(state.findings.shortest),
        [WORD_LONGEST] = larmor_bits(state.findings.longest),
        [WORD_ESTIMATE_WORDS] = checkpoint->estimate_size,
    };
    for (size_t k = 0; k < SUSPECTS; k++) {
        header[WORD_SUSPECTS + 2 * k] = larmor_bits(state.findings.suspect[k].value);
        header[WORD_SUSPECTS + 2 * k + 1] = state.findings.suspect[k].id;
    }
    for (size_t k = 0; k < ALARMS; k++) {
        const struct alarm *alarm = &state.findings.alarm[k];
        header[WORD_ALARMS + 3 * k] = alarm->raised ? alarm->id + 1 : 0;
        header[WORD_ALARMS + 3 * k + 1] = larmor_bits(alarm->t);
        header[WORD_ALARMS + 3 * k + 2] = larmor_bits(alarm->value);
    }
    for (size_t role = 0; role < GROWING_OUTPUTS; role++) {
        header[WORD_BOOKMARKS + 2 * role] = checkpoint->bookmark[role].size;
        header[WORD_BOOKMARKS + 2 * role + 1] = checkpoint->bookmark[role].digest;
    }
    for (size_t k = 0; k < HEADER_WORDS; k++)
        header[k] = htole64(header[k]);
    return put(writer, header, sizeof header, error) &&
           put(writer, checkpoint->identity, strlen(checkpoint->identity), error);
}

static bool put_estimate(struct writer *writer, const struct checkpoint *checkpoint,
                         struct error *error)
{
    bool ok = true;
    for (size_t k = 0; ok && k < checkpoint->estimate_size; k++)
        ok = put(writer, &(uint64_t){htole64(larmor_bits(checkpoint->estimate[k]))}, WORD, error);
    return ok;
}

static bool put_digest(struct writer *writer, struct error *error)
{
    const uint64_t digest = htole64(writer->digest);
    return put(writer, &digest, sizeof digest, error);
}

bool checkpoint_write(const struct engine *engine, const struct checkpoint *checkpoint,
                      struct file *claim, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const bool root = !cluster_rank(cluster);
    struct replacement replacement = {0};
    struct writer writer = {NULL, engine->plan.scenario->output.checkpoint.path, DIGEST_START};
    const bool opened = root && replacement_open(&replacement, writer.path, claim, error);
    writer.file = replacement.stream;
    struct producer producer = {engine_settled(engine), 0, 0};
    bool ok =
        cluster_agree(cluster, !root || (opened && put_header(&writer, engine, checkpoint, error)),
                      error) &&
        cluster_funnel(cluster, (struct funnel){produce, &producer, put, &writer}, error);
    if (root)
        ok = replacement_close(
            &replacement,
            ok && put_estimate(&writer, checkpoint, error) && put_digest(&writer, error), error);
    return cluster_agree(cluster, ok, error);
}

bool checkpoint_is_at(const char *path)
{
    FILE *file = fopen(path, "rbe");
    uint64_t word = 0;
    const bool is = file && fread(&word, WORD, 1, file) == 1 && le64toh(word) == MAGIC;
    if (file)
        fclose(file);
    return is;
}

struct reading_file {
    FILE *file;
    const struct output_file *name;
    uint64_t size;
    uint64_t header[HEADER_WORDS]; /* zero where its format has no such word */
    size_t header_words;
};

static bool refuse_damaged(const struct reading_file *in, const char *how, struct error *error)
{
    return error_input(error, in->name->place,
                       "the checkpoint \"%s\" is damaged (%s), and nothing has been changed; "
                       "restore it from a copy, or "
                       "remove it to start again",
                       in->name->path, how);
}

static bool has_sound_digest(const struct reading_file *in)
{
    uint64_t words[PIECE_WORDS];
    uint64_t digest = DIGEST_START;
    rewind(in->file);
    for (uint64_t left = in->size / WORD - 1; left;) {
        const size_t count = (size_t)min_count(left, PIECE_WORDS);
        if (fread(words, WORD, count, in->file) != count)
            return false;
        digest = digest_bytes(digest, words, count * WORD);
        left -= count;
    }
    return fread(words, WORD, 1, in->file) == 1 && le64toh(words[0]) == digest;
}

/* The digest is read by rank 0 alone. */
static bool read_header(struct reading_file *in, bool verify, struct error *error)
{
    struct stat about;
    if (!in->file || fstat(fileno(in->file), &about) != 0)
        return error_input(error, in->name->place, "cannot read \"%s\": %s; every rank needs it",
                           in->name->path, strerror(errno));
    in->size = (uint64_t)about.st_size;
    const size_t count = fread(in->header, WORD, HEADER_WORDS, in->file);
    for (size_t k = 0; k < count; k++)
        in->header[k] = le64toh(in->header[k]);
    if (!count || in->header[WORD_MAGIC] != MAGIC)
        return refuse_damaged(in, "it does not begin as a checkpoint does", error);
    if (count < FORMAT_1_WORDS || in->size % WORD || (verify && !has_sound_digest(in)))
        return refuse_damaged(in, "its checksum is wrong", error);
    if (in->header[WORD_VERSION] < 1 || in->header[WORD_VERSION] > FORMAT)
        return error_input(error, in->name->place,
                           "the checkpoint \"%s\" has format %" PRIu64 ", and this Larmor reads "
                           "formats 1 to %d; use a newer one",
                           in->name->path, in->header[WORD_VERSION], FORMAT);
    in->header_words = in->header[WORD_VERSION] == 1 ? FORMAT_1_WORDS : HEADER_WORDS;
    for (size_t k = in->header_words; k < HEADER_WORDS; k++)
        in->header[k] = 0;
    return in->header[WORD_IDENTITY_BYTES] < in->size ||
           refuse_damaged(in, "its sizes do not add up", error);
}

static bool check_identity(const struct reading_file *in, const char *present, struct error *error)
{
    struct arena arena = {0};
    const size_t size = (size_t)in->header[WORD_IDENTITY_BYTES];
    char *stored = arena_array(&arena, size + 1, 1, error);
    const bool ok = stored &&
                    ((fseeko(in->file, (off_t)(in->header_words * WORD), SEEK_SET) == 0 &&
                      fread(stored, 1, size, in->file) == size) ||
                     refuse_damaged(in, "it is cut short", error)) &&
                    identity_compare(stored, present, in->name, &arena, error);
    arena_free(&arena);
    return ok;
}

static bool read_numbers(const struct reading_file *in, double *numbers, size_t count)
{
    const bool ok = fread(numbers, WORD, count, in->file) == count;
    for (size_t k = 0; k < count; k++)
        numbers[k] = double_of(le64toh(larmor_bits(numbers[k])));
    return ok;
}

/* A record of format 1 ends with the method's state. Its remainders stay zero, its largest energy
 * bounds its largest kinetic one, and the least is unknown. */
static bool read_particles(const struct reading_file *in, struct engine *engine, double t,
                           struct error *error)
{
    struct particles *particles = &engine->particles;
    const uint64_t total = engine->plan.scenario->particles.particles;
    const size_t width = in->header[WORD_VERSION] == 1
                             ? RECORD_STATE + engine->plan.method->method.state_count
                             : particles->width;
    if (in->header[WORD_WIDTH] != width)
        return error_input(error, in->name->place,
                           "cannot resume from \"%s\": the method now keeps another number of "
                           "values with each particle; use the plugin that wrote it",
                           in->name->path);
    const uint64_t start = in->header_words + (in->header[WORD_IDENTITY_BYTES] + WORD - 1) / WORD;
    bool ok =
        in->header[WORD_PARTICLES] == total && in->header[WORD_ESTIMATE_WORDS] < in->size &&
        in->size / WORD == start + total * (width + 1) + in->header[WORD_ESTIMATE_WORDS] + 1 &&
        fseeko(in->file, (off_t)((start + particles->first_id * (width + 1)) * WORD), SEEK_SET) ==
            0;
    for (size_t index = 0; ok && index < particles->count; index++) {
        uint64_t fate = 0;
        double *record = particles_record(particles, index);
        ok = fread(&fate, WORD, 1, in->file) == 1 && le64toh(fate) < FATES &&
             read_numbers(in, record, width) && engine_accepts_record(engine, record, t);
        particles->fates[index] = (uint8_t)le64toh(fate);
        if (width < particles->width) {
            record[particles_trough(particles)] = (double)NAN;
            record[particles_peak(particles)] = record[RECORD_LARGEST];
        }
    }
    return ok || refuse_damaged(in, "its sizes do not add up", error);
}

static bool read_estimate(const struct reading_file *in, struct checkpoint *checkpoint,
                          struct arena *arena, struct error *error)
{
    const size_t count = checkpoint->estimate_size = (size_t)in->header[WORD_ESTIMATE_WORDS];
    double *numbers = arena_array(arena, count, sizeof *numbers, error);
    checkpoint->estimate = numbers;
    return numbers && ((fseeko(in->file, (off_t)(in->size - (count + 1) * WORD), SEEK_SET) == 0 &&
                        read_numbers(in, numbers, count)) ||
                       refuse_damaged(in, "it is cut short", error));
}

/* The stored step is used, because one from steps_per_gyration may round otherwise on another
 * machine. So are the defaults of max_step and interval, which a later end would change. */
static bool read_state(const struct reading_file *in, const struct engine_plan *plan,
                       struct engine_state *state, struct error *error)
{
    const struct time_span *time = &plan->time;
    const uint64_t *header = in->header;
    const double h = double_of(in->header[WORD_STEP_SIZE]);
    const double end = double_of(in->header[WORD_END]);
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
    const bool adaptive = plan_is_adaptive(plan);
    *state = (struct engine_state){
        .step = header[WORD_STEP],
        .t = adaptive ? double_of(header[WORD_TIME]) : timeline_time(&timeline, header[WORD_STEP]),
        .h = h,
        .interval = adaptive ? double_of(header[WORD_INTERVAL]) : 0,
        .findings = {.physical = double_of(header[WORD_ENERGY_ERROR]),
                     .modified = double_of(header[WORD_MODIFIED_ERROR]),
                     .evaluations = header[WORD_EVALUATIONS],
                     .accepted = header[WORD_ACCEPTED],
                     .rejected = header[WORD_REJECTED],
                     .most_steps = header[WORD_MOST_STEPS],
                     .shortest = double_of(header[WORD_SHORTEST]),
                     .longest = double_of(header[WORD_LONGEST])},
    };
    for (size_t k = 0; k < SUSPECTS; k++)
        state->findings.suspect[k] = (struct suspect){double_of(header[WORD_SUSPECTS + 2 * k]),
                                                      header[WORD_SUSPECTS + 2 * k + 1] %
                                                          plan->scenario->particles.particles};
    for (size_t k = 0; k < ALARMS; k++) {
        const uint64_t *words = &header[WORD_ALARMS + 3 * k];
        state->findings.alarm[k] =
            (struct alarm){words[0], double_of(words[1]), fabs(double_of(words[1]) - time->start),
                           words[0] - 1, double_of(words[2])};
    }
    const bool within =
        state->t >= fmin(time->start, time->end) && state->t <= fmax(time->start, time->end);
    return (state->step <= timeline.steps && within && state->interval >= 0 &&
            isfinite(state->interval) && timeline_count(&timeline, state->t) == state->step) ||
           refuse_damaged(in, "its step is past its end", error);
}

bool checkpoint_read(struct engine *engine, struct checkpoint *checkpoint, struct arena *arena,
                     struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const bool root = !cluster_rank(cluster);
    const struct output_file *name = &engine->plan.scenario->output.checkpoint;
    struct reading_file in = {fopen(name->path, "rbe"), name, 0, {0}, 0};
    struct engine_state state = {0};
    const bool ok = read_header(&in, root, error) &&
                    (!root || check_identity(&in, checkpoint->identity, error)) &&
                    read_state(&in, &engine->plan, &state, error) &&
                    read_particles(&in, engine, state.t, error) &&
                    (!root || read_estimate(&in, checkpoint, arena, error));
    if (in.file)
        fclose(in.file);
    if (!cluster_agree(cluster, ok, error))
        return false;
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        checkpoint->bookmark[role] = (struct bookmark){in.header[WORD_BOOKMARKS + 2 * role],
                                                       in.header[WORD_BOOKMARKS + 2 * role + 1]};
    return engine_restore(engine, &state, error);
}
