/* Reads a file and converts every number in it, which is the least that loading a map can cost. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file)
        return 2;
    double sum = 0;
    char line[512];
    while (fgets(line, sizeof line, file)) {
        char *end = line;
        for (char *at = NULL; at != end;) {
            at = end;
            sum += strtod(at, &end);
        }
    }
    printf("%g\n", sum);
    return fclose(file);
}
