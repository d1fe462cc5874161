/* From a polygon, which may be concave, to triangles. */
#ifndef MESH_FACES_H
#define MESH_FACES_H

#include "mesh/triangle.h"

/* Gives count - 2 triangles, and overwrites `corner`. A convex face becomes a fan from its first
 * corner. */
void face_split(larmor_vec3 *corner, size_t count, struct triangle *triangles);

#endif
