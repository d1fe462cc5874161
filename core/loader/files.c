/* Reads a plugin's files as text, as bytes or as HDF5, and frees them when their scope ends. */
#include "loader/files.h"

#include "base/gzip.h"
#include "base/hdf5_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define LEAST_MAPPED ((off_t)16 << 20)

struct mapping {
    struct mapping *next;
    void *data;
    size_t length;
};

/* Where the scenario names a file that a plugin was given, or else where it names the plugin. */
static struct place place_of(const struct creation *creation, const char *path)
{
    for (size_t k = 0; k < creation->arguments.count; k++) {
        const struct argument *argument = &creation->arguments.argument[k];
        const bool many = argument->parameter->type == LARMOR_TYPE_FILE_LIST;
        for (size_t i = 0; argument->node && i < (many ? argument->value.count : 1); i++)
            if (path == (many ? argument->value.texts[i] : argument->value.text))
                return argument->node->place;
    }
    return creation->instance->place;
}

static const struct memory_table *in_memory(const struct creation *creation, const char *path)
{
    return memory_table_find(creation->builder->scenario->host.tables, path);
}

static size_t peek(const larmor_setup *setup, const char *path, void *head, size_t size)
{
    const struct memory_table *memory = in_memory(creation_of(setup), path);
    if (!memory)
        return text_peek(path, head, size);
    size = size < memory->text.length ? size : memory->text.length;
    memcpy(head, memory->text.data, size);
    return size;
}

static bool read_into_scope(const struct creation *creation, const char *path, bool binary,
                            struct text *text)
{
    struct error *error = creation->builder->error;
    const struct memory_table *memory = in_memory(creation, path);
    const bool ok = (memory ? text_decode(text, path, memory->text.data, memory->text.length, error)
                            : (binary ? text_read_bytes : text_read)(
                                  text, path, LIMIT_DATA_BYTES, place_of(creation, path), error)) &&
                    arena_adopt(&creation->scope->borrowed, text->data, error);
    *creation->refused |= !ok;
    return ok;
}

static const larmor_text *read_text_at(const larmor_setup *setup, const char *path)
{
    const struct memory_table *memory = in_memory(creation_of(setup), path);
    if (memory_table_numbers(memory))
        return &memory->text;
    larmor_text *result = setup->borrow(setup, sizeof *result);
    struct text text;
    if (!result || !read_into_scope(creation_of(setup), path, false, &text))
        return NULL;
    *result = text_view(&text);
    return result;
}

/* A large file takes memory only for the parts that are read. False if it is not mapped. */
static bool map(const char *path, struct mapping *mapping)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size < LEAST_MAPPED)
        return false;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    mapping->length = (size_t)about.st_size;
    mapping->data = mmap(NULL, mapping->length, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    const bool packed = mapping->data != MAP_FAILED && gzip_is(mapping->data, mapping->length);
    if (packed)
        munmap(mapping->data, mapping->length);
    return mapping->data != MAP_FAILED && !packed;
}

static const larmor_bytes *read_bytes(const larmor_setup *setup, const char *path)
{
    const struct creation *creation = creation_of(setup);
    larmor_bytes *result = setup->borrow(setup, sizeof *result);
    struct mapping *mapping = setup->borrow(setup, sizeof *mapping);
    struct text bytes;
    if (!result || !mapping)
        return NULL;
    const struct memory_table *memory = in_memory(creation, path);
    if (memory) {
        *result = (larmor_bytes){(const unsigned char *)memory->text.data, memory->text.length};
    } else if (map(path, mapping)) {
        mapping->next = creation->scope->mappings;
        creation->scope->mappings = mapping;
        *result = (larmor_bytes){mapping->data, mapping->length};
    } else if (read_into_scope(creation, path, true, &bytes)) {
        *result = (larmor_bytes){(const unsigned char *)bytes.data, bytes.length};
    }
    return result->data ? result : NULL;
}

static const larmor_hdf5_file *open_hdf5(const larmor_setup *setup, const char *path)
{
    const struct creation *creation = creation_of(setup);
    struct scope *scope = creation->scope;
    struct hdf5_file *file =
        hdf5_open(path, place_of(creation, path), &scope->borrowed, creation->builder->error);
    *creation->refused |= !file;
    if (!file)
        return NULL;
    file->refused = creation->refused;
    file->next = scope->hdf5_files;
    scope->hdf5_files = file;
    return &file->reader;
}

void files_close_scope(struct scope *scope)
{
    for (struct hdf5_file *file = scope->hdf5_files; file; file = file->next)
        hdf5_close(file);
    for (const struct mapping *mapping = scope->mappings; mapping; mapping = mapping->next)
        munmap(mapping->data, mapping->length);
    arena_free(&scope->borrowed);
}

static bool apart(const larmor_setup *setup, bool again,
                  bool (*work)(const larmor_setup *setup, void *data), void *data)
{
    struct creation inner = *creation_of(setup);
    struct scope scope = {.apart = true, .again = again || inner.scope->again};
    inner.scope = &scope;
    *inner.refused |= !error_unless_interrupted(inner.builder->interrupted, inner.builder->error);
    const bool ok = !*inner.refused && work(&inner.setup, data);
    files_close_scope(&scope);
    return ok;
}

const larmor_files files_extension = {peek, read_bytes, read_text_at, apart};
const larmor_hdf5 files_hdf5_extension = {open_hdf5};
