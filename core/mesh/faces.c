/* Triangulates by ear clipping. An *ear* is a convex corner whose triangle contains no other
 * corner. */
#include "mesh/faces.h"

static double turn(larmor_vec3 from, larmor_vec3 to, larmor_vec3 x, larmor_vec3 normal)
{
    return larmor_dot(larmor_cross(larmor_subtract(to, from), larmor_subtract(x, from)), normal);
}

static bool is_same(larmor_vec3 a, larmor_vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static struct triangle ear_at(const larmor_vec3 *corner, size_t count, size_t k)
{
    return (struct triangle){{corner[k - 1], corner[k % count], corner[(k + 1) % count]}};
}

/* Points that equal a corner of the ear do not count, since a face with a hole repeats corners. */
static bool is_ear(const larmor_vec3 *corner, size_t count, size_t k, larmor_vec3 normal)
{
    const struct triangle ear = ear_at(corner, count, k);
    const larmor_vec3 *own = ear.corner;
    bool empty = turn(own[0], own[1], own[2], normal) > 0;
    for (const larmor_vec3 *x = corner; empty && x < corner + count; x++) {
        bool inside = true;
        for (int n = 0; inside && n < 3; n++)
            inside = !is_same(*x, own[n]) && turn(own[n], own[(n + 1) % 3], *x, normal) >= 0;
        empty = !inside;
    }
    return empty;
}

void face_split(larmor_vec3 *corner, size_t count, struct triangle *triangles)
{
    larmor_vec3 normal = {0, 0, 0};
    for (size_t k = 2; count > 3 && k < count; k++)
        normal = larmor_add(
            normal, triangle_across(&(struct triangle){{corner[0], corner[k - 1], corner[k]}}));
    for (; count >= 3; count--) {
        size_t k = 1;
        while (count > 3 && k < count && !is_ear(corner, count, k, normal))
            k++;
        *triangles++ = ear_at(corner, count, k);
        k %= count;
        memmove(corner + k, corner + k + 1, (count - 1 - k) * sizeof *corner);
    }
}
