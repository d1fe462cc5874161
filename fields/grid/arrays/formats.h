/* The formats that hold arrays. Each has a test of a file's first bytes, and a function that opens
 * the file. */
#ifndef GRID_ARRAYS_FORMATS_H
#define GRID_ARRAYS_FORMATS_H

#include "../content.h"

enum {
    HEAD_BYTES = 4096
};

struct head {
    const char *path;
    char bytes[HEAD_BYTES + 1]; /* zero after the length */
    size_t length;
};

bool is_hdf5(const struct head *head);
bool hdf5_open(struct opened *opened);
bool is_numpy(const struct head *head);
bool numpy_open(struct opened *opened);
bool is_simion(const struct head *head);
bool simion_open(struct opened *opened);
bool is_vtk_legacy(const struct head *head);
bool vtk_legacy_open(struct opened *opened);
bool is_vtk_xml(const struct head *head);
bool vtk_xml_open(struct opened *opened);

/* The formats in text. The cursor is at the first line that is no comment. */
bool is_opal(struct cursor line);
bool opal_read(struct cursor line, struct content *content);
bool is_simion_text(struct cursor line);
bool simion_read_text(struct cursor line, struct content *content);

#endif
