/* Writes openPMD's attributes and records, for trajectories and final files alike. */
#include "hdf5/layout.h"

#include "base/units.h"

#include <time.h>

static const char *const axes[] = {"x", "y", "z"};

const char *unit_of_motion(const struct scenario *scenario, const char *unit)
{
    return scenario->traced->has_particle ? unit : "1";
}

bool layout_set_time_unit(hid_t iteration, const struct scenario *scenario)
{
    return (H5Aexists(iteration, "timeUnitSI") == 0 || H5Adelete(iteration, "timeUnitSI") >= 0) &&
           h5_set_real(iteration, "timeUnitSI", scenario->traced->has_particle ? 1 : 0);
}

bool layout_begin(hid_t file, const struct scenario *scenario)
{
    return h5_set(file, "openPMDextension", H5T_NATIVE_UINT32, 0, &(uint32_t){0}) &&
           h5_set_real(file, "inverseLightSpeedSquared", scenario_inverse_c2(scenario));
}

bool layout_describe(hid_t file, const struct scenario *scenario, const char *resolved)
{
    char comment[400];
    snprintf(
        comment, sizeof comment, "%s%s",
        scenario->si
            ? "All values are in SI units."
            : "A normalized run: values are bare numbers, and unitSI = 1 does not make them SI.",
        scenario->traced->has_particle
            ? ""
            : " These are field lines: time and dt are arc lengths, so timeUnitSI is 0. The "
              "momentum is the unit vector along B, and the mass and the charge mean nothing.");
    char date[32];
    struct tm now;
    strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S +0000", gmtime_r(&(time_t){time(NULL)}, &now));
    const char *const texts[][2] = {
        {"openPMD", "1.1.0"},
        {"basePath", "/data/%T/"},
        {"particlesPath", "particles/"},
        {"iterationEncoding", "groupBased"},
        {"iterationFormat", "/data/%T/"},
        {"software", PACKAGE_NAME},
        {"softwareVersion", PACKAGE_VERSION},
        {"date", date},
        {"units", scenario->si ? "si" : "normalized"},
        {"scenario", resolved},
        {"comment", comment},
    };
    bool ok = true;
    for (size_t k = 0; ok && k < COUNT_OF(texts); k++)
        ok = h5_set_text(file, texts[k][0], texts[k][1]);
    return ok;
}

/* openPMD's unitDimension has the powers of length, mass, time, current, temperature, amount of
 * substance and luminous intensity. */
static bool mark_record(hid_t record, const char *unit)
{
    double power[7] = {0};
    struct unit parsed;
    if (unit && unit_parse(unit, strlen(unit), &parsed) == UNIT_KNOWN)
        for (size_t k = 0; k < DIMENSIONS; k++)
            power[k] = parsed.power[k];
    return h5_set(record, "unitDimension", H5T_NATIVE_DOUBLE, COUNT_OF(power), power) &&
           h5_set_real(record, "timeOffset", 0);
}

static hid_t add_component(hid_t parent, const char *name, hid_t type, uint64_t count, bool *ok)
{
    const hid_t component = h5_array(parent, name, type, &(hsize_t){count}, 1);
    *ok &= h5_set_real(component, "unitSI", 1);
    return component;
}

hid_t add_scalar(hid_t parent, const char *name, hid_t type, uint64_t count, const char *unit,
                 bool *ok)
{
    const hid_t record = add_component(parent, name, type, count, ok);
    *ok &= mark_record(record, unit);
    return record;
}

bool add_vector(hid_t parent, const char *name, uint64_t count, const char *unit, hid_t *components)
{
    const hid_t record = h5_group(parent, name);
    bool ok = mark_record(record, unit);
    for (size_t k = 0; k < 3; k++)
        components[k] = add_component(record, axes[k], H5T_NATIVE_DOUBLE, count, &ok);
    return h5_close(record) && ok;
}

bool add_constant(hid_t parent, const char *name, uint64_t count, double value, const char *unit)
{
    const hid_t constant = h5_group(parent, name);
    const bool ok = h5_set_real(constant, "value", value) &&
                    h5_set(constant, "shape", H5T_NATIVE_UINT64, 1, &count) &&
                    h5_set_real(constant, "unitSI", 1) && (!unit || mark_record(constant, unit));
    return h5_close(constant) && ok;
}

bool add_zero_offset(hid_t species, uint64_t count)
{
    const hid_t offset = h5_group(species, "positionOffset");
    bool ok = mark_record(offset, "m");
    for (size_t k = 0; k < 3; k++)
        ok &= add_constant(offset, axes[k], count, 0, NULL);
    return h5_close(offset) && ok;
}

bool add_patch(hid_t species, uint64_t count, const double *lowest, const double *highest)
{
    const hid_t patches = h5_group(species, "particlePatches");
    bool ok = true;
    for (size_t k = 0; k < 2; k++) {
        const hid_t number = add_scalar(patches, k ? "numParticlesOffset" : "numParticles",
                                        H5T_NATIVE_UINT64, 1, "1", &ok);
        ok &= h5_write(number, H5T_NATIVE_UINT64, 0, 1, &(uint64_t){k ? 0 : count});
        ok &= h5_close(number);
        hid_t components[3];
        ok &= add_vector(patches, k ? "extent" : "offset", 1, "m", components);
        for (size_t axis = 0; axis < 3; axis++) {
            const double low = lowest[axis];
            const double high = highest[axis];
            /* A little larger than the particles need, since a patch excludes its upper bound. */
            const double extent = high - low + 1e-12 * (fabs(low) + fabs(high)) + 1e-300;
            ok &= h5_write(components[axis], H5T_NATIVE_DOUBLE, 0, 1, k ? &extent : &low);
            ok &= h5_close(components[axis]);
        }
    }
    return h5_close(patches) && ok;
}
