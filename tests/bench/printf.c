/* Reads a CSV file's numbers, and writes them with printf("%.17g").
 * Usage: printf FROM TO COLUMNS. Prints the seconds that the writing took, and the count. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST = 20000000
};

static double numbers[MOST];

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int argc, char **argv)
{
    FILE *from = argc == 4 ? fopen(argv[1], "r") : NULL;
    char line[1024];
    if (!from || !fgets(line, sizeof line, from))
        return 2;
    const size_t columns = strtoul(argv[3], NULL, 10);
    size_t count = 0;
    while (count + columns <= MOST && fgets(line, sizeof line, from)) {
        char *cursor = line;
        for (size_t k = 0; k < columns; k++, cursor++)
            numbers[count++] = strtod(cursor, &cursor);
    }
    fclose(from);

    const double began = now();
    FILE *to = fopen(argv[2], "w");
    if (!to)
        return 2;
    for (size_t i = 0; i < count; i += columns)
        for (size_t k = 0; k < columns; k++)
            fprintf(to, k + 1 < columns ? "%.17g," : "%.17g\n", numbers[i + k]);
    fclose(to);
    printf("%g %zu\n", now() - began, count);
    return 0;
}
