/* Tells a sweep's messages once, with the values that they are for. */
#include "results/repeats.h"

#include <inttypes.h>

enum {
    LISTED = 8,      /* runs in one message */
    MOST_KEPT = 256, /* notes that are remembered; any more may be repeated */
    IDENTIFIER_BYTES = 64
};

/* A row of the piles `told` and `notes`. A note has no identifier. */
struct message {
    double combination;
    char identifier[IDENTIFIER_BYTES];
    char text[MESSAGE_SIZE];
};

struct repeats repeats_make(const struct scenario *scenario)
{
    const size_t width = sizeof(struct message) / sizeof(double);
    return (struct repeats){scenario, .told.width = width, .notes.width = width, .again.width = 2};
}

static struct message message_at(const struct pile *told, size_t k)
{
    struct message message;
    memcpy(&message, pile_row(told, k), sizeof message);
    message.identifier[IDENTIFIER_BYTES - 1] = message.text[MESSAGE_SIZE - 1] = '\0';
    return message;
}

/* A message numbers particles within its own run, so that run's first id is added to the text. */
static void tell(const struct repeats *repeats, const struct message *message)
{
    const struct scenario *scenario = repeats->scenario;
    const size_t combination = pile_whole(message->combination) % scenario->sweep.combinations;
    struct arena arena = {0};
    struct error error;
    struct draft draft;
    if (!*message->identifier) {
        notify_note(&scenario->notifier, NOWHERE, "%s", message->text);
        return;
    }
    const char *text = NULL;
    if (draft_open(&draft, &error)) {
        fprintf(draft.stream, "%s (with ", message->text);
        sweep_print(draft.stream, &scenario->sweep, combination);
        if (combination && strstr(message->text, "particle "))
            fprintf(draft.stream, ", whose particle 0 has the id %" PRIu64,
                    combination * scenario->particles.particles);
        fputc(')', draft.stream);
        text = draft_close(&draft, &arena, &error);
    }
    notify_as(&scenario->notifier, message->identifier, text ? text : message->text);
    arena_free(&arena);
}

static bool is_same(const struct message *a, const struct message *b)
{
    return strcmp(a->text, b->text) == 0 && a->combination == b->combination;
}

static bool note_again(struct repeats *repeats, size_t first)
{
    struct error ignored;
    for (size_t k = repeats->again.count;
         k-- > 0 && pile_row(&repeats->again, k)[1] == (double)repeats->combination;)
        if (pile_row(&repeats->again, k)[0] == (double)first)
            return true;
    double *row = pile_grow(&repeats->again, 1, &ignored);
    return row &&
           memcpy(row, (double[]){(double)first, (double)repeats->combination}, 2 * sizeof *row);
}

static void keep(struct pile *pile, const struct message *message)
{
    struct error ignored;
    double *row = pile_grow(pile, 1, &ignored);
    if (row)
        memcpy(row, message, sizeof *message);
}

/* A warning's text ends with " [identifier]". */
static void listen(void *data, larmor_level level, const char *text)
{
    struct repeats *repeats = data;
    const char *bracket = level == LARMOR_WARNING ? strrchr(text, '[') : NULL;
    struct pile *pile = bracket ? &repeats->told : &repeats->notes;
    struct message fresh = {bracket ? (double)repeats->combination : 0, "", ""};
    snprintf(fresh.text, MESSAGE_SIZE, "%.*s",
             bracket ? (int)(bracket - text) - 1 : MESSAGE_SIZE - 1, text);
    if (bracket)
        snprintf(fresh.identifier, IDENTIFIER_BYTES, "%.*s", (int)strlen(bracket) - 2, bracket + 1);
    for (size_t k = 0; k < pile->count; k++) {
        const struct message old = message_at(pile, k);
        if (is_same(&old, &fresh) ||
            (old.combination != fresh.combination &&
             strcmp(old.identifier, fresh.identifier) == 0 && note_again(repeats, k)))
            return;
    }
    if (bracket || pile->count < MOST_KEPT)
        keep(pile, &fresh);
    tell(repeats, &fresh);
}

struct notifier repeats_notifier(struct repeats *repeats)
{
    struct notifier notifier = repeats->scenario->notifier;
    if (notifier_is_heard(&notifier)) {
        notifier.listener = listen;
        notifier.data = repeats;
    }
    return notifier;
}

void repeats_resume(struct repeats *repeats, const struct pile *told_here)
{
    for (size_t k = 0; k < repeats->told.count; k++) {
        const struct message old = message_at(&repeats->told, k);
        bool told = false;
        for (size_t n = 0; !told && n < told_here->count; n++) {
            const struct message own = message_at(told_here, n);
            told = is_same(&old, &own);
        }
        if (!told)
            tell(repeats, &old);
    }
}

static void list_runs(const struct repeats *repeats, size_t first, size_t count)
{
    const struct sweep *sweep = &repeats->scenario->sweep;
    const struct message message = message_at(&repeats->told, first);
    struct arena arena = {0};
    struct error error;
    struct draft draft;
    if (!draft_open(&draft, &error))
        return;
    fprintf(draft.stream, "a warning of this kind holds for %zu more of the sweep's %zu runs",
            count, sweep->combinations);
    for (size_t k = 0, listed = 0; count + 1 < sweep->combinations && k < repeats->again.count;
         k++) {
        const double *row = pile_row(&repeats->again, k);
        if (row[0] != (double)first || (++listed >= LISTED && listed < count))
            continue;
        fputs(listed == 1 ? ": " : listed > LISTED ? "; ...; " : "; ", draft.stream);
        sweep_print(draft.stream, sweep, pile_whole(row[1]) % sweep->combinations);
    }
    fputs(". Run one alone, with --set, for its own figures", draft.stream);
    const char *text = draft_close(&draft, &arena, &error);
    if (text)
        notify_as(&repeats->scenario->notifier, message.identifier, text);
    arena_free(&arena);
}

void repeats_conclude(const struct repeats *repeats)
{
    for (size_t first = 0; first < repeats->told.count; first++) {
        size_t count = 0;
        for (size_t k = 0; k < repeats->again.count; k++)
            count += pile_row(&repeats->again, k)[0] == (double)first;
        if (count)
            list_runs(repeats, first, count);
    }
}
