/* Warnings and notes. Each warning has an identifier, with which its message ends, in brackets. */
#ifndef BASE_NOTICES_H
#define BASE_NOTICES_H

#include "base/error.h"

/* Scenarios name the identifiers, so none may change or go. `larmor list warnings` and the manual
 * show the meanings. */
/* clang-format off */
#define WARNINGS(X) \
    X(ORBIT_ERROR, "orbit-error", \
      "the step or tolerance is too coarse, or the orbit too sensitive for any") \
    X(CHAOTIC_ORBIT, "chaotic-orbit", \
      "neighbouring orbits part exponentially, so no step can follow them") \
    X(COARSE_GYRATION, "coarse-gyration", "a gyration has too few steps") \
    X(COARSE_KICKS, "coarse-kicks", "the interval or the step is too long for an interaction") \
    X(COARSE_BOUNCE, "coarse-bounce", "the steps are too long to count bounces") \
    X(STRETCHED_ANGLE, "stretched-angle", \
      "stretched orbits meet a stop or a result that depends on phi") \
    X(STRETCHED_LOSSES, "stretched-losses", \
      "many particles are lost from stretched orbits, and so late and over a wider patch") \
    X(STRETCHED_OPEN, "stretched-open", \
      "over a hundredth of the stretched orbits open, and go too slowly") \
    X(ENERGY_ERROR, "energy-error", "the physical energy is off") \
    X(POTENTIAL_JUMP, "potential-jump", "U jumps in space, or A in time, which exerts no force") \
    X(ENERGY_SCALE, "energy-scale", "U has varied by more than the method's scale C") \
    X(THIN_FEATURE, "thin-feature", "a step passes over a thin part of a field or force") \
    X(DOUBTFUL_CENTER, "doubtful-center", "the guiding-centre approximation may have failed") \
    X(NOT_RELATIVISTIC, "not-relativistic", \
      "a particle has passed 0.1 c in a run without relativity") \
    X(DIVERGED, "diverged", "a particle's state is no longer finite, or its step has collapsed") \
    X(TOLERANCE_OUT_OF_REACH, "tolerance-out-of-reach", \
      "round-off keeps the method from the tolerance") \
    X(STEP_BEYOND_RUN, "step-beyond-run", "the step is longer than the whole run") \
    X(ESTIMATE_INTERRUPTED, "estimate-interrupted", "the finished run's error was not estimated") \
    X(UNDEFINED_QUANTITY, "undefined-quantity", \
      "the quantity of a stop, a section or a histogram's sum is NaN") \
    X(SECTION_JUMP, "section-jump", "a section's quantity jumps over its value") \
    X(EMPTY_HISTOGRAM, "empty-histogram", "everything falls outside a histogram") \
    X(LOST_ELSEWHERE, "lost-elsewhere", "particles were lost away from the walls that have loads") \
    X(LEFT_MESH, "left-mesh", "particles got out of a mesh without a hit") \
    X(MESH_MISFIT, "mesh-misfit", "a mesh's size or place cannot fit the field") \
    X(MESH_OVERLAP, "mesh-overlap", "many of a mesh's triangles lie on others") \
    X(NOT_STEADY, "not-steady", "the run is too short for a steady source's histogram over time") \
    X(CUTOFF_DEPENDS_ON_END, "cutoff-depends-on-end", \
      "particles still in flight could lower a cutoff by over 2%") \
    X(CUTOFF_BEYOND_SCAN, "cutoff-beyond-scan", "a scan does not go from forbidden to allowed") \
    X(START_OF_PARTICLE, "start-of-particle", \
      "a definition mixes a guiding centre's Q with its particle's start_Q") \
    X(FIELD_ERROR, "field-error", \
      "the error of electrodes or of a spline moves particles too much") \
    X(START_BEYOND_STOP, "start-beyond-stop", "particles are stopped where they start") \
    X(START_OUTSIDE, "start-outside", "particles start outside the field's domain") \
    X(UNLIKELY_START, "unlikely-start", "a field finds a start unlikely, as inside a planet") \
    X(SPEED_NEAR_C, "speed-near-c", "a velocity is too near c to hold its Lorentz factor") \
    X(MISSING_UNIT, "missing-unit", "a bare number was probably not meant in SI") \
    X(DEFAULT_GYROPHASE, "default-gyrophase", \
      "a group with a pitch at many places lacks a gyrophase") \
    X(RISING_SPECTRUM, "rising-spectrum", "a power law's index is positive") \
    X(HEAVY_TAIL, "heavy-tail", "a relativistic kappa distribution has no finite mean energy") \
    X(WIDE_BEAM, "wide-beam", "a beam's rms slope is above 0.25") \
    X(SAME_SEED, "same-seed", "two groups draw the same random numbers") \
    X(CENTERS_IN_FILE, "centers-in-file", "a file's particles seem to be guiding centres") \
    X(FILE_TIMES, "file-times", "a file's times are not used") \
    X(FILE_SPECIES, "file-species", "a file's masses or charges are not used") \
    X(FILE_MISMATCH, "file-mismatch", "a file's velocity, momentum and gamma disagree") \
    X(DROPPED_WEIGHTS, "dropped-weights", "a file's weights are not used") \
    X(POOLED_SWEEP, "pooled-sweep", "a file has the rows of a whole sweep") \
    X(MIXED_ENDINGS, "mixed-endings", "particles that ended in different ways all start again") \
    X(UNIT_IN_PROSE, "unit-in-prose", "a table names a unit that is not applied, or does not fit") \
    X(UNLIKE_UNIT, "unlike-unit", "an expression or a set constant has another quantity's unit") \
    X(IDLE_CONSTANT, "idle-constant", "a constant is hidden, or is set but unused") \
    X(SKIPPED_LINE, "skipped-line", "a line of a file is passed over") \
    X(NOT_SI, "not-si", "a normalized run uses a field that is in SI") \
    X(MISSING_INDUCTION, "missing-induction", \
      "B changes without its induced E, or a cavity's map is static") \
    X(MISSING_DISPLACEMENT, "missing-displacement-current", \
      "E changes quickly without the B of Ampere's law") \
    X(EARTH_MOVED, "earth-moved", \
      "the Earth's field is moved, but latitudes and longitudes are not") \
    X(EMPTY_FIELD, "empty-field", "a field gives neither E nor B") \
    X(PLUGIN_FAULT, "plugin-fault", "a plugin fails a test of `larmor check`") \
    X(WRONG_EQUATION, "wrong-equation", "a method does not solve the equation of motion") \
    X(DROPPED_OPERATION, "dropped-operation", \
      "a wrapper drops a part of its base, such as its E, domain or an extension") \
    X(UNKNOWN_EXTENSION, "unknown-extension", "a plugin has an unknown extension") \
    X(BROKEN_PLUGIN, "broken-plugin", "an installed plugin cannot be opened") \
    X(PLUGIN_EXISTS, "plugin-exists", "a new plugin has the name of an installed one") \
    X(REFERENCE_UNSETTLED, "reference-unsettled", \
      "the reference of a comparison has not converged") \
    X(REFERENCE_LOST, "reference-lost", \
      "particles diverge or leave the field in a comparison's reference") \
    X(CHECKPOINT_REPLACED, "checkpoint-replaced", "a new run overwrites a checkpoint") \
    X(UNFINISHED_FINAL, "unfinished-final", \
      "an unfinished run has written no final file, statistics or histograms") \
    X(OUTPUTS_BUSY, "outputs-busy", \
      "another run is writing the outputs, or a reader's lock may hide one") \
    X(DISK_SPACE, "disk-space", "an output may not fit on its disk") \
    X(FILE_SUFFIX, "file-suffix", "an output's name promises another format than CSV")
/* clang-format on */

#define AS_WARNING(code, identifier, meaning) WARNING_##code,
enum warning {
    WARNINGS(AS_WARNING) CORE_WARNINGS
};

extern const char *const warning_identifiers[CORE_WARNINGS];

/* A notifier with no listener passes its messages to `next`. A NULL notifier drops them. */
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
/* Sends a finished message as a warning, with any identifier appended, such as a plugin's. */
void notify_as(const struct notifier *notifier, const char *identifier, const char *message);

#endif
