/* Real files from other programs. They are not ours to ship, so these tests run only where
 * LARMOR_SAMPLES names a folder that has them; docs/field-files.md says where they come from. */
#include "support/reference.h"
#include "support/tokamak.h"

#include <unistd.h>

static const char *sample(const char *name)
{
    return text("%s/%s", getenv("LARMOR_SAMPLES"), name);
}

static const char *field_of(const char *plugin, const char *name, const char *parameters)
{
    return text("units: si\nfield: {name: %s, file: %s, %s}\n", plugin, sample(name), parameters);
}

static const struct {
    const char *name;
    double q; /* at half flux, as the file gives it */
} tokamaks[] = {
    {"geqdsk/diiid_efit_g145419.02100", 1.882}, {"geqdsk/compass_efit_g13127.1050", 1.860},
    {"geqdsk/compass_14068.gfile", 1.160},      {"geqdsk/sparc_freegs_DN.geqdsk", 1.161},
    {"geqdsk/sparc_chease_DN.geqdsk", 1.238},   {"geqdsk/mast.geqdsk", 0.707},
};

struct plasma {
    double R, z, flux, current;
};

static struct plasma plasma_of(const char *name)
{
    char *at = strchr(read_file(sample(name)), '\n');
    double head[11];
    for (int k = 0; k < 11; k++)
        head[k] = strtod(at, &at);
    return (struct plasma){head[5], head[6], fabs(head[8] - head[7]), head[10]};
}

START_TEST(a_tokamak_has_its_q_and_its_current)
{
    const struct plasma plasma = plasma_of(tokamaks[_i].name);
    const struct opened field = open_field(field_of("geqdsk", tokamaks[_i].name, "limiter: false"));
    const double q = follow_surface(field, plasma.R, plasma.z,
                                    radius_of_flux(field, plasma.R, plasma.z, plasma.flux / 2))
                         .q;
    const double current =
        follow_surface(field, plasma.R, plasma.z,
                       radius_of_flux(field, plasma.R, plasma.z, 0.99 * plasma.flux))
            .current;
    printf("%s: q / stated = %.4f, current / Ip = %.4f\n", tokamaks[_i].name, q / tokamaks[_i].q,
           current / plasma.current);
    assert_relative(q, tokamaks[_i].q, 0.02);
    const double of_line =
        q_of_line(field_of("geqdsk", tokamaks[_i].name, "limiter: false"), plasma.z,
                  radius_of_flux(field, plasma.R, plasma.z, plasma.flux / 2));
    printf("%s: q of a field line / stated = %.4f\n", tokamaks[_i].name, of_line / tokamaks[_i].q);
    assert_relative(of_line, tokamaks[_i].q, 0.02);
    assert_relative(of_line, q, 1e-3);
    assert_relative(current, plasma.current, 0.05);
}
END_TEST

/* Twenty gyrations, against a fixed step that is a small part of a cell. */
START_TEST(a_tolerance_holds_in_a_tokamak)
{
    const struct plasma plasma = plasma_of(tokamaks[_i].name);
    const char *field = field_of("geqdsk", tokamaks[_i].name, "limiter: false");
    const double period = 2 * M_PI * PROTON / CHARGE /
                          larmor_norm(read_field(open_field(field), plasma.R, 0, plasma.z, 0).B);
    const char *yaml = text("%smethod: {name: composition, base: boris, stages: 21}\ntime: {end: "
                            "%.17g, steps_per_gyration: 2000}\n"
                            "particles: {species: proton, count: 8, position: [%.17g, 0, %.17g], "
                            "velocity: {energy: 10 keV, direction: isotropic}}",
                            field, 20 * period, 1.1 * plasma.R, plasma.z);
    const struct outcome exact = trace(yaml);
    for (int k = 0; k < 6; k++) {
        const double tolerance = (const double[]){1e-4, 1e-6, 1e-8}[k / 2];
        const struct outcome run = trace(yaml, text("time.tolerance=%g", tolerance),
                                         "time.max_step=1", k % 2 ? "method=extrapolation" : NULL);
        double worst = 0;
        for (size_t id = 0; id < 8; id++)
            worst =
                worse(worst, distance(run.particles[id].velocity, exact.particles[id].velocity) /
                                 larmor_norm(vec(exact.particles[id].velocity)));
        ck_assert_double_le(worst, 2 * M_PI * 20 * tolerance);
        ck_assert_uint_le(run.summary.rejected_steps, run.summary.accepted_steps / 5);
    }
}
END_TEST

/* R A_phi, from the flux along the midplane and then upward. */
static double toroidal_momentum(struct opened field, struct plasma plasma, const double *x,
                                const double *v)
{
    const double R = hypot(x[0], x[1]);
    double flux = 0;
    for (int k = 0; k < 20; k++)
        flux += flux_between(field, plasma.R + (R - plasma.R) * k / 20,
                             plasma.R + (R - plasma.R) * (k + 1) / 20, 0);
    for (int k = 0; k < 4000; k++)
        flux -= R * read_field(field, R, 0, x[2] * (k + 0.5) / 4000, 0).B.x * x[2] / 4000;
    return x[0] * v[1] - x[1] * v[0] + 2 * CHARGE / ALPHA * flux;
}

static const int sparcs[] = {3, 4};

START_TEST(an_alpha_in_sparc_keeps_its_energy_and_momentum)
{
    const char *name = tokamaks[sparcs[_i]].name;
    const struct opened field = open_field(field_of("geqdsk", name, ""));
    const char *yaml = text("%smethod: esav\nparticles: {species: alpha, position: [2.1, 0, 0], "
                            "velocity: {energy: 3.5 MeV, pitch_angle: 60 deg}}",
                            field_of("geqdsk", name, ""));
    const larmor_particle *start = trace(yaml, "time={end: 0, step: 1}").particles;
    const double before =
        toroidal_momentum(field, plasma_of(name), start->position, start->velocity);
    double errors[2];
    for (int k = 0; k < 2; k++) {
        const struct outcome run =
            trace(yaml, text("time={end: 5 us, steps_per_gyration: %d}", 50 << k));
        errors[k] = toroidal_momentum(field, plasma_of(name), run.particles->position,
                                      run.particles->velocity) /
                        before -
                    1;
        ck_assert_double_le(run.summary.energy_error, 1e-12);
    }
    printf("%s: momentum errors %.2e and %.2e\n", name, errors[0], errors[1]);
    assert_near(log2(errors[0] / errors[1]), 2, 0.3);
}
END_TEST

/* At each upward crossing of the midplane, where the flux is that along it from the first. */
START_TEST(a_guiding_centre_in_sparc_keeps_its_energy_and_momentum)
{
    const char *name = tokamaks[sparcs[_i]].name;
    const struct opened field = open_field(field_of("geqdsk", name, ""));
    const struct outcome run = trace(text(
        "%smethod: guiding-center\nparticles: {species: alpha, position: [2.15, 0, 0], velocity: "
        "{energy: 3.5 MeV, pitch_angle: 110 deg}}\ntime: {end: 0.45 ms, tolerance: 1e-9}\n"
        "output: {section: {file: s.csv, normal: z}, columns: [B, kinetic_energy, pitch_angle]}",
        field_of("geqdsk", name, "")));
    const struct sheet sheet = read_sheet("s.csv");
    const double mass = ALPHA;
    const double first_R = hypot(cell(&sheet, 0, "x"), cell(&sheet, 0, "y"));
    double first = 0, worst = 0;
    for (size_t row = 0; row < sheet.rows; row++) {
        const double momentum =
            toroidal_momentum_along_B(&sheet, row, mass) +
            2 * CHARGE / mass *
                flux_between(field, first_R, hypot(cell(&sheet, row, "x"), cell(&sheet, row, "y")),
                             0);
        first = row ? first : momentum;
        worst = worse(worst, fabs(momentum / first - 1));
    }
    printf("%s: over %zu bounces, energy %.1e and momentum %.1e\n", name, sheet.rows,
           run.summary.energy_error, worst);
    ck_assert_uint_ge(sheet.rows, 100);
    ck_assert_double_le(worse(worst, run.summary.energy_error), 1e-8);
}
END_TEST

static const char *const models[] = {"igrf/igrf14coeffs.txt", "igrf/IGRF14.shc"};

/* North, east and down in nT, at a geodetic place on WGS84. */
static larmor_vec3 geodetic_field(struct opened field, double latitude, double longitude, double km)
{
    const double a = latitude * M_PI / 180, o = longitude * M_PI / 180, e2 = 6.69437999014e-3;
    const double N = 6378137 / sqrt(1 - e2 * sin(a) * sin(a)), rho = (N + 1e3 * km) * cos(a);
    const larmor_vec3 B =
        read_field(field, rho * cos(o), rho * sin(o), (N * (1 - e2) + 1e3 * km) * sin(a), 0).B;
    const double outward = B.x * cos(o) + B.y * sin(o);
    return larmor_scale(1e9,
                        larmor_vec(B.z * cos(a) - outward * sin(a), B.y * cos(o) - B.x * sin(o),
                                   -outward * cos(a) - B.z * sin(a)));
}

START_TEST(igrf_matches_noaa)
{
    const struct opened field = open_field(field_of("igrf", models[_i], "date: 2010"));
    double error = 0;
    int count = 0;
    for (int k = 0; k < 3; k++) {
        char *rest = read_file(sample(text("igrf/noaa_2010_b_%c_excerpt.csv", "nez"[k])));
        for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
            double row[5];
            if (*line != '2')
                continue;
            for (int c = 0; c < 5; c++)
                row[c] = strtod(strsep(&line, ","), NULL);
            const larmor_vec3 B = geodetic_field(field, row[1], row[2], row[3]);
            error = worse(error, fabs((k == 0 ? B.x : k == 1 ? B.y : B.z) - row[4]));
            count++;
        }
    }
    printf("%s: %.3f nT at worst\n", models[_i], error);
    ck_assert_int_eq(count, 324);
    ck_assert_double_le(error, 0.1);
}
END_TEST

START_TEST(igrf_matches_the_reference_program_over_the_years)
{
    char *rest = read_file(sample("igrf/testvalues_set1.txt"));
    int count = 0;
    for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
        double row[13];
        for (int c = 0; c < 13; c++)
            row[c] = strtod(line, &line);
        if (row[0] < 1900)
            continue;
        const larmor_vec3 B = geodetic_field(
            open_field(field_of("igrf", models[_i], text("date: %g", row[0]))), 59.9, -109.9, 1.1);
        ck_assert_double_le(
            worse(fabs(B.x - row[7]), worse(fabs(B.y - row[9]), fabs(B.z - row[11]))), 0.6);
        count++;
    }
    ck_assert_int_eq(count, 130);
}
END_TEST

START_TEST(maps_coils_and_the_mirror_load)
{
    const struct opened comsol = open_field(field_of("grid", "maps/comsol_helmholtz_B.txt",
                                                     "quantity: B, length_unit: m, field_unit: T"));
    assert_relative(read_field(comsol, 0, -2.0 / 3, -7.0 / 3, 0).B.y, 8.555925766023855E-5, 1e-12);
    const struct opened ansys =
        open_field(field_of("grid", "maps/maxwell_voltage.fld", "field_unit: V"));
    assert_relative(read_field(ansys, 8e-4, 1e-4, 1e-4, 0).U, 1.7475775095329292e-03, 1e-12);
    assert_relative(read_field(open_field(field_of("grid", "maps/opera_PurgMag3D.TABLE", "")),
                               -0.05, -0.05, -0.18, 0)
                        .B.z,
                    -0.10921, 1e-12);
    assert_relative(
        read_field(open_field(field_of("grid", "maps/poisson_solenoid_rz.T7", "quantity: B")), 0, 0,
                   0, 0)
            .B.z,
        0.186612397, 1e-12);
    assert_near(read_field(open_field(field_of("geqdsk", "geqdsk/wham_mirror.geqdsk", "cocos: 3")),
                           0, 0, 0, 0)
                    .B.z,
                0.86, 0.01);
    /* W7-X's 50 main coils of 108 turns and 20 of 36 link its axis, whatever its exact path. */
    const struct opened w7x = open_field(field_of("coils", "coils/coils.w7x", ""));
    double circulation = 0;
    for (int k = 0; k < 2000; k++) {
        const double phi = k * M_PI / 1000, R = 5.55 + 0.35 * cos(5 * phi);
        const larmor_vec3 B = read_field(w7x, R * cos(phi), R * sin(phi), 0, 0).B;
        circulation += (R * (B.y * cos(phi) - B.x * sin(phi)) -
                        1.75 * sin(5 * phi) * (B.x * cos(phi) + B.y * sin(phi))) *
                       M_PI / 1000;
    }
    assert_relative(fabs(circulation) / MU0, 50 * 108 + 20 * 36, 1e-6);
    ck_assert(isfinite(
        read_field(open_field(field_of("coils", "coils/coils.cth_like", "")), 0.75, 0, 0, 0).B.y));
}
END_TEST

/* The effective vertical cutoffs in GV, for protons that escape within 100 Earth radii of path. */
static const struct {
    double latitude, longitude, low, high, flight, cutoff, within;
} stations[] = {{41.86, 12.47, 4, 8, 2.15, 6.3, 0.06}, {65.05, 25.47, 0.4, 1.2, 3.4, 0.76, 0.03}};

START_TEST(a_station_has_its_cutoff)
{
    const double low = stations[_i].low, high = stations[_i].high;
    const struct outcome run =
        trace(read_file(example_path("cutoff.yaml")),
              text("field.file=%s", sample("igrf/igrf14coeffs.txt")),
              text("particles.position={latitude: %g deg, longitude: %g deg, altitude: 20 km}",
                   stations[_i].latitude, stations[_i].longitude),
              text("particles.velocity.rigidity={from: %g GV, to: %g GV, count: 401}", low, high),
              text("time.end=%g", -stations[_i].flight));
    double allowed = 0;
    for (size_t id = 0; id < 401; id++)
        allowed += larmor_norm(vec(run.particles[id].position)) > 159279e3;
    assert_near(high - (allowed - 1) * (high - low) / 400, stations[_i].cutoff,
                stations[_i].within);
}
END_TEST

/* The X-points are at |z| = 1.12 m, and the flux is below 1 again beyond them. */
static const struct {
    const char *position;
    size_t count;
} edge_births[] = {{"density: {of: psi, at: [0.9, 1], value: [1, 1]}", 20000},
                   {"surface: {psi: 0.9999}", 300}};

START_TEST(no_ion_is_born_in_the_private_flux)
{
    const struct outcome run =
        trace(text("%smethod: boris\ntime: {end: 0, step: 1}\nparticles: {species: alpha, count: "
                   "%zu, velocity: [1, 0, 0], position: {%s}}",
                   field_of("geqdsk", "geqdsk/sparc_freegs_DN.geqdsk", ""), edge_births[_i].count,
                   edge_births[_i].position));
    double highest = 0;
    for (size_t id = 0; id < edge_births[_i].count; id++)
        highest = worse(highest, fabs(run.particles[id].position[2]));
    assert_near(highest, 1.115, 0.012);
}
END_TEST

SUITE(samples)
{
    const char *folder = getenv("LARMOR_SAMPLES");
    if (!folder || access(folder, R_OK) != 0) {
        suite_skip("the tests on real field files: LARMOR_SAMPLES names no folder");
        return;
    }
    ADD_EACH(a_tolerance_holds_in_a_tokamak, tokamaks);
    ADD_EACH(a_tokamak_has_its_q_and_its_current, tokamaks);
    ADD_EACH(an_alpha_in_sparc_keeps_its_energy_and_momentum, sparcs);
    ADD_EACH(a_guiding_centre_in_sparc_keeps_its_energy_and_momentum, sparcs);
    ADD_EACH(igrf_matches_noaa, models);
    ADD_EACH(igrf_matches_the_reference_program_over_the_years, models);
    ADD(maps_coils_and_the_mirror_load);
    ADD_EACH(a_station_has_its_cutoff, stations);
    ADD_EACH(no_ion_is_born_in_the_private_flux, edge_births);
}
