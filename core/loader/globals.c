/* Guards a field that keeps global state: locks its operations and limits it to one instance, if it
 * asks for that, and otherwise tests whether a new instance changes an earlier one. */
#include "loader/globals.h"

#include "base/digest.h"
#include "loader/field_sum.h"

#include <pthread.h>

/* One lock serves all, since two plugins may wrap one library. It is recursive, for wrappers. */
static pthread_mutex_t lock;
static pthread_once_t lock_made = PTHREAD_ONCE_INIT;

struct guard {
    larmor_field inner;
    const larmor_plugin *plugin;
    struct guard *next;
};

static struct guard *sole_instances;

static void make_lock(void)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are names and parameter lists. */
#define EACH_OPERATION(X)                                                                          \
    X(electric, (const larmor_points *points, double *U, larmor_vectors *E), (points, U, E))       \
    X(potential, (const larmor_points *points, double *U), (points, U))                            \
    X(magnetic, (const larmor_points *points, larmor_vectors *B), (points, B))                     \
    X(domain, (const larmor_points *points), (points))                                             \
    X(reach, (const larmor_points *points, const larmor_vectors *way, double *share),              \
      (points, way, share))                                                                        \
    X(piece, (const larmor_points *points, double *number), (points, number))                      \
    X(face, (const larmor_points *points, double *side), (points, side))                           \
    X(magnetic_gradient, (const larmor_points *points, larmor_vectors *B, larmor_vectors *slopes), \
      (points, B, slopes))                                                                         \
    X(vector_potential, (const larmor_points *points, larmor_vectors *A), (points, A))             \
    X(named_scalar, (const larmor_points *points, size_t which, double *value),                    \
      (points, which, value))                                                                      \
    X(outline, (const larmor_pen *pen), (pen))                                                     \
    X(electromagnetic, (const larmor_points *points, larmor_vectors *E, larmor_vectors *B),        \
      (points, E, B))

#define DEFINE_LOCKED(member, parameters, arguments)                                               \
    static void locked_##member(const void *self, LARMOR_LIST parameters)                          \
    {                                                                                              \
        const larmor_field *inner = self;                                                          \
        pthread_mutex_lock(&lock);                                                                 \
        inner->member(inner->self, LARMOR_LIST arguments);                                         \
        pthread_mutex_unlock(&lock);                                                               \
    }
#define USE_LOCKED(member, parameters, arguments)                                                  \
    field->member = field->member ? locked_##member : NULL;
/* NOLINTEND(bugprone-macro-parentheses) */

EACH_OPERATION(DEFINE_LOCKED)

static const char *locked_start_warning(const void *self, const double *x)
{
    const larmor_field *inner = self;
    pthread_mutex_lock(&lock);
    const char *warning = inner->start_warning(inner->self, x);
    pthread_mutex_unlock(&lock);
    return warning;
}

static bool claim(struct guard *guard)
{
    pthread_mutex_lock(&lock);
    const struct guard *other = sole_instances;
    while (other && other->plugin != guard->plugin)
        other = other->next;
    if (!other) {
        guard->next = sole_instances;
        sole_instances = guard;
    }
    pthread_mutex_unlock(&lock);
    return !other;
}

static void destroy(const void *self)
{
    const struct guard *guard = self;
    pthread_mutex_lock(&lock);
    if (guard->inner.destroy)
        guard->inner.destroy(guard->inner.self);
    struct guard **link = &sole_instances;
    while (*link && *link != guard)
        link = &(*link)->next;
    if (*link)
        *link = guard->next;
    pthread_mutex_unlock(&lock);
}

/* A field that only asks for one instance gets the lock too, which costs it little. */
static bool create_guarded(const struct creation *creation)
{
    const larmor_setup *setup = &creation->setup;
    const larmor_plugin *plugin = creation->instance->plugin;
    larmor_field *field = &creation->instance->field;
    struct guard *guard = setup->allocate(setup, sizeof *guard);
    pthread_once(&lock_made, make_lock);
    if (!guard)
        return false;
    guard->plugin = plugin;
    if (globals_of(plugin).one_instance && !claim(guard))
        return setup->refuse(
            setup, NULL,
            "field %s allows one instance in a process, and has one already; for a "
            "second, build it again under another name, or use another process",
            plugin->name);
    if (!plugin->create_field(setup, field)) {
        destroy(guard);
        return false;
    }
    guard->inner = *field;
    field->self = guard;
    field->destroy = destroy;
    field->start_warning = field->start_warning ? locked_start_warning : NULL;
    EACH_OPERATION(USE_LOCKED)
    return true;
}

uint64_t globals_digest(const struct instance *instance, larmor_isa isa, struct arena *arena)
{
    static const double scales[] = {1e-5, 3e-3, 0.1, 0.5, 1.4, 3, 20, 2e7};
    struct error ignored;
    struct field_sum *sum = field_sum_new(&instance, 1, isa, arena, &ignored);
    const larmor_box *box = instance->field.bounds;
    uint64_t digest = 0;
    for (size_t n = 0; sum && n < COUNT_OF(scales) + (box != NULL); n++) {
        double x[] = {0.9, 0.4, 0.3};
        for (size_t k = 0; k < 3; k++)
            x[k] = n < COUNT_OF(scales) ? x[k] * scales[n]
                                        : box->min[k] + x[k] * (box->max[k] - box->min[k]);
        const struct reading at =
            field_sum_at(sum, larmor_vec_of(x), 0.7 * scales[n % COUNT_OF(scales)]);
        const double values[] = {at.U, at.E.x, at.E.y, at.E.z, at.B.x, at.B.y, at.B.z};
        for (size_t k = 0; k < COUNT_OF(values); k++)
            digest = fabs(values[k]) > 0 ? digest_word(digest + k + 8 * n, larmor_bits(values[k]))
                                         : digest;
    }
    return digest;
}

/* A digest of the values of the model's earlier instances of the same plugin. */
static uint64_t digest_of(const struct creation *creation)
{
    const struct model *model = creation->builder->model;
    uint64_t digest = 0;
    for (const struct instance *one = model->instances; one; one = one->next)
        if (one->plugin == creation->instance->plugin)
            digest =
                digest_word(digest, globals_digest(one, model->isa, &creation->scope->borrowed));
    return digest;
}

/* Old code often keeps the parameters of its first call. */
void globals_doubt_likeness(const struct creation *creation)
{
    const struct model *model = creation->builder->model;
    const struct instance *instance = creation->instance;
    for (const struct instance *one = model->instances; one; one = one->next) {
        if (one->plugin != instance->plugin || strcmp(one->identity, instance->identity) == 0)
            continue;
        const uint64_t digest = globals_digest(one, model->isa, &creation->scope->borrowed);
        if (digest && digest == globals_digest(instance, model->isa, &creation->scope->borrowed)) {
            notify_warning(
                creation->builder->notifier, WARNING_PLUGIN_FAULT, instance->place,
                "this field %s has other parameters than an earlier one, but the same "
                "values wherever they were tried; see that it does not keep those of its "
                "first call, as with SAVE",
                instance->plugin->name);
            return;
        }
    }
}

bool globals_create_field(const struct creation *creation)
{
    struct instance *instance = creation->instance;
    const larmor_global_state declared = globals_of(instance->plugin);
    const uint64_t before = instance->shipped ? 0 : digest_of(creation);
    const bool steady = !instance->shipped && before == digest_of(creation);
    if (!(declared.one_thread || declared.one_instance
              ? create_guarded(creation)
              : instance->plugin->create_field(&creation->setup, &instance->field)))
        return false;
    if (steady && before != digest_of(creation)) {
        creation->builder->model->clashed = true;
        creation->setup.refuse(
            &creation->setup, NULL,
            "a second field %s has changed the values of the first, so the two "
            "share global variables; keep its parameters in what .self points to, "
            "or declare one instance as in <larmor/global_state.h>",
            instance->plugin->name);
    }
    return true;
}
