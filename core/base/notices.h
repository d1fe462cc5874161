/* Warnings and notes. Each warning has an identifier, with which its message ends, in brackets. */
#ifndef BASE_NOTICES_H
#define BASE_NOTICES_H

#include "base/error.h"

/* Scenarios name these, so none may change or go. docs/warnings.md says what each means. */
/* clang-format off */
#define WARNINGS(X) \
    X(ORBIT_ERROR, "orbit-error") \
    X(CHAOTIC_ORBIT, "chaotic-orbit") \
    X(COARSE_GYRATION, "coarse-gyration") \
    X(COARSE_KICKS, "coarse-kicks") \
    X(COARSE_BOUNCE, "coarse-bounce") \
    X(STRETCHED_ANGLE, "stretched-angle") \
    X(STRETCHED_LOSSES, "stretched-losses") \
    X(STRETCHED_OPEN, "stretched-open") \
    X(ENERGY_ERROR, "energy-error") \
    X(POTENTIAL_JUMP, "potential-jump") \
    X(ENERGY_SCALE, "energy-scale") \
    X(THIN_FEATURE, "thin-feature") \
    X(DOUBTFUL_CENTER, "doubtful-center") \
    X(NOT_RELATIVISTIC, "not-relativistic") \
    X(DIVERGED, "diverged") \
    X(TOLERANCE_OUT_OF_REACH, "tolerance-out-of-reach") \
    X(STEP_BEYOND_RUN, "step-beyond-run") \
    X(ESTIMATE_INTERRUPTED, "estimate-interrupted") \
    X(UNDEFINED_QUANTITY, "undefined-quantity") \
    X(SECTION_JUMP, "section-jump") \
    X(EMPTY_HISTOGRAM, "empty-histogram") \
    X(LOST_ELSEWHERE, "lost-elsewhere") \
    X(LEFT_MESH, "left-mesh") \
    X(MESH_MISFIT, "mesh-misfit") \
    X(MESH_OVERLAP, "mesh-overlap") \
    X(NOT_STEADY, "not-steady") \
    X(CUTOFF_DEPENDS_ON_END, "cutoff-depends-on-end") \
    X(CUTOFF_BEYOND_SCAN, "cutoff-beyond-scan") \
    X(START_OF_PARTICLE, "start-of-particle") \
    X(FIELD_ERROR, "field-error") \
    X(START_BEYOND_STOP, "start-beyond-stop") \
    X(START_OUTSIDE, "start-outside") \
    X(UNLIKELY_START, "unlikely-start") \
    X(SPEED_NEAR_C, "speed-near-c") \
    X(MISSING_UNIT, "missing-unit") \
    X(DEFAULT_GYROPHASE, "default-gyrophase") \
    X(RISING_SPECTRUM, "rising-spectrum") \
    X(HEAVY_TAIL, "heavy-tail") \
    X(WIDE_BEAM, "wide-beam") \
    X(SAME_SEED, "same-seed") \
    X(CENTERS_IN_FILE, "centers-in-file") \
    X(FILE_TIMES, "file-times") \
    X(FILE_SPECIES, "file-species") \
    X(FILE_MISMATCH, "file-mismatch") \
    X(DROPPED_WEIGHTS, "dropped-weights") \
    X(POOLED_SWEEP, "pooled-sweep") \
    X(MIXED_ENDINGS, "mixed-endings") \
    X(UNIT_IN_PROSE, "unit-in-prose") \
    X(SKIPPED_LINE, "skipped-line") \
    X(NOT_SI, "not-si") \
    X(MISSING_INDUCTION, "missing-induction") \
    X(MISSING_DISPLACEMENT, "missing-displacement-current") \
    X(EARTH_MOVED, "earth-moved") \
    X(EMPTY_FIELD, "empty-field") \
    X(PLUGIN_FAULT, "plugin-fault") \
    X(WRONG_EQUATION, "wrong-equation") \
    X(DROPPED_OPERATION, "dropped-operation") \
    X(UNKNOWN_EXTENSION, "unknown-extension") \
    X(BROKEN_PLUGIN, "broken-plugin") \
    X(PLUGIN_EXISTS, "plugin-exists") \
    X(REFERENCE_UNSETTLED, "reference-unsettled") \
    X(REFERENCE_LOST, "reference-lost") \
    X(CHECKPOINT_REPLACED, "checkpoint-replaced") \
    X(UNFINISHED_FINAL, "unfinished-final") \
    X(OUTPUTS_BUSY, "outputs-busy") \
    X(DISK_SPACE, "disk-space") \
    X(FILE_SUFFIX, "file-suffix")
/* clang-format on */

#define AS_WARNING(code, identifier) WARNING_##code,
enum warning {
    WARNINGS(AS_WARNING) CORE_WARNINGS
};

extern const char *const warning_identifiers[CORE_WARNINGS];

/* One with no listener passes on to the next, if there is one. A NULL notifier drops all. */
struct notifier {
    larmor_listener *listener;
    void *data;
    const struct notifier *next;
    const char *const *ignored; /* identifiers */
    size_t ignored_count;
};

bool notifier_is_heard(const struct notifier *notifier);
bool notifier_ignores(const struct notifier *notifier, const char *identifier);

void notify_note(const struct notifier *notifier, struct place place, const char *format, ...)
    LARMOR_PRINTF(3, 4);
void notify_warning(const struct notifier *notifier, enum warning warning, struct place place,
                    const char *format, ...) LARMOR_PRINTF(4, 5);
/* A warning with any identifier, whose message is ready but for that. */
void notify_as(const struct notifier *notifier, const char *identifier, const char *message);

#endif
