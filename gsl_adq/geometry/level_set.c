#include "level_set.h"

#include "gsl_adq/base/callback.h"
#include "gsl_adq/base/exceptions.h"
#include "gsl_adq/base/numeric.h"

static int
call (const adq_level_set *set, const gsl_adq_batch *batch, double values[])
{
  if (set->batch.f != nullptr)
    return adq_call_batch (&set->batch, batch, values);
  adq_restore_environment ();
  adq_call_each (&set->scalar, batch, values);
  adq_hold_exceptions ();
  return 0;
}

void
adq_level_values (const adq_level_set *set, size_t element, size_t n,
                  const double x[], double values[], adq_halt *halt)
{
  static const unsigned char wanted = 1;
  const gsl_adq_batch batch = { n, x, &wanted, element, nullptr, nullptr };
  if (adq_halt_code (halt) == 0)
    adq_halt_for (halt, (adq_verdict){ call (set, &batch, values), nullptr });
  if (adq_halt_code (halt) == 0)
    {
      const double sign = set->part == GSL_ADQ_ABOVE ? -1 : 1,
                   level = set->level;
      for (size_t i = 0; i < n; i++)
        values[i] = sign * (values[i] - level);
      if (adq_first_not_finite (values, n) == n)
        return;
      adq_halt_for (halt, (adq_verdict){ GSL_EBADFUNC,
                                         "a level set's function is NaN or "
                                         "infinite within an element" });
    }
  for (size_t i = 0; i < n; i++)
    values[i] = 1;
}
