/* The layout of checkpoints of formats 1 and 2. Files from earlier releases fix these numbers and
 * names, so they must not be taken from the engine's present constants. */
#include "output/early_formats.h"

/* Offsets and sizes, in words. The header is followed by the identity, the particles and, in format
 * 2, the estimate. */
enum {
    IDENTITY_BYTES = 2,
    PARTICLES = 3,
    RECORD_WIDTH = 4,
    FORMAT_1_HEADER = 14,
    ESTIMATE_WORDS = 41,
    FORMAT_2_HEADER = 42
};

static const struct {
    const char *tag;
    uint64_t at, words;
} header_parts[] = {
    {"step", 5, 1},
    {"step_size", 6, 1},
    {"end", 7, 1},
    {"energy_error", 8, 1},
    {"modified_energy_error", 9, 1},
    {"bookmark.trajectory", 10, 2},
    {"bookmark.section", 12, 2},
    /* Format 2 alone. */
    {"time", 14, 1},
    {"interval", 15, 1},
    {"evaluations", 16, 1},
    {"accepted_steps", 17, 1},
    {"rejected_steps", 18, 1},
    {"most_steps", 19, 1},
    {"shortest_step", 20, 1},
    {"longest_step", 21, 1},
    {"suspect.energy", 22, 2},
    {"suspect.gyration", 24, 2},
    {"alarm.energy", 26, 3},
    {"alarm.speed", 29, 3},
    {"alarm.thin", 32, 3},
    {"alarm.scale", 35, 3},
    {"alarm.center", 38, 3},
};

/* The file gives only a record's total width. The method's state is what the other slots leave of
 * it. */
static void list_slots(uint64_t format, size_t width, const struct engine_plan *plan,
                       struct layout *layout)
{
    const size_t remainders = format == 2 && plan->method->method.compensated ? 6 : 0;
    const size_t control = format == 2 && plan_is_adaptive(plan) ? 11 : 0;
    const size_t extremes = format == 2 ? 1 : 0;
    const size_t others = 11 + remainders + control + 2 * extremes;
    const struct {
        const char *name;
        size_t width;
    } slots[] = {
        {"start_energy", 1},
        {"energy_scale", 1},
        {"t", 1},
        {"energy", 1},
        {"modified_energy", 1},
        {"x", 3},
        {"v", 3},
        {"method", width - others},
        {"remainders", remainders},
        {"step_control", control},
        {"least_kinetic_energy", extremes},
        {"most_kinetic_energy", extremes},
    };
    for (size_t k = 0; width >= others && k < COUNT_OF(slots); k++)
        (void)layout_add(layout, slots[k].name, slots[k].width);
}

bool early_format_list(struct chunk_reader *reader, uint64_t format, const struct engine_plan *plan,
                       struct layout *layout)
{
    uint64_t header[FORMAT_2_HEADER] = {0};
    const size_t words = format == 1 ? FORMAT_1_HEADER : FORMAT_2_HEADER;
    const uint64_t all = reader->size / WORD;
    bool ok = chunks_seek(reader, 0) && chunks_get_words(reader, header, words) &&
              header[RECORD_WIDTH] < all && header[PARTICLES] <= all / (header[RECORD_WIDTH] + 1) &&
              header[ESTIMATE_WORDS] < all &&
              chunks_add(reader, "identity", words * WORD, header[IDENTITY_BYTES]);
    for (size_t k = 0; ok && k < COUNT_OF(header_parts) && header_parts[k].at < words; k++)
        ok = chunks_add(reader, header_parts[k].tag, header_parts[k].at * WORD,
                        header_parts[k].words * WORD);
    if (!ok)
        return false;
    const uint64_t records = words + (header[IDENTITY_BYTES] + WORD - 1) / WORD;
    const uint64_t estimate = records + header[PARTICLES] * (header[RECORD_WIDTH] + 1);
    list_slots(format, (size_t)header[RECORD_WIDTH], plan, layout);
    return estimate + header[ESTIMATE_WORDS] + 1 == all &&
           chunks_add(reader, "records", records * WORD, (estimate - records) * WORD) &&
           chunks_add(reader, "estimate", estimate * WORD, header[ESTIMATE_WORDS] * WORD);
}
