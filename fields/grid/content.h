/* What a reader makes of one snapshot, whatever its format. */
#ifndef GRID_CONTENT_H
#define GRID_CONTENT_H

#include "lattice.h"

enum {
    MOST_PARTS = 256
};

/* A plane in which the file says that the map is mirrored. */
struct mirror {
    bool stated;
    const char *directive; /* where it says so, if it is text */
    bool in_first_plane;   /* of the grid, and else in zero */
    bool flips[QUANTITIES][3];
};

/* Arrays of three are for (x, y, z), or for (r, phi, z). */
struct content {
    /* For messages. Its `at` is NULL in a binary file. Take memory from its setup. */
    struct cursor file;
    struct lattice part[MOST_PARTS]; /* all round or none, and with the same axes of one node */
    size_t parts;

    bool has_axis[3];      /* the file has this coordinate, if only one value of it */
    double length_unit[3]; /* in which messages give it */
    bool planar;           /* the field is the same all along the axes that the map lacks */
    bool guessed_radius;   /* a column X is taken as r */
    bool about_x;          /* a round map's axis is x, with phi from y towards z */
    bool cell_centered;    /* the nodes are the middles of cells, which the map fills */
    bool staggered;        /* its parts have nodes of their own */
    bool holes_are_empty;  /* the format says that there is no field where it has no nodes */
    bool has_placeholders; /* zeros may stand for a field that is not there */
    bool is_cavity;        /* its E and B are those of a mode that oscillates */
    bool is_derived;       /* from a profile, by Maxwell's equations */
    bool divergence_told;
    const char *parameters; /* between spaces: those of only some formats that this one takes */
    struct mirror mirror[3];

    /* With w = 2 pi frequency, the field is Re[(real + i imaginary) exp(sign i (w t + phase))].
     * The frequency is 0 unless the file's format is one for RF fields: a table of real values is
     * static until the user gives one, since it may stand under `modulated`. The sign is 0 if the
     * format does not settle it. A cavity's B may be given as real, like its E. Faraday's law then
     * decides. */
    double frequency, phase;
    int sign;
    double delay[QUANTITIES]; /* of each quantity's time after the snapshot's */

    /* Why no cell may have all its corners, and where; NULL for a plain message. */
    const char *if_no_cells;
    struct cursor first_row;
};

/* Room for one more part. NULL after a refusal. */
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

/* A file that has been told apart, and whose snapshots have been counted. Opening reads as little
 * as it can, since each file of a series is opened twice. */
struct opened {
    struct cursor file; /* its text has only the path */
    size_t count;
    /* NULL if the file does not say. They may come in any order. An infinite one is for a step that
     * has no field. */
    bool (*time_of)(const struct opened *opened, size_t index, double *time);
    double time_unit; /* in seconds; 0 if it does not say */
    /* Opening it again would be slow, and `read` borrows each snapshot's memory from the content's
     * setup. Other files are opened anew for each snapshot, so that memory stays bounded. */
    bool stays_open;
    void *own; /* the reader's */
    /* The content is zero but for `file`. */
    bool (*read)(const struct opened *opened, size_t index, struct content *content);
};

#endif
