/* How these programs stop, get memory and show progress.  */

#ifndef COMMON_H
#define COMMON_H

#include <stdlib.h>

[[noreturn]] void fail (const char *format, ...);

/* Zeroed; never NULL.  */
void *allocate (size_t count, size_t size);

size_t count_cores (void);

/* Draws a bar if standard error is a terminal; a fraction of 1 erases it.  */
void show_progress (const char *stage, double fraction);

#endif
