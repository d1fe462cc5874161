/* Fills in and factors the matrix. A threaded LAPACK rounds differently for each number of threads.
 * So the LU factorisation is done here in blocks of a fixed size, each of which LAPACK or BLAS
 * handles on one thread.
 *
 * The matrix has an equation in each row, which to LAPACK is a column. */
#include "equations.h"

#ifdef WITHOUT_OPENBLAS

bool equations_are_possible(const larmor_setup *setup)
{
    return setup->refuse(setup, NULL,
                         "this Larmor was built without OpenBLAS, which solves for the charges; "
                         "install libopenblas-dev, and build it again");
}

bool equations_create(LARMOR_UNUSED const struct geometry *geometry, const larmor_setup *setup,
                      LARMOR_UNUSED size_t charges, LARMOR_UNUSED equation_row *row,
                      LARMOR_UNUSED const void *data, LARMOR_UNUSED struct equations *equations)
{
    return equations_are_possible(setup);
}

bool equations_solve(const struct equations *equations, LARMOR_UNUSED bool adjoint,
                     LARMOR_UNUSED size_t count, LARMOR_UNUSED double *lists)
{
    return equations_are_possible(equations->setup);
}

#else

#include <cblas.h>
#include <pthread.h>

enum {
    BLOCK = 192,      /* columns that are factored at once, and that one thread updates */
    SLOW_SIZE = 8000, /* unknowns from which progress is reported */
    NOTES = 5
};

void dgetrf_(const int *rows, const int *columns, double *a, const int *stride, int *pivots,
             int *info);
void dlaswp_(const int *columns, double *a, const int *stride, const int *first, const int *last,
             const int *pivots, const int *step);
void dgetrs_(const char *transposed, const int *size, const int *count, const double *a,
             const int *stride, const int *pivots, double *b, const int *b_stride, int *info,
             size_t length);

bool equations_are_possible(LARMOR_UNUSED const larmor_setup *setup)
{
    return true;
}

/* Keeps OpenBLAS to one thread from a change of 1 until one of -1. Its number of threads is global
 * to the process, so the last solver to finish restores it. */
static void hold_one_thread(int change)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int holders;
    static int threads;
    (void)pthread_mutex_lock(&lock);
    threads = holders ? threads : openblas_get_num_threads();
    holders += change;
    openblas_set_num_threads(holders ? 1 : threads);
    (void)pthread_mutex_unlock(&lock);
}

struct filling {
    const struct equations *equations;
    equation_row *row;
    const void *data;
};

/* The last equation of a neutral geometry says that the charges sum to zero. */
static void fill_row(void *data, size_t index)
{
    const struct filling *filling = data;
    const struct equations *equations = filling->equations;
    double *row = equations->matrix + index * equations->size;
    if (index < equations->charges)
        filling->row(filling->data, index, row);
    for (size_t j = 0; index == equations->charges && j < index; j++)
        row[j] = 1;
    if (equations->size > equations->charges)
        row[equations->charges] = index < equations->charges;
}

struct stage {
    const struct equations *equations;
    int first, width; /* of the block that has just been factored */
};

static void update_block(void *data, size_t index)
{
    const struct stage *stage = data;
    const int size = (int)stage->equations->size;
    const int column = (int)index * BLOCK;
    const int columns = size - column < BLOCK ? size - column : BLOCK;
    const int end = stage->first + stage->width;
    double *own = stage->equations->matrix + (size_t)column * (size_t)size;
    const double *block = stage->equations->matrix + (size_t)stage->first * (size_t)size;
    if (column == stage->first)
        return;
    dlaswp_(&columns, own, &size, &(int){stage->first + 1}, &end, stage->equations->pivots,
            &(int){1});
    if (column < stage->first)
        return;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, stage->width,
                columns, 1, block + stage->first, size, own + stage->first, size);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, size - end, columns, stage->width, -1,
                block + end, size, own + stage->first, size, 1, own + end, size);
}

static bool factor(const struct equations *equations)
{
    const larmor_setup *setup = equations->setup;
    const int size = (int)equations->size;
    for (int first = 0, told = 0; first < size; first += BLOCK) {
        struct stage stage = {equations, first, size - first < BLOCK ? size - first : BLOCK};
        int singular = 0;
        dgetrf_(&(int){size - first}, &stage.width,
                equations->matrix + (size_t)first * (equations->size + 1), &size,
                equations->pivots + first, &singular);
        if (singular)
            return setup->refuse(setup, "parts",
                                 "two surfaces of these parts coincide, so their charges cannot "
                                 "be told apart; remove one");
        for (int k = first; k < first + stage.width; k++)
            equations->pivots[k] += first;
        if (!setup->in_parallel(setup, "a block of the electrodes' equations",
                                (equations->size + BLOCK - 1) / BLOCK, update_block, &stage))
            return false;
        const int done = (int)((double)NOTES * (1 - pow(1 - (double)first / size, 3)));
        if (size >= SLOW_SIZE && done > told)
            setup->note(setup, "solving for %d charges: %d%% done", size, 100 * done / NOTES);
        told = done;
    }
    return true;
}

bool equations_create(const struct geometry *geometry, const larmor_setup *setup, size_t charges,
                      equation_row *row, const void *data, struct equations *equations)
{
    const size_t size = charges + geometry->neutral;
    *equations =
        (struct equations){setup, charges, size, setup->borrow(setup, size * size * sizeof(double)),
                           setup->borrow(setup, size * sizeof(int))};
    if (!equations->matrix || !equations->pivots ||
        !setup->in_parallel(setup, "setting up the electrodes' equations", size, fill_row,
                            &(struct filling){equations, row, data}))
        return false;
    hold_one_thread(1);
    const bool factored = factor(equations);
    hold_one_thread(-1);
    return factored;
}

bool equations_solve(const struct equations *equations, bool adjoint, size_t count, double *lists)
{
    const int size = (int)equations->size;
    int failed = 0;
    hold_one_thread(1);
    dgetrs_(adjoint ? "N" : "T", &size, &(int){(int)count}, equations->matrix, &size,
            equations->pivots, lists, &(int){(int)equations->charges + 1}, &failed, 1);
    hold_one_thread(-1);
    return !failed;
}

#endif
