#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "common.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

void
fail (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  show_progress ("", 1);
  fputs ("diamond: ", stderr);
  vfprintf (stderr, format, arguments);
  fputs ("\n", stderr);
  va_end (arguments);
  exit (EXIT_FAILURE);
}

void *
allocate (size_t count, size_t size)
{
  void *memory = calloc (count, size);
  if (memory == nullptr)
    fail ("out of memory");
  return memory;
}

void
show_progress (const char *stage, double fraction)
{
  static const char bar[] = "########################################";
  enum
  {
    WIDTH = sizeof bar - 1
  };
  if (!isatty (STDERR_FILENO))
    return;
  if (fraction >= 1)
    fprintf (stderr, "\r%*s\r", WIDTH + 20, "");
  else
    fprintf (stderr, "\r%-10s [%-*.*s] %3.0f%%", stage, WIDTH,
             (int)(WIDTH * fraction), bar, 100 * fraction);
}

size_t
count_cores (void)
{
  const long cores = sysconf (_SC_NPROCESSORS_ONLN);
  return cores > 1 ? (size_t)cores : 1;
}
