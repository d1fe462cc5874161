/* Reads the voltages, and groups them into drives. Voltages that differ only in sign or by a
 * constant share a drive, so an ion funnel of any length has two: one RF and one constant. */
#include "voltages.h"

enum {
    SAMPLES = 2000, /* times at which a span is sampled */
    HALVINGS = 44,  /* bisections toward a jump or a kink between two samples */
    MOST_LOOKS = 20000
};

struct reading {
    const larmor_setup *setup;
    const larmor_expressions *expressions;
    larmor_algebra *algebra;
    struct voltages *voltages;
    larmor_term *slope; /* each drive's derivative by t, or the drive itself if it is not smooth */
    double *at_zero;    /* each drive's value at t = 0; NaN if it is not smooth */
    double *constant;   /* the constant term of each part's voltage */
};

static larmor_points one_time(const larmor_setup *setup, double t, size_t scratch_size)
{
    return (larmor_points){LARMOR_LANES, setup->isa, t,
                           setup->borrow(setup, sizeof(larmor_vectors)),
                           .scratch = setup->borrow(setup, scratch_size + 1)};
}

static bool evaluate(const larmor_setup *setup, const larmor_program *program, double *value)
{
    larmor_scalars values;
    const larmor_points points = one_time(setup, 0, program->scratch_size);
    if (!points.x || !points.scratch)
        return false;
    program->run(program, &points, NULL, (double *[]){values});
    *value = values[0];
    return true;
}

static void make_room(struct voltages *voltages, const larmor_program *program)
{
    if (program->scratch_size > voltages->scratch_size)
        voltages->scratch_size = program->scratch_size;
}

static bool add_part(const struct reading *reading, size_t k)
{
    const larmor_expressions *x = reading->expressions;
    struct voltages *voltages = reading->voltages;
    larmor_algebra *algebra = reading->algebra;
    const larmor_term *term = &voltages->term[k];
    const larmor_term zero = x->number(algebra, 0);
    const larmor_program *program = x->compile(algebra, term, 1);
    double value = 0;
    if (!program || !evaluate(reading->setup, program, &value))
        return false;
    if (!x->uses(algebra, term, 1)) {
        reading->constant[k] = value;
        return true;
    }
    larmor_term slopes[4];
    x->derive(algebra, *term, slopes);
    const bool smooth = x->number_pieces(algebra, term, 1) == zero && isfinite(value);
    const larmor_term slope = smooth ? slopes[3] : *term;
    size_t drive = 0;
    for (; drive < voltages->drives; drive++) {
        const bool opposite = x->combine(algebra, zero, '-', slope) == reading->slope[drive] ||
                              x->combine(algebra, zero, '-', reading->slope[drive]) == slope;
        if (smooth != isnan(reading->at_zero[drive]) &&
            (opposite || slope == reading->slope[drive])) {
            const double sign = voltages->weight[drive * voltages->parts + k] = opposite ? -1 : 1;
            reading->constant[k] = smooth ? value - sign * reading->at_zero[drive] : 0;
            return true;
        }
    }
    voltages->drives++;
    voltages->timed = true;
    voltages->program[drive] = program;
    voltages->weight[drive * voltages->parts + k] = 1;
    reading->slope[drive] = slope;
    reading->at_zero[drive] = smooth ? value : (double)NAN;
    make_room(voltages, program);
    return true;
}

static bool finish(const struct reading *reading)
{
    const larmor_expressions *x = reading->expressions;
    struct voltages *voltages = reading->voltages;
    bool any_constant = !voltages->drives;
    for (size_t k = 0; k < voltages->parts; k++)
        any_constant |= reading->constant[k] != 0;
    if (any_constant)
        memcpy(voltages->weight + voltages->drives++ * voltages->parts, reading->constant,
               voltages->parts * sizeof(double));
    const larmor_term piece = x->number_pieces(reading->algebra, voltages->term, voltages->parts);
    if (piece != x->number(reading->algebra, 0)) {
        voltages->piece = x->compile(reading->algebra, &piece, 1);
        if (!voltages->piece)
            return false;
        make_room(voltages, voltages->piece);
    }
    voltages->scratch_size += voltages->drives * sizeof(larmor_scalars);
    return true;
}

bool voltages_read(const larmor_setup *setup, struct voltages *voltages)
{
    const size_t parts = setup->value(setup, "parts")->count;
    const larmor_expressions *x = larmor_expressions_of(setup);
    const struct reading reading = {setup,
                                    x,
                                    x->open(setup, "constants", NULL),
                                    voltages,
                                    setup->borrow(setup, parts * sizeof(larmor_term)),
                                    setup->borrow(setup, parts * sizeof(double)),
                                    setup->borrow(setup, parts * sizeof(double))};
    *voltages = (struct voltages){
        parts,
        .program = setup->allocate(setup, (parts + 1) * sizeof(const larmor_program *)),
        .weight = setup->allocate(setup, (parts + 1) * parts * sizeof(double)),
        .term = setup->allocate(setup, parts * sizeof(larmor_term)),
    };
    if (!reading.algebra || !reading.slope || !reading.at_zero || !reading.constant ||
        !voltages->program || !voltages->weight || !voltages->term)
        return false;
    for (size_t k = 0; k < parts; k++) {
        if (!x->parse(reading.algebra, "parts.voltage", k, &voltages->term[k]))
            return false;
        if (x->uses(reading.algebra, &voltages->term[k], 1) & LARMOR_USES_PLACE)
            return setup->refuse_at(setup, "parts.voltage", k, 0,
                                    "metal has one voltage all over, so this cannot depend on x, "
                                    "y or z; use only t and constants");
        if (!add_part(&reading, k))
            return false;
    }
    return finish(&reading);
}

const larmor_scalars *voltages_drive(const struct voltages *voltages, const larmor_points *points)
{
    larmor_scalars *value = points->scratch;
    larmor_points own = *points;
    own.scratch = value + voltages->drives;
    for (size_t drive = 0; drive < voltages->drives; drive++) {
        const larmor_program *program = voltages->program[drive];
        if (program)
            program->run(program, &own, NULL, (double *[]){value[drive]});
        for (size_t i = 0; !program && i < points->count; i++)
            value[drive][i] = 1;
    }
    return points->scratch;
}

bool voltages_at(const larmor_setup *setup, const struct voltages *voltages, double t, double *each)
{
    const larmor_points points = one_time(setup, t, voltages->scratch_size);
    if (!points.x || !points.scratch)
        return false;
    const larmor_scalars *value = voltages_drive(voltages, &points);
    for (size_t k = 0; k < voltages->parts; k++) {
        each[k] = 0;
        for (size_t drive = 0; drive < voltages->drives; drive++)
            each[k] += voltages->weight[drive * voltages->parts + k] * value[drive][0];
    }
    return true;
}

struct search {
    const struct voltages *voltages;
    larmor_points points;
    /* Two for each drive: for minus its least value, and for its greatest. */
    double *times, *values;
    int looks;
};

/* Updates the extremes with the drives at the time t. Returns the number of the smooth piece that
 * holds t. */
static double look(struct search *search, double t)
{
    const struct voltages *voltages = search->voltages;
    larmor_scalars piece = {0};
    search->points.t = t;
    const larmor_scalars *drive = voltages_drive(voltages, &search->points);
    for (size_t n = 0; n < 2 * voltages->drives; n++) {
        const double value = n % 2 ? drive[n / 2][0] : -drive[n / 2][0];
        if (isfinite(value) && value > search->values[n]) {
            search->values[n] = value;
            search->times[n] = t;
        }
    }
    if (voltages->piece)
        voltages->piece->run(voltages->piece, &search->points, NULL, (double *[]){piece});
    search->looks++;
    return piece[0];
}

static void look_between(struct search *search, const double *t, const double *piece, int depth)
{
    if (piece[0] == piece[1] || depth == HALVINGS || search->looks > MOST_LOOKS)
        return;
    const double middle = (t[0] + t[1]) / 2;
    const double its = look(search, middle);
    look_between(search, (double[]){t[0], middle}, (double[]){piece[0], its}, depth + 1);
    look_between(search, (double[]){middle, t[1]}, (double[]){its, piece[1]}, depth + 1);
}

/* The samples are unevenly spaced, so that they cannot alias a periodic drive. */
bool voltages_find_extremes(const larmor_setup *setup, const struct voltages *voltages,
                            double start, double span, double *times)
{
    struct search search = {voltages, one_time(setup, start, voltages->scratch_size), times,
                            setup->borrow(setup, 2 * voltages->drives * sizeof(double)), 0};
    if (!search.points.x || !search.points.scratch || !search.values)
        return false;
    for (size_t n = 0; n < 2 * voltages->drives; n++) {
        search.values[n] = -HUGE_VAL;
        times[n] = start;
    }
    double t[] = {start, start};
    double piece[] = {0, look(&search, start)};
    for (int n = 1; voltages->timed && n <= SAMPLES; n++) {
        t[0] = t[1];
        piece[0] = piece[1];
        t[1] = start + span * pow((double)n / (double)SAMPLES, 1.1);
        piece[1] = look(&search, t[1]);
        look_between(&search, t, piece, 0);
    }
    return true;
}
