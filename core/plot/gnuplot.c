/* Starts gnuplot on a script, and copies out the picture. */
#include "plot/gnuplot.h"

#include "output/file.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems declare it */

enum {
    STREAMS = 3 /* gnuplot's standard input, output and error, each a temporary file */
};

static bool run(FILE *const *streams, struct error *error)
{
    char program[] = "gnuplot";
    char no_settings[] = "--default-settings"; /* a .gnuplot file could run anything */
    char *const arguments[] = {program, no_settings, NULL};
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    for (int k = 0; !failure && k < STREAMS; k++)
        failure = posix_spawn_file_actions_adddup2(&actions, fileno(streams[k]), k);
    pid_t child = 0;
    if (!failure)
        failure = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure)
        return error_failure(error,
                             "cannot run gnuplot, which draws the pictures: %s; install it (on "
                             "Debian: apt-get install gnuplot-nox)",
                             strerror(failure));
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return true;
    char said[600] = "";
    if (pread(fileno(streams[STDERR_FILENO]), said, sizeof said - 1, 0) < 0)
        *said = '\0';
    return error_failure(
        error, "gnuplot failed; it needs version 5.4 or later, with cairo. It said:\n%s", said);
}

static bool copy_out(FILE *drawn, const char *picture, struct error *error)
{
    struct file file;
    struct error closing;
    bool ok = file_claim(&file, &(struct output_file){picture, NOWHERE}, false, error) &&
              file_begin(&file, 0, error);
    char block[BUFSIZ];
    ssize_t got = 0;
    while (ok && (got = pread(fileno(drawn), block, sizeof block, (off_t)file.size)) > 0)
        ok = file_write(&file, block, (size_t)got, error);
    ok = ok && (got == 0 || file_fail(picture, error));
    return file_close(&file, ok ? error : &closing) && ok;
}

bool gnuplot_draw(const struct figure *figure, enum picture_format format, const char *picture)
{
    FILE *const streams[STREAMS] = {tmpfile(), tmpfile(), tmpfile()};
    bool ok = streams[0] && streams[1] && streams[2];
    if (ok)
        script_write(streams[STDIN_FILENO], figure, format);
    if (!ok || fseek(streams[STDIN_FILENO], 0, SEEK_SET) != 0 || ferror(streams[STDIN_FILENO]))
        ok = error_failure(figure->error, "cannot write a temporary file: %s; make room in /tmp",
                           strerror(errno));
    if (format == PICTURE_SCRIPT)
        ok = ok && copy_out(streams[STDIN_FILENO], picture, figure->error);
    else
        ok = ok && run(streams, figure->error) &&
             copy_out(streams[STDOUT_FILENO], picture, figure->error);
    for (int k = 0; k < STREAMS; k++)
        if (streams[k])
            fclose(streams[k]);
    return ok;
}
