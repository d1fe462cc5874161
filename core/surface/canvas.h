/* The interface through which a shape draws itself: the picture's axes, and a pen for lines. */
#ifndef SURFACE_CANVAS_H
#define SURFACE_CANVAS_H

#include <larmor/kernel.h>

#define FACE_ON 0.999 /* a direction with a larger cosine to the view counts as along it */

enum {
    CANVAS_PARTS = 96 /* segments in a curved line */
};

struct range {
    double low, high;
};

struct canvas {
    int dimensions;
    bool radial;                          /* one axis is r */
    larmor_vec3 along[3];                 /* the direction of each axis; x stands for r */
    struct range range[3];                /* of the plotted data */
    void (*begin)(struct canvas *canvas); /* starts a new line */
    void (*point)(struct canvas *canvas, larmor_vec3 x);
};

/* The line of sight of a two-dimensional canvas at the point x. */
larmor_vec3 canvas_view(const struct canvas *canvas, larmor_vec3 x);
/* The range of s over which origin + s `way` runs alongside the plotted data. */
struct range canvas_stretch(const struct canvas *canvas, larmor_vec3 origin, larmor_vec3 way);

/* A straight segment. Against r it is curved, so it is then drawn in parts. */
void canvas_segment(struct canvas *canvas, larmor_vec3 from, larmor_vec3 to);
/* The circle through center + u and center + v. */
void canvas_circle(struct canvas *canvas, larmor_vec3 center, larmor_vec3 u, larmor_vec3 v);
/* Draws a round body's outline, or in three dimensions three great circles. `place` gives the point
 * of the surface whose outward normal is `up`. */
void canvas_globe(struct canvas *canvas, larmor_vec3 center,
                  larmor_vec3 (*place)(const void *data, larmor_vec3 up), const void *data);
/* A line through the points or, if it is `revolved`, the surface that it sweeps round z. */
void canvas_line(struct canvas *canvas, const larmor_vec3 *points, size_t count, bool revolved);

#endif
