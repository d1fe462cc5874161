/* The lock round HDF5, and its error handler. */
#include "hdf5/guard.h"

#include <hdf5.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The error handler of the program that hosts the library, saved while the lock is held. HDF5 has
 * two versions of that interface, and the handler must be read by the version that set it. */
static struct {
    unsigned is_second_form;
    H5E_auto2_t second;
#ifndef H5_NO_DEPRECATED_SYMBOLS
    H5E_auto1_t first;
#endif
    void *data;
} host;

void guard_enter(void)
{
    pthread_mutex_lock(&lock);
    H5Eauto_is_v2(H5E_DEFAULT, &host.is_second_form);
#ifndef H5_NO_DEPRECATED_SYMBOLS
    if (!host.is_second_form) {
        H5Eget_auto1(&host.first, &host.data);
        H5Eset_auto1(NULL, NULL);
        return;
    }
#endif
    H5Eget_auto2(H5E_DEFAULT, &host.second, &host.data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

bool guard_leave(bool ok)
{
    if (host.is_second_form)
        H5Eset_auto2(H5E_DEFAULT, host.second, host.data);
#ifndef H5_NO_DEPRECATED_SYMBOLS
    else
        H5Eset_auto1(host.first, host.data);
#endif
    pthread_mutex_unlock(&lock);
    return ok;
}
