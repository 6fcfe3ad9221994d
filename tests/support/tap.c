#include "tap.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int checks, failures, errors, last_code;
static const char *last_reason = "";

static void
record (const char *reason, const char *file, int line, int code)
{
  (void)file;
  (void)line;
  errors++;
  last_reason = reason;
  last_code = code;
}

void
tap_start (void)
{
  setvbuf (stdout, nullptr, _IOLBF, 0);
  gsl_set_error_handler (record);
}

int
tap_done (void)
{
  printf ("1..%d\n", checks);
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void
report (bool passed, const char *name, va_list arguments)
{
  failures += !passed;
  printf ("%s %d - ", passed ? "ok" : "not ok", ++checks);
  vprintf (name, arguments);
  printf ("\n");
}

bool
tap_ok (bool passed, const char *name, ...)
{
  va_list arguments;
  va_start (arguments, name);
  report (passed, name, arguments);
  va_end (arguments);
  return passed;
}

void
tap_skip (const char *name, const char *why)
{
  printf ("ok %d - %s # SKIP %s\n", ++checks, name, why);
}

bool
tap_near (double got, double wanted, double tolerance, const char *name, ...)
{
  const bool passed = fabs (got - wanted) <= tolerance;
  va_list arguments;
  va_start (arguments, name);
  report (passed, name, arguments);
  va_end (arguments);
  if (!passed)
    printf ("# got %.17g, wanted %.17g within %g\n", got, wanted, tolerance);
  return passed;
}

bool
tap_status (int status, int code, const char *words, const char *name, ...)
{
  const int calls = tap_take_errors ();
  const bool passed
      = status == code
        && (words == nullptr ? calls == 0
                             : calls == 1 && last_code == code
                                   && strstr (last_reason, words) != nullptr);
  va_list arguments;
  va_start (arguments, name);
  report (passed, name, arguments);
  va_end (arguments);
  if (!passed)
    printf ("# status %d, wanted %d; %d calls of the handler, the last: %s\n",
            status, code, calls, last_reason);
  return passed;
}

int
tap_take_errors (void)
{
  const int calls = errors;
  errors = 0;
  return calls;
}

const char *
tap_last_reason (void)
{
  return last_reason;
}
