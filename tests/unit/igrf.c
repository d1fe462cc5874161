/* The field `igrf`, on a made-up model of degree 2. */
#include "support/slopes.h"

#define RADIUS 6371.2e3

/* From 2000 to 2010 the model doubles, and it goes on at that rate. */
#define TABLE_HEAD "# made up\nc/s deg ord IGRF IGRF SV\ng/h n m 2000.0 2010.0 2010-15\n"
#define TABLE_ROWS                                                                                 \
    "g 1 0 -30000 -60000 -3000\ng 1 1 -2000 -4000 -200\nh 1 1 5000 10000 500\ng 2 0 -2500 -5000 "  \
    "-250\n"                                                                                       \
    "g 2 1 3000 6000 300\nh 2 1 -2800 -5600 -280\ng 2 2 1700 3400 170\n"
static const char *const files[] = {
    TABLE_HEAD TABLE_ROWS "h 2 2 -700 -1400 -70\n",
    "# made up\n1 2 3 2 1 2000.0 2015.0\n 2000.0 2010.0 2015.0\n1 0 -30000 -60000 -75000\n1 1 "
    "-2000 -4000 -5000\n"
    "1 -1 5000 10000 12500\n2 0 -2500 -5000 -6250\n2 1 3000 6000 7500\n2 -1 -2800 -5600 -7000\n"
    "2 2 1700 3400 4250\n2 -2 -700 -1400 -1750",
};

static struct opened open_model(const char *content, const char *parameters)
{
    write_file("model", content);
    return open_field(text("units: si\nfield: {name: igrf, file: model, %s}", parameters));
}

/* The same potential in Cartesian form, differentiated by the field `formula`, whose E is
 * then B. */
static struct opened closed_form(bool dipole_alone)
{
    return open_field(text(
        "field: {name: formula, constants: {a: 6371.2e3, two: %d}, U: "
        "1e-9 * (a^3 * (-30000*z - 2000*x + 5000*y) / (x^2+y^2+z^2)^1.5 + two * a^4 * "
        "(-2500*(z^2 - (x^2+y^2)/2) + sqrt(3)*(3000*x*z - 2800*y*z + 1700*(x^2-y^2)/2 - 700*x*y))"
        " / (x^2+y^2+z^2)^2.5)}",
        !dipole_alone));
}

static const struct {
    const char *parameters;
    double factor;
} dates[] = {{"date: 2000", 1},          {"date: 2002.5", 1.25}, {"date: 2010-01-01", 2},
             {"date: 2012-07-02", 2.25}, {"date: 2015", 2.5},    {"date: 2000, degree: 1", 1}};

START_TEST(both_formats_give_the_closed_form_at_any_date_and_at_the_poles)
{
    static const larmor_vec3 points[] = {{0, 0, 1}, {0, 0, -1.1}, {1e-9, 0, 1},
                                         {1, 0, 0}, {-2, 3, 0.5}, {0.3, -0.6, -0.9}};
    const struct opened exact = closed_form(strstr(dates[_i].parameters, "degree"));
    for (size_t f = 0; f < COUNT_OF(files); f++) {
        const struct opened field = open_model(files[f], dates[_i].parameters);
        for (size_t k = 0; k < COUNT_OF(points); k++) {
            const larmor_vec3 r = larmor_scale(RADIUS, points[k]);
            const larmor_vec3 B =
                larmor_scale(dates[_i].factor, read_field(exact, r.x, r.y, r.z, 0).E);
            ck_assert_double_le(apart(read_field(field, r.x, r.y, r.z, 0).B, B),
                                1e-13 * larmor_norm(B));
        }
    }
}
END_TEST

START_TEST(a_faulty_date_or_file_is_refused)
{
    assert_contains(open_model(files[0], "date: 2015.1").error, "covers 2000 to 2015");
    assert_contains(open_model(files[1], "date: 1999").error, "covers 2000 to 2015");
    assert_contains(open_model(files[0], "date: 2001-02-29").error, "not a date");
    assert_contains(open_model(files[0], "date: 01/02/2003").error, "not a date");
    assert_contains(open_model(TABLE_HEAD TABLE_ROWS, "date: 2000").error,
                    "model:11:1: the file ends without h of degree 2 and order 2");
    assert_contains(open_model(TABLE_HEAD TABLE_ROWS "h 2 2 -700", "date: 2000").error,
                    "model:11:1: this row has 3 numbers, not 5");
    assert_contains(open_model(TABLE_HEAD TABLE_ROWS "h 2 1 1 1 1", "date: 2000").error,
                    "has a row above");
    assert_contains(open_model(TABLE_HEAD "g 99999 0 1 1 1", "date: 2000").error,
                    "no coefficient of this kind");
    assert_contains(open_model("1 999999 2 2 1\n", "date: 2000").error, "model:1:");
    assert_contains(open_model("1 2 9 6 1\n", "date: 2000").error, "spline of order 6");
    assert_contains(open_model("1 2 3 2 1\n2000 2010\n", "date: 2000").error, "model:2:");
}
END_TEST

START_TEST(its_gradient_is_that_of_its_field_also_at_the_poles)
{
    const struct opened opened = open_model(files[0], "date: 2003");
    const larmor_vec3 places[] = {{4e6, -5e6, 3e6}, {0, 0, 7e6}, {1e-3, 0, -7e6}, {0, 9e6, 0}};
    for (size_t k = 0; k < COUNT_OF(places); k++)
        ck_assert_double_le(error_of_slopes(opened, places[k], 1e3), 1e-10);
}
END_TEST

SUITE(igrf)
{
    ADD(its_gradient_is_that_of_its_field_also_at_the_poles);
    ADD_EACH(both_formats_give_the_closed_form_at_any_date_and_at_the_poles, dates);
    ADD(a_faulty_date_or_file_is_refused);
}
