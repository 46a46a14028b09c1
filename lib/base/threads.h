/* OpenMP where the compiler has it, and one thread where it has not. */
#ifndef HEDGE_THREADS_H
#define HEDGE_THREADS_H

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#define omp_get_level() 0
#define omp_set_num_threads(count) ((void)(count))
#endif

/*
 * Use so many threads from now on, or fewer if the system will not start them: OpenMP would end the
 * process. Returns the number.
 */
int threads_use(int wanted);

#endif
