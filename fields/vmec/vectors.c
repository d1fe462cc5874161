/* With D = R_theta Z_rho - R_rho Z_theta and K = 2 rho flux/(R D),
 *
 *     B^theta = K (iota - lambda_phi)      B^phi = K (1 + lambda_theta)
 *
 * This B has no divergence and lies in the surfaces, however R, Z, lambda and iota are
 * interpolated. */
#include "vectors.h"

#include "../shared/cylinder.h"

/* A number with its derivatives by rho, theta and phi. */
struct varying {
    double value;
    larmor_vec3 by;
};

LARMOR_INLINE struct varying plus(struct varying a, double sign, struct varying b)
{
    return (struct varying){a.value + sign * b.value, larmor_add_scaled(a.by, sign, b.by)};
}

LARMOR_INLINE struct varying times(struct varying a, struct varying b)
{
    return (struct varying){a.value * b.value,
                            larmor_add_scaled(larmor_scale(a.value, b.by), b.value, a.by)};
}

LARMOR_INLINE struct varying over(struct varying a, struct varying b)
{
    const double inverse = 1 / b.value;
    return (struct varying){
        a.value * inverse,
        larmor_scale(inverse, larmor_add_scaled(a.by, -a.value * inverse, b.by))};
}

/* The value or first derivative `d` of the component c, with its own derivatives. */
LARMOR_INLINE struct varying take(const struct places *places, size_t c, size_t d, size_t i)
{
    static const size_t next[][3] = {
        {BY_R, BY_T, BY_P}, {BY_RR, BY_RT, BY_RP}, {BY_RT, BY_TT, BY_TP}, {BY_RP, BY_TP, BY_PP}};
    const larmor_scalars *of = places->of[c];
    return (struct varying){of[d][i], {of[next[d][0]][i], of[next[d][1]][i], of[next[d][2]][i]}};
}

/* From derivatives by rho, theta and phi, to those by R, phi and Z. */
LARMOR_INLINE larmor_vec3 in_space(const struct places *places, size_t i, larmor_vec3 by)
{
    const double inverse = 1 / places_area(places, i);
    const double by_r = (places->of[Z][BY_R][i] * by.y - places->of[Z][BY_T][i] * by.x) * inverse;
    const double by_z = (places->of[R][BY_T][i] * by.x - places->of[R][BY_R][i] * by.y) * inverse;
    return larmor_vec(by_r, by.z - places->of[R][BY_P][i] * by_r - places->of[Z][BY_P][i] * by_z,
                      by_z);
}

/* Along R, phi and Z. */
struct components {
    struct varying r, phi, z;
};

LARMOR_INLINE struct components field_at(const struct places *places, double flux, size_t i)
{
    const struct varying r = take(places, R, VALUE, i);
    const struct varying r_theta = take(places, R, BY_T, i);
    const struct varying z_theta = take(places, Z, BY_T, i);
    const struct varying iota = {places->of[IOTA][VALUE][i], {places->of[IOTA][BY_R][i], 0, 0}};
    const struct varying D = plus(times(r_theta, take(places, Z, BY_R, i)), -1,
                                  times(take(places, R, BY_R, i), z_theta));
    const struct varying K =
        over((struct varying){2 * flux * places->rho[i], {2 * flux, 0, 0}}, times(r, D));
    const struct varying poloidal = times(K, plus(iota, -1, take(places, LAMBDA, BY_P, i)));
    const struct varying toroidal = plus(K, 1, times(K, take(places, LAMBDA, BY_T, i)));
    return (struct components){
        plus(times(poloidal, r_theta), 1, times(toroidal, take(places, R, BY_P, i))),
        times(toroidal, r),
        plus(times(poloidal, z_theta), 1, times(toroidal, take(places, Z, BY_P, i)))};
}

LARMOR_KERNEL(assemble, (const struct places *places, double flux, larmor_vectors *B),
              (places, flux, B))
{
    LARMOR_FOR_EACH (i, places->count) {
        const struct components field = field_at(places, flux, i);
        larmor_set(B, i, larmor_vec(field.r.value, field.phi.value, field.z.value));
    }
}

LARMOR_KERNEL(differentiate, (const struct places *places, double flux, larmor_vectors *slopes),
              (places, flux, slopes))
{
    LARMOR_FOR_EACH (i, places->count) {
        const struct components field = field_at(places, flux, i);
        const larmor_vec3 r = in_space(places, i, field.r.by);
        const larmor_vec3 phi = in_space(places, i, field.phi.by);
        const larmor_vec3 z = in_space(places, i, field.z.by);
        larmor_set(&slopes[0], i, larmor_vec(r.x, phi.x, z.x));
        larmor_set(&slopes[1], i, larmor_vec(r.y, phi.y, z.y));
        larmor_set(&slopes[2], i, larmor_vec(r.z, phi.z, z.z));
    }
}

void vectors_magnetic(const larmor_points *points, const struct places *places, double flux,
                      larmor_vectors *B, larmor_vectors *slopes)
{
    assemble(points->isa, places, flux, B);
    if (slopes) {
        differentiate(points->isa, places, flux, slopes);
        cylinder_turn_slopes(points->isa, points->x, places->r, points->count, 1, 0, B, slopes);
    }
    cylinder_turn(points->isa, points->x, places->r, points->count, B);
}

LARMOR_KERNEL(convert, (const struct places *places, larmor_vectors *vectors), (places, vectors))
{
    LARMOR_FOR_EACH (i, places->count) {
        const larmor_vec3 by = in_space(places, i, larmor_get(vectors, i));
        larmor_set(vectors, i, larmor_vec(by.x, by.y / places->r[i], by.z));
    }
}

void vectors_from_covariant(const larmor_points *points, const struct places *places,
                            larmor_vectors *vectors)
{
    convert(points->isa, places, vectors);
    cylinder_turn(points->isa, points->x, places->r, points->count, vectors);
}
