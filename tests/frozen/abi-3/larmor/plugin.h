/* The plugin ABI: everything that passes between the core and a field or a method.
 *
 * A plugin is a shared object NAME.so that defines `larmor_descriptor`, which is at the end of this
 * file, and links nothing from the core. A core loads plugins of its own LARMOR_ABI_VERSION and of
 * every earlier one. The structures here keep their members for good, and whatever is new comes as
 * an extension.
 *
 * The core calls the descriptor's `create` function, which fills in an *instance*: a larmor_field,
 * a larmor_method or a larmor_interaction. A member that is left zero has its default, or is
 * absent. Whatever an instance points to must last as long as the instance does, so it is static or
 * comes from the setup's `allocate`. The core never frees anything else.
 *
 * Most authors include <larmor/field.h>, <larmor/method.h>, <larmor/wrapper.h> or
 * <larmor/interaction.h>, which add inline helpers. */
#ifndef LARMOR_PLUGIN_H
#define LARMOR_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LARMOR_ABI_VERSION 3

/* Extensions, since ABI 3 */

/* What only some plugins need is an extension: a small structure with a name and a header of its
 * own. A descriptor, an instance, a batch and a setup each have a list of extensions, which ends
 * with a row whose name is NULL. Each header says in which list its extension belongs. A list and
 * its data must last as long as their owner.
 *
 * A released extension never gains, loses or changes a member; a later form of it has another name.
 * Names that begin with "larmor." are Larmor's own. Every core that loads ABI 3 offers the
 * extensions of the setup that came with ABI 3, and a plugin must expect any later one to be
 * absent. The core warns of a "larmor." extension that it does not know, or that is in the wrong
 * list, and then ignores it.
 *
 * A wrapper has a list of its own. It names there each extension of its base that it passes on, and
 * with NULL data each that it means to leave out. The core warns of the rest, unless their header
 * says that wrappers inherit them. As an element of an array, this structure never grows. */
typedef struct larmor_extension {
    const char *name;
    const void *data;
} larmor_extension;

/* The data of the first extension that has this name, or NULL. The list may be NULL. */
static inline __attribute__((unused)) const void *
larmor_extension_find(const larmor_extension *list, const char *name)
{
    for (; list && list->name; list++)
        if (strcmp(list->name, name) == 0)
            return list->data;
    return NULL;
}

/* Batches */

/* A batch holds at most LARMOR_BATCH points. Its count is a multiple of LARMOR_LANES: the core
 * pads it with copies of real points. A point's result must depend on that point alone, never on
 * its neighbours, its index or the count. */
#define LARMOR_BATCH 128
#define LARMOR_LANES 8

/* One number, or one vector, for each point. Every array in this ABI is 64-byte aligned, and no
 * output of a call overlaps one of its inputs. */
typedef double larmor_scalars[LARMOR_BATCH] __attribute__((aligned(64)));
typedef struct larmor_vectors {
    larmor_scalars x, y, z;
} larmor_vectors;

/* The instruction set that a run uses throughout. LARMOR_KERNEL dispatches on it. */
typedef enum larmor_isa {
    LARMOR_ISA_BASELINE,
    LARMOR_ISA_AVX2,
    LARMOR_ISA_AVX512
} larmor_isa;

/* Marks on a point. Plugins set them with |= and never clear them. The core then ends that
 * particle: where it leaves the domain, or after a fault at its last good step. The type is as wide
 * as a double, so that loops which set marks vectorise. */
typedef uint64_t larmor_marks;
#define LARMOR_MARK_OUTSIDE 1U /* by a field that has a `domain`: the point is not in it */
#define LARMOR_MARK_FAULT 2U   /* by a method: it cannot go on, for the reason that it gives */

/* The traits of a field or a run: what it asks of a method, beyond a static field with E = -grad U.
 * A field that uses the time must have the first. */
#define LARMOR_TRAIT_TIME_DEPENDENT 1U
#define LARMOR_TRAIT_NON_POTENTIAL 2U /* E is not -grad U; U covers only the part that has one */
#define LARMOR_TRAIT_RELATIVISTIC 4U

/* Fields */

typedef struct larmor_points {
    size_t count;
    larmor_isa isa;
    double t;
    const larmor_vectors *x; /* any values, NaN and infinity included */
    larmor_marks *marks;
    void *scratch; /* `scratch_size` bytes for this call alone, with unspecified content */

    /* Since ABI 2. */
    const double *times; /* NULL, or a time for each point in place of t: see `reads_times` */
} larmor_points;

/* The next three types are since ABI 2. As an element of an array, this one never grows. */
typedef struct larmor_named_scalar {
    const char *name; /* letters, digits and '_' */
    const char *unit; /* its dimension, as an SI unit such as "Wb"; NULL for none */
} larmor_named_scalar;

typedef struct larmor_box {
    double min[3], max[3]; /* infinite along an axis on which there is no end */
} larmor_box;

/* Draws lines for pictures. */
typedef struct larmor_pen larmor_pen;
struct larmor_pen {
    /* Begins a line. Lines with the same label, such as "wall", are drawn alike. A `revolved` line
     * is given at y = 0 and x >= 0, and stands for the surface that it sweeps round the z axis. */
    void (*begin)(const larmor_pen *pen, const char *label, bool revolved);
    void (*point)(const larmor_pen *pen, double x, double y, double z);
    void *data; /* private to the two functions */
};

/* A field instance. The core zeroes it, `create_field` fills it, and from then on it is constant.
 * Operations are called from many threads at once, with `self` as their first argument, so they
 * must not write to what `self` points to. Each fills in its outputs for all `count` points. In an
 * SI run they take metres and seconds and give volts, volts per metre and tesla; the core applies
 * q/m. */
typedef struct larmor_field {
    const void *self;
    uint32_t traits;   /* LARMOR_TRAIT_TIME_DEPENDENT, LARMOR_TRAIT_NON_POTENTIAL */
    bool self_marking; /* the operations that give U, E, B or A also set the marks of `domain` */
    bool interpolated; /* it comes from data, so it is not smooth, and div B is not quite zero */
    size_t scratch_size;

    /* U and E = -grad U, or for a NON_POTENTIAL field the whole E. NULL if both are zero. */
    void (*electric)(const void *self, const larmor_points *points, double *U, larmor_vectors *E);
    /* Optional: the U of `electric` alone, where that is cheaper. */
    void (*potential)(const void *self, const larmor_points *points, double *U);
    /* NULL if B is zero. */
    void (*magnetic)(const void *self, const larmor_points *points, larmor_vectors *B);
    /* Sets LARMOR_MARK_OUTSIDE on the points outside the domain; NULL if the domain is all of
     * space. It is called at the end of each step and, unless `self_marking`, beside each operation
     * that gives U, E, B or A. The core does not use their values at a marked point. */
    void (*domain)(const void *self, const larmor_points *points);
    /* Optional: releases what `allocate` did not provide. Called once, if creation succeeded. */
    void (*destroy)(const void *self);

    /* Since ABI 2. */
    /* Set it if every operation takes the points' `times` in place of t where they are given, as
     * those from <larmor/field.h> do. A time-dependent field without it is called once for each
     * time, which is slow under a tolerance. */
    bool reads_times;
    /* Optional, for a field with thin parts, or thin holes in its domain. For each point and its
     * displacement `way`, it gives the largest fraction of that displacement that cannot skip such
     * a feature; any number from 1 up means all of it. It sets no marks. Under a tolerance the core
     * keeps each step within that fraction, and it searches a longer fixed step. */
    void (*reach)(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share);
    double least_reach; /* optional: a `way` up to this length needs no call of `reach` */
    /* Optional, for a field with jumps or kinks: a number that is constant throughout each smooth
     * piece of the field, and differs in the next. Under a tolerance the core then crosses each
     * joint in a short step. To combine two such numbers, add them with an irrational weight on
     * one, so that no two changes cancel. */
    void (*piece)(const void *self, const larmor_points *points, double *number);
    /* Optional, for a field that fills a box and is zero beyond it: 1 for a point on an upper face,
     * else -1 on a lower face, and else 0. It sets no marks. Where two fields of a sum meet face to
     * face, only the one that gives -1 counts. */
    void (*face)(const void *self, const larmor_points *points, double *side);
    /* Optional: why a start at x[3] is likely to be a mistake, as "cause; remedy", or NULL if it is
     * not. The text must last as long as the instance. The core gives it as a warning. */
    const char *(*start_warning)(const void *self, const double *x);
    /* Optional: B, and in slopes[k] its derivative along axis k. Without it, the core takes
     * differences of `magnetic`. */
    void (*magnetic_gradient)(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes);
    /* Optional: an A with curl A = B. Give it the symmetries of the field, so that the canonical
     * momenta are conserved. */
    void (*vector_potential)(const void *self, const larmor_points *points, larmor_vectors *A);
    /* Optional: functions of place, such as a flux, for columns, pictures and densities of births.
     * The list ends with a row whose name is NULL. The operation gives the value of row `which`, or
     * NaN where there is none. It sets LARMOR_MARK_OUTSIDE on points to which a profile in that
     * scalar does not apply, such as those in a private flux region; that ends no particle. */
    const larmor_named_scalar *named_scalars;
    void (*named_scalar)(const void *self, const larmor_points *points, size_t which,
                         double *value);
    /* Optional: a box beyond which the field is zero or undefined. */
    const larmor_box *bounds;
    /* Optional: draws its walls, coils or electrodes. */
    void (*outline)(const void *self, const larmor_pen *pen);
    /* Set it if B changes in time and E may lack the part that this induces. The core then tests
     * Faraday's law on the sum of the run's fields, and warns if it fails. */
    bool lacks_induction;
    /* Optional: the E of `electric` and the B of `magnetic` in one pass, without U. A field that
     * has no `magnetic` need not write B, which is then not read. */
    void (*electromagnetic)(const void *self, const larmor_points *points, larmor_vectors *E,
                            larmor_vectors *B);

    const larmor_extension *extensions; /* since ABI 3; it lives as long as the instance */
} larmor_field;

/* Methods */

/* What a method moves, as its descriptor says. For guiding centres and field lines, `start` gets
 * the particles and puts the traced points in their place. From then on `v` is the point's plain
 * dx/dt, never times gamma, and `start` and each step must leave it so. Such a method must be
 * `paced`. Since ABI 2. */
typedef enum larmor_traces {
    LARMOR_TRACES_PARTICLES,
    LARMOR_TRACES_GUIDING_CENTERS, /* the state begins as below */
    LARMOR_TRACES_FIELD_LINES      /* t is the arc length and q/m is 1; there is no energy */
} larmor_traces;

/* The first arrays of a guiding centre's state. They describe the particle that the centre at the
 * batch's x stands for, and the core computes its energies from them. */
enum {
    LARMOR_CENTER_ALONG,   /* gamma v along the batch's B, which has the sign of the charge */
    LARMOR_CENTER_ACROSS,  /* gamma v of the gyration */
    LARMOR_CENTER_WARNING, /* 0, or k + 1 if the first warning raised was warnings[k] */
    LARMOR_CENTER_STATE
};

/* Particles as a method sees them. The equation is always x' = v, v' = v x B + E: every field
 * below but `bare_fields` includes each particle's q/m, and energies are per unit mass. In a
 * relativistic run `v` holds u = gamma v. A batch belongs to one thread, and is valid during the
 * call. Pass on the batch itself, never a copy. */
typedef struct larmor_batch larmor_batch;
struct larmor_batch {
    size_t count;
    larmor_isa isa;
    larmor_vectors *x, *v;
    larmor_scalars *state; /* `state_count` arrays, which the core keeps with each particle */
    larmor_marks *marks;
    /* The masses in kg, or by default 1 in a normalized run; for parameters that are energies. */
    const double *mass;

    /* `scratch_size` bytes, for use as a cache. They keep what the last call left if x and v have
     * not changed since, and are zero otherwise. The core may zero them between any two steps, so a
     * value cached here must have the same bits when it is computed again. */
    void *scratch;

    /* The field at `count` points, point i being for particle i. These set marks as needed. */
    void (*electric)(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                     larmor_vectors *E);
    void (*potential)(const larmor_batch *batch, double t, const larmor_vectors *x, double *U);
    void (*magnetic)(const larmor_batch *batch, double t, const larmor_vectors *x,
                     larmor_vectors *B);
    void *core; /* private to the functions of the batch */

    /* Since ABI 2. */
    /* Each particle's own clock. For particle i, the t and h of a call stand for the true time
     * origin[i] + t pace[i] and the true step h pace[i]. The functions of the batch convert t
     * themselves, so a method only has to multiply its steps by the pace, which is positive. Unless
     * the method is `paced`, every origin is 0 and every pace 1. The scratch is zeroed when they
     * change. */
    const double *origin, *pace;
    bool own_clocks; /* if false, every origin is 0 and every pace is 1 */
    /* NULL, or for compensated sums two vectors: what rounding has so far left out of x, and out of
     * v. The core keeps them with each particle if the run's method is `compensated`. */
    larmor_vectors *remainders;
    /* As `magnetic`, with the three derivatives of B as in larmor_field, for any field. */
    void (*magnetic_gradient)(const larmor_batch *batch, double t, const larmor_vectors *x,
                              larmor_vectors *B, larmor_vectors *slopes);
    /* A, with q/m. NULL unless the setup says `has_vector_potential`. */
    void (*vector_potential)(const larmor_batch *batch, double t, const larmor_vectors *x,
                             larmor_vectors *A);
    /* E and B off the orbit, with q/m: for point i at the true time later[i] after t, or at t if
     * `later` is NULL. It sets no marks, and gives NaN outside the domain. Either output may be
     * NULL. */
    void (*probe)(const larmor_batch *batch, double t, const double *later, const larmor_vectors *x,
                  larmor_vectors *E, larmor_vectors *B);
    /* The cheapest way to E and B at one point: without U, and without q/m. The method must then
     * multiply the step by `charge_to_mass` where it changes v, though not where it changes x.
     * Either output may be NULL. */
    void (*bare_fields)(const larmor_batch *batch, double t, const larmor_vectors *x,
                        larmor_vectors *E, larmor_vectors *B);
    const double *charge_to_mass; /* of any sign, or 0 */
    bool own_charges;             /* if false, every `charge_to_mass` is 1 */
    double inverse_c2; /* 1/c^2 in a relativistic run, and else 0, for which larmor_gamma is 1 */
    /* The batch is LARMOR_LANES copies of one particle, in a field that is static and has no
     * pieces. A step may then use the lanes after the first for other points, if it leaves all the
     * lanes alike again, marks included. It adds the number of field evaluations that it takes in
     * those lanes to *side_evaluations. */
    bool one_particle;
    uint64_t *side_evaluations;

    const larmor_extension *extensions; /* since ABI 3 */
};

/* What the user asks of a run in which each particle chooses its steps. Since ABI 2. */
typedef struct larmor_accuracy {
    double tolerance;
    double max_step;
} larmor_accuracy;

typedef enum larmor_conserves {
    LARMOR_CONSERVES_NOTHING,
    LARMOR_CONSERVES_MODIFIED_ENERGY, /* what `energy` gives, to round-off */
    LARMOR_CONSERVES_PHYSICAL_ENERGY  /* kinetic energy + U, to round-off */
} larmor_conserves;

/* A method instance, with the lifetime and threading of a larmor_field. It must set `step` and
 * `order`. Compositions rely on `order` and `symmetric`, and `larmor check` tests them.
 *
 * A method that wraps another, its *base*, puts its own state and scratch after those of the base,
 * and passes the batch on. If it changes x or v itself, it must zero the base's scratch, as
 * larmor_method_forget does. */
typedef struct larmor_method {
    const void *self;
    int order;      /* the true global order, at least 1 */
    bool symmetric; /* a step of -h undoes a step of h */
    larmor_conserves conserves;
    uint32_t supports; /* LARMOR_TRAIT_...; the core refuses a run that has any other */
    size_t state_count;
    size_t scratch_size;
    uint64_t stages; /* for a wrapper, the steps of the innermost method in one of its own */
    const char *start_fault; /* why `start` would set LARMOR_MARK_FAULT, as "cause; remedy" */
    const char *step_fault;  /* the same for a step */
    const char *advice;      /* optional: the remedies for a large error in the physical energy */

    /* Optional: sets the state, which is zero on entry, from x and v at time t. It may be called
     * more than once for a particle; see <larmor/adoption.h> and <larmor/first_step.h>. */
    void (*start)(const void *self, const larmor_batch *batch, double t);
    /* Takes x, v and the state from t to t + h. The step h may be negative, and may vary. The core
     * may discard a step or repeat it, so keep all of a particle's history in its state. */
    void (*step)(const void *self, const larmor_batch *batch, double t, double h);
    /* Optional: steps of weights[0] h, ..., weights[count - 1] h in one call, for a method that
     * can merge work between them. Equal to as many calls of `step`, up to round-off. */
    void (*sequence)(const void *self, const larmor_batch *batch, double t, double h,
                     const double *weights, size_t count);
    /* Optional: the modified energy per unit mass. By default the physical energy is reported. */
    void (*energy)(const void *self, const larmor_batch *batch, double t, double *energy);
    void (*destroy)(const void *self);

    /* Since ABI 2. */
    /* Set it if every operation honours the batch's `pace`. A wrapper may set it only if its base
     * does. Any other method is called once for each time and step, which under a tolerance means
     * once for each particle. */
    bool paced;
    /* Optional: a step as by `step`, with an estimate of its error: the lengths |dx| and |dv| for
     * each particle, which fall as h^error_order. In a relativistic run, dv is the error of gamma
     * v. Both arrays are zero on entry; leave one zero if the other covers it. Without this
     * operation, the core meets a tolerance by comparing a step with two of half its length. */
    void (*attempt)(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, double *error_v);
    int error_order;
    double error_margin; /* optional: keeps the estimate this many times below the tolerance */
    /* Optional: the method's own rule for its steps. For particles that are at t after a step h, it
     * gives the length of each one's next step, in true time; for h = 0, that of the first. It must
     * leave x, v and the state as they are, and the core drops any marks that it causes. The core
     * follows the rule while the error allows. Without a rule, and in a time-dependent or
     * interpolated field, the error alone decides. */
    void (*propose)(const void *self, const larmor_batch *batch, double t, double h,
                    const larmor_accuracy *accuracy, double *next);
    /* Set it if the method adds to x and v through the batch's `remainders` whenever there are
     * some, as a LARMOR_MOTION_KERNEL does. A wrapper may set it only if its base does. */
    bool takes_remainders;
    bool compensated; /* it asks for remainders, which pays over many accurate steps */
    /* Optional, for a method whose errors grow as exp(dU/C): each particle's C, as an energy per
     * unit mass. The core warns where U varies by more than C. */
    void (*energy_scale)(const void *self, const larmor_batch *batch, double *C);
    /* For guiding centres: the ways in which the approximation can fail, each as "cause; remedy",
     * and then NULL. The core warns of the first that a particle raises. */
    const char *const *warnings;
    /* Optional: a `sequence` that calls `watch` after each step k. At that call v is as step k
     * leaves it, but x need not be. */
    void (*watched_sequence)(const void *self, const larmor_batch *batch, double t, double h,
                             const double *weights, size_t count,
                             void (*watch)(void *data, size_t k), void *data);
    /* Optional, for a batch that has `one_particle`, and n up to LARMOR_LANES. For each j from 1 to
     * n, it takes lane n - j through j steps of h/j, with the bits and marks that `sequence` would
     * give for j weights of 1. It adds to `side_evaluations`. The lanes from n on may end with any
     * values, and the caller makes all the lanes alike again. */
    void (*subdivide)(const void *self, const larmor_batch *batch, double t, double h, size_t n);
    /* Set it if the method is meant to solve another equation, as with a drag. The core then does
     * not expect the energy to be kept, and uses no other method as its reference. A wrapper
     * inherits this. Without it, the core warns of a method whose force is not v x B + E. */
    bool adds_force;
    /* Set it if the drifts stay right at a step h that is longer than a gyration, for as long as h
     * v is far below the field's scale, as those of Boris's method do. The core always warns of
     * such a step with any other method. */
    bool keeps_drifts;
    /* Leave it NULL. The core sets it after `create_method`, and so can tell a wrapper that began
     * as a copy of its base. From such a copy it clears the members of ABI 2 that describe the
     * base's step. */
    const void *created;

    const larmor_extension *extensions; /* since ABI 3; it lives as long as the instance */
} larmor_method;

/* Parameters */

typedef enum larmor_type {
    LARMOR_TYPE_REAL,        /* .real: a finite number */
    LARMOR_TYPE_INTEGER,     /* .integer, and the same number as .real */
    LARMOR_TYPE_BOOLEAN,     /* .boolean */
    LARMOR_TYPE_VECTOR,      /* .reals[3] */
    LARMOR_TYPE_REAL_LIST,   /* .reals[.count] */
    LARMOR_TYPE_REAL_MAP,    /* .texts[.count] are the keys, .reals[.count] the values */
    LARMOR_TYPE_TEXT,        /* .text */
    LARMOR_TYPE_TEXT_VECTOR, /* .texts[3] */
    LARMOR_TYPE_FILE,        /* .text: the path of an input file, ready to open */
    LARMOR_TYPE_METHOD,      /* .method: another method, already created */
    LARMOR_TYPE_FIELD,       /* .field: another field, already created. Since ABI 2 */
    /* Since ABI 3. The user may give one item in place of a list. */
    LARMOR_TYPE_TEXT_LIST, /* .texts[.count], each of the `choices`; .text is the first */
    LARMOR_TYPE_FILE_LIST, /* the same for paths; a pattern gives its matches, 9 before 10 */
    LARMOR_TYPE_PARTS      /* of a field: .count bodies, as <larmor/parts.h> says */
} larmor_type;

/* One row of a plugin's table. The core checks a scenario against it before `create`. As an
 * element of an array, this one structure never grows. */
typedef struct larmor_parameter {
    const char *name;
    larmor_type type;
    bool required;
    const char *fallback; /* the default, as YAML; NULL for none */
    const char *range;    /* an interval such as "(0, inf)" or "[1, 2]"; NULL for any number */
    const char *choices;  /* for an integer or a text, such as "4, 6, 8"; NULL for any */
    const char *unit; /* the dimension, as an SI unit such as "V/m"; NULL for none, "*" for any */
    const char *help; /* one line */
} larmor_parameter;

/* A parameter's value. Its type says which members are set, and the rest are zero. If it has
 * neither been given nor has a default, all are zero, so its pointers are NULL. Numbers are in SI
 * base units in an SI run. It lives as long as the instance. */
typedef struct larmor_value {
    bool given; /* by the scenario, not by the default */
    bool boolean;
    int64_t integer;
    double real;
    const char *text;
    size_t count;
    const double *reals;
    const char *const *texts;
    const larmor_method *method;

    /* Since ABI 2. The base of a wrapper; <larmor/wrapper.h> passes all of it on. If the user gives
     * a list, this is its sum. Every base has the same form: it has a `potential` if it has an E,
     * and a `magnetic_gradient` if it has a B; it is `self_marking` if it has a domain; and it
     * `reads_times` if it depends on time. It always has a `start_warning` and an `outline`, and
     * never an `electromagnetic`. Its `extensions` are those of all its fields, so a name may stand
     * twice.
     *
     * Call its operations with its own `self`, and with at least its `scratch_size` in the points;
     * the core raises a wrapper's `scratch_size` to that. The core destroys the base after the
     * wrapper. It warns of a wrapper that lacks its base's `electric`, `magnetic`, `domain`,
     * `reach` or `piece`. To drop one on purpose, offer an operation that gives zero, marks nothing
     * or limits no step. */
    const larmor_field *field;
} larmor_value;

/* Creation */

#define LARMOR_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* An input file as UTF-8, with \n for every line end and one NUL, at its end. */
typedef struct larmor_text {
    const char *path;
    const char *data;
    size_t length;
} larmor_text;

typedef struct larmor_table {
    size_t rows, columns;
    const double *values;     /* row by row; NaN for an empty cell or "nan" */
    const char *const *lines; /* where each row starts in the text */
} larmor_table;

/* The next two types are since ABI 2. As an element of an array, this one never grows. */
typedef struct larmor_column {
    const char *name;  /* without its unit */
    const char *unit;  /* from "x [mm]", "x (mm)", "x_mm", "x/mm" or the line below; "" for none */
    const char *label; /* as it is written */
    const char *at;    /* its place in the text */
} larmor_column;

typedef struct larmor_header {
    const char *line; /* the line that names the columns; NULL if none does */
    const larmor_column *columns;
    size_t count;
    const char *rows; /* the first row's line, or the end of the text */
    size_t width;     /* cells in a row; if that is not `count`, `line` may be mere prose */
    /* The first line between `line` and `rows` that is neither a comment nor a line of units; or
     * NULL. */
    const char *passed;
} larmor_header;

/* The run's conventions and the core's services. Valid only during `create`, on its thread. Pass on
 * the setup itself, never a copy. */
typedef struct larmor_setup larmor_setup;
struct larmor_setup {
    bool si;
    bool relativistic;
    double light_speed; /* 1 in a normalized run */
    larmor_isa isa;

    /* Never NULL. A name that is not in the table makes the creation fail. */
    const larmor_value *(*value)(const larmor_setup *setup, const char *name);
    /* Zeroed, 64-byte aligned memory that the core frees with the instance. If it gives NULL,
     * return false from `create`: the reason is already recorded. */
    void *(*allocate)(const larmor_setup *setup, size_t size);
    /* Records why creation fails, as "cause; remedy", at the place of a parameter (or of the
     * plugin, for NULL). Returns false, for `create` to return. */
    bool (*refuse)(const larmor_setup *setup, const char *parameter, const char *format, ...)
        LARMOR_PRINTF(3, 4);
    /* The same, pointing at byte `offset` of a text, or of element `item` of a list or map. */
    bool (*refuse_at)(const larmor_setup *setup, const char *parameter, size_t item, size_t offset,
                      const char *format, ...) LARMOR_PRINTF(5, 6);
    /* Tells the user of a likely mistake, or of a fact worth knowing. See <larmor/warnings.h>. */
    void (*warn)(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);
    void (*note)(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);

    /* Reads the decimal number that starts at `text`, whatever the locale, and returns its end;
     * NULL if none starts there. It takes a sign and Fortran's D exponent, but no leading space. */
    const char *(*scan_number)(const char *text, double *value);
    /* The size in SI of the unit in these bytes, such as "kV/cm". It is 0 if the unit is unknown,
     * and negative if it does not have the dimension of `si`. */
    double (*scan_unit)(const char *text, size_t length, const char *si);

    /* What the next three return is *borrowed*: the core frees it when `create` returns. If one
     * gives NULL, return false from `create`. */
    void *(*borrow)(const larmor_setup *setup, size_t size); /* zeroed, 64-byte aligned */
    /* The file that a LARMOR_TYPE_FILE parameter names, whatever its encoding and line ends. */
    const larmor_text *(*read_text)(const larmor_setup *setup, const char *parameter);
    /* Reads the rows from `start` on, which have `width` cells each, with any delimiter and decimal
     * mark. Other text may follow them. Of each row it keeps the `count` cells, one or more, whose
     * indices are in `columns`. */
    const larmor_table *(*read_table)(const larmor_setup *setup, const larmor_text *text,
                                      const char *start, size_t width, const size_t *columns,
                                      size_t count);
    /* As `refuse`, at the line and column of `at` in the text. */
    bool (*refuse_in)(const larmor_setup *setup, const larmor_text *text, const char *at,
                      const char *format, ...) LARMOR_PRINTF(4, 5);

    /* Since ABI 2. */
    bool adaptive;             /* the run has a tolerance, not a fixed step */
    uint32_t traits;           /* for a method: those of the run and its fields */
    bool has_vector_potential; /* for a method: every field that has a B gives one */
    bool has_electric;         /* for a method: some field has an E */
    bool has_magnetic;         /* the same for B */
    /* The header of a table, from `start` on: the line that has most of the `count` names, in any
     * letter case, and one label for each cell of a row. In a text with no rows, it may be any
     * line. What it returns is borrowed. */
    const larmor_header *(*read_header)(const larmor_setup *setup, const larmor_text *text,
                                        const char *start, const char *const *names, size_t count);
    /* Calls `work` for each index below `count`, from the run's threads and in any order. If that
     * takes long, the user is told how far `what` has come. The work must not use the setup. False
     * means that the user has interrupted it; then return false from `create`. */
    bool (*in_parallel)(const larmor_setup *setup, const char *what, size_t count,
                        void (*work)(void *data, size_t index), void *data);

    const larmor_extension *extensions; /* since ABI 3 */
};

typedef enum larmor_kind {
    LARMOR_KIND_FIELD = 1,
    LARMOR_KIND_METHOD = 2,
    LARMOR_KIND_INTERACTION = 3 /* since ABI 3: see <larmor/interaction.h> */
} larmor_kind;

typedef struct larmor_plugin {
    uint32_t abi_version; /* LARMOR_PLUGIN_HEADER sets these two */
    uint32_t size;
    larmor_kind kind;
    const char *name; /* the file's name without .so: letters, digits, '-' and '_' */
    const char *description;
    const larmor_parameter *parameters; /* ends with a row whose name is NULL; NULL for none */

    /* The function that matches `kind` fills in an instance and its operations, or returns false
     * after `refuse`. An interaction's is in an extension. Several instances may exist at once, and
     * may be created on different threads, so keep nothing in global variables, or see
     * <larmor/global_state.h>. */
    bool (*create_field)(const larmor_setup *setup, larmor_field *field);
    bool (*create_method)(const larmor_setup *setup, larmor_method *method);

    /* Optional: a method, as YAML, that is accurate enough to judge others by. The core goes
     * through the plugins in the order of their names, and takes the first such method that suits
     * the scenario for its reference solutions. */
    const char *reference;

    /* Since ABI 2. */
    larmor_traces traces; /* of a method; one that wraps another must trace the same */

    const larmor_extension *extensions; /* since ABI 3 */
} larmor_plugin;

#define LARMOR_PLUGIN_HEADER .abi_version = LARMOR_ABI_VERSION, .size = sizeof(larmor_plugin)

/* The one symbol that a plugin exports. */
extern __attribute__((visibility("default"))) const larmor_plugin larmor_descriptor;

#ifdef __cplusplus
}
#endif

#endif
