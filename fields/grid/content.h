/* The content of one snapshot: what every reader produces, whatever the format of its file. */
#ifndef GRID_CONTENT_H
#define GRID_CONTENT_H

#include "lattice.h"

enum {
    MOST_PARTS = 256
};

/* A plane in which the file says that the map is mirrored. */
struct mirror {
    bool stated;
    const char *directive; /* the line of a text file that states it */
    bool in_first_plane;   /* the plane is at the first node, and else at coordinate 0 */
    /* Which components change sign in the image. */
    bool flips[QUANTITIES][3];
};

/* Arrays of three are for (x, y, z), or for (r, phi, z). */
struct content {
    /* The place for messages, whose `at` is NULL in a binary file. Memory comes from its setup. */
    struct cursor file;
    struct lattice part[MOST_PARTS]; /* the lattices; all have the same kind and number of axes */
    size_t parts;

    bool has_axis[3];      /* the file has this coordinate, even if with a single value */
    double length_unit[3]; /* the file's own, in metres, for messages */
    bool planar;           /* the field is the same all along the axes that the map lacks */
    bool guessed_radius;   /* a column X is taken as r */
    bool about_x;          /* a cylindrical map's axis is x, with phi from y towards z */
    bool cell_centered;    /* the nodes are the middles of cells, which the map fills */
    bool staggered;        /* the parts do not all have the same nodes */
    bool holes_are_empty;  /* the format says that there is no field where it has no nodes */
    bool has_placeholders; /* a part that is all zeros may mean "no such field" */
    bool is_cavity;        /* its E and B are those of a mode that oscillates */
    bool is_derived;       /* the field was expanded from a profile on the axis */
    /* The warning map-divergence has been given already. */
    bool divergence_told;
    /* The format-specific parameters that this format takes, with spaces between. */
    const char *parameters;
    struct mirror mirror[3];

    /* With w = 2 pi frequency, the field is Re[(real + i imaginary) exp(sign i (w t + phase))]. The
     * frequency is 0 unless the format is one for RF fields: a table of real values stays static
     * until the user gives a frequency, since it may be the base of `modulated`. The sign is 0 if
     * the format does not settle it. If a cavity's E and B are both real, Faraday's law decides the
     * phase between them. */
    double frequency, phase;
    int sign;
    double delay[QUANTITIES]; /* of each quantity's time after the snapshot's */

    /* The message to give if no cell has values at all its corners, and its place. NULL for the
     * default. */
    const char *if_no_cells;
    struct cursor first_row;
};

/* Appends a part, for the caller to fill. NULL after a refusal. */
static inline struct lattice *content_add(struct content *content)
{
    if (content->parts < MOST_PARTS)
        return &content->part[content->parts++];
    (void)CURSOR_REFUSE(
        &content->file,
        "the field has more than the limit of %d components and modes; export fewer", MOST_PARTS);
    return NULL;
}

/* The first part of this quantity, or NULL. */
static inline const struct lattice *content_find(const struct content *content,
                                                 enum quantity quantity)
{
    for (size_t k = 0; k < content->parts; k++)
        if (content->part[k].quantity == quantity)
            return &content->part[k];
    return NULL;
}

static inline void content_drop(struct content *content, size_t k)
{
    memmove(&content->part[k], &content->part[k + 1],
            (--content->parts - k) * sizeof *content->part);
}

/* A file whose format is known, and whose snapshots have been counted. Opening reads as little as
 * it can, since each file of a series is opened at least twice. */
struct opened {
    struct cursor file; /* its text has only the path */
    size_t count;
    /* Gives a snapshot's time, or infinity for a step that has no field. The times may come in any
     * order. NULL if the file has no times. */
    bool (*time_of)(const struct opened *opened, size_t index, double *time);
    double time_unit; /* in seconds; 0 if it does not say */
    /* Opening it again would be slow, and `read` borrows each snapshot's memory from the content's
     * setup. Other files are opened anew for each snapshot, so that memory stays bounded. */
    bool stays_open;
    void *own; /* the reader's private data */
    /* Reads one snapshot into a content in which only `file` and `cell_centered` are set. */
    bool (*read)(const struct opened *opened, size_t index, struct content *content);
};

#endif
