/* Reads a kept file, and replaces it by writing a draft and renaming that. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: for readlink and fchmod */

#include "kept_file.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_DRAFTS = 1000, /* that other runs are writing, or that killed runs have left */
    MOST_LINKS = 40,
    LONGEST_PATH = 4096,
    DRAFT_SUFFIX = 24,
    LONGEST_TITLE = 64
};

static uint64_t mix(uint64_t checksum, uint64_t word)
{
    checksum = (checksum ^ word) * UINT64_C(0xff51afd7ed558ccd);
    return checksum ^ checksum >> 33;
}

uint64_t kept_digest(uint64_t digest, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        digest = mix(digest, larmor_bits(values[i]));
    return mix(digest, count);
}

static void put_word(struct kept_stream *stream, uint64_t word)
{
    unsigned char bytes[8];
    for (size_t k = 0; k < sizeof bytes; k++)
        bytes[k] = (unsigned char)(word >> 8 * k);
    stream->checksum = mix(stream->checksum, word);
    (void)fwrite(bytes, sizeof bytes, 1, stream->file);
}

/* Returns 0 past the end of the file, which feof then reports. */
static uint64_t get_word(struct kept_stream *stream)
{
    unsigned char bytes[8];
    uint64_t word = 0;
    for (size_t k = fread(bytes, 1, sizeof bytes, stream->file); k-- > 0;)
        word = word << 8 | bytes[k];
    stream->checksum = mix(stream->checksum, word);
    return word;
}

void kept_put(struct kept_stream *stream, double value)
{
    put_word(stream, larmor_bits(value));
}

double kept_get(struct kept_stream *stream)
{
    const uint64_t word = get_word(stream);
    double value = 0;
    memcpy(&value, &word, sizeof value);
    return value;
}

static bool ends_soundly(struct kept_stream *stream)
{
    const uint64_t checksum = stream->checksum;
    return get_word(stream) == checksum && !feof(stream->file) && !ferror(stream->file);
}

/* A new file that will replace `target`, the file to which the user's path leads. */
struct draft {
    char target[LONGEST_PATH];
    char name[LONGEST_PATH + DRAFT_SUFFIX];
};

/* A rename would replace a symbolic link itself, so this finds the name at the end of any links.
 * That file need not exist, which rules out realpath. On failure it sets errno. */
static bool follow_links(const char *path, char *target)
{
    size_t folder = 0; /* the length of the part of `target` that `path` is relative to */
    char link[LONGEST_PATH + 1];
    for (int links = 0; links <= MOST_LINKS; links++) {
        if (folder + strlen(path) >= LONGEST_PATH) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(target + folder, path, strlen(path) + 1);
        const ssize_t length = readlink(target, link, LONGEST_PATH);
        if (length < 0)
            return true;
        link[length] = '\0';
        path = link;
        const char *slash = strrchr(target, '/');
        folder = *link != '/' && slash ? (size_t)(slash + 1 - target) : 0;
    }
    errno = ELOOP;
    return false;
}

/* So that whoever shares the old file can use the new one. Only root may give a file to another
 * owner, and some file systems have no permissions, so a failure is ignored. */
static void copy_permissions(const struct stat *old, FILE *file)
{
    const int descriptor = fileno(file);
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    /* Another group gets no more than everybody had. */
    const mode_t for_group = (mode_t)(same_group ? S_IRWXG : (old->st_mode & S_IRWXO) << 3);
    (void)fchmod(descriptor, old->st_mode & (S_IRWXU | for_group | S_IRWXO));
}

/* A rename needs no right to write the old file, and would replace a pipe or a device too, so those
 * cases are tested here. Returns NULL, with errno set, on failure. */
static FILE *open_draft(const char *path, struct draft *draft)
{
    struct stat old;
    if (!follow_links(path, draft->target))
        return NULL;
    const bool replaces = stat(draft->target, &old) == 0;
    if (replaces && !S_ISREG(old.st_mode)) {
        errno = ENOTSUP;
        return NULL;
    }
    if (replaces && access(draft->target, W_OK) != 0)
        return NULL;
    FILE *file = NULL;
    errno = EEXIST;
    for (int n = 0; !file && errno == EEXIST && n < MOST_DRAFTS; n++) {
        (void)snprintf(draft->name, sizeof draft->name, "%s.%d.part", draft->target, n);
        file = fopen(draft->name, "wbx");
    }
    if (file && replaces)
        copy_permissions(&old, file);
    return file;
}

/* Refuses a place where the file could not be saved, before the numbers are computed. */
static bool check_place(const larmor_setup *setup, const struct kept_file *kept, const char *path)
{
    struct draft draft;
    FILE *file = open_draft(path, &draft);
    if (!file)
        return setup->refuse(setup, kept->parameter,
                             "cannot save the %s as \"%s\": %s; name a place that you can write to",
                             kept->noun, path, strerror(errno));
    (void)fclose(file);
    (void)remove(draft.name);
    return true;
}

bool kept_load(const larmor_setup *setup, const struct kept_file *kept,
               bool (*take)(struct kept_stream *stream, void *data), void *data, bool *found)
{
    const char *path = setup->value(setup, kept->parameter)->text;
    struct kept_stream stream = {fopen(path, "rb"), 0};
    *found = false;
    if (!stream.file)
        return errno == ENOENT
                   ? check_place(setup, kept, path)
                   : setup->refuse(setup, kept->parameter, "cannot read \"%s\": %s; check the path",
                                   path, strerror(errno));
    char title[LONGEST_TITLE] = "";
    const size_t length = strlen(kept->title);
    const bool ours = fread(title, length, 1, stream.file) &&
                      strncmp(title, kept->title, length - strlen(" 1\n")) == 0;
    const bool same = ours && strcmp(title, kept->title) == 0 && get_word(&stream) == kept->key;
    *found = same && take(&stream, data) && ends_soundly(&stream);
    (void)fclose(stream.file);
    if (!ours)
        return setup->refuse(
            setup, kept->parameter,
            "\"%s\" is no %s that Larmor saved, and would be overwritten; name another file", path,
            kept->noun);
    if (!*found)
        setup->note(setup, "%s is %s, so it is made again", path, same ? "damaged" : kept->stale);
    return *found || check_place(setup, kept, path);
}

void kept_store(const larmor_setup *setup, const struct kept_file *kept,
                void (*give)(struct kept_stream *stream, const void *data), const void *data)
{
    const char *path = setup->value(setup, kept->parameter)->text;
    struct draft draft;
    struct kept_stream stream = {open_draft(path, &draft), 0};
    if (stream.file) {
        (void)fputs(kept->title, stream.file);
        put_word(&stream, kept->key);
        give(&stream, data);
        put_word(&stream, stream.checksum);
        const bool written = !ferror(stream.file);
        if (fclose(stream.file) == 0 && written && rename(draft.name, draft.target) == 0)
            return;
    }
    setup->warn(setup,
                "cannot save the %s as \"%s\": %s; the next run will make it again [%s-not-saved]",
                kept->noun, path, strerror(errno), kept->noun);
    if (stream.file)
        (void)remove(draft.name);
}
