/* The functions of OpenMP that the core uses. A build without OpenMP has one thread. */
#ifndef BASE_OPENMP_H
#define BASE_OPENMP_H

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#endif

#endif
