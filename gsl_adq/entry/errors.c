/* Where an error goes: to GSL's handler, unless this thread is quiet.  */

#include "entry.h"

static thread_local struct
{
  bool is_quiet;
  const char *last_reason;
} errors;

int
adq_report (adq_verdict verdict, const char *file, int line)
{
  adq_restore_environment ();
  if (verdict.code != GSL_SUCCESS)
    errors.last_reason = verdict.reason;
  if (verdict.reason != nullptr && !errors.is_quiet)
    gsl_error (verdict.reason, file, line, verdict.code);
  return verdict.code;
}

int
gsl_adq_set_quiet (int quiet)
{
  const bool was_quiet = errors.is_quiet;
  errors.is_quiet = quiet != 0;
  return was_quiet;
}

const char *
gsl_adq_last_reason (void)
{
  return errors.last_reason;
}
