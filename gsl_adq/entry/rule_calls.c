#include "entry.h"

#include "gsl_adq/geometry/sides.h"
#include "gsl_adq/rule/rule.h"

static adq_verdict
check_side (const adq_job *job, size_t level_set, gsl_adq_part side)
{
  if (side != GSL_ADQ_BELOW && side != GSL_ADQ_ABOVE)
    return adq_invalid ("a side is GSL_ADQ_BELOW or GSL_ADQ_ABOVE");
  if (level_set >= job->domain->level_sets.count)
    return adq_invalid ("the last run had no level set of that number");
  if (adq_domain_level_set (job->domain, level_set)->part != GSL_ADQ_ACROSS)
    return adq_invalid ("only a level set with GSL_ADQ_ACROSS has two sides");
  for (adq_record_id id = 1; id <= job->leaves.sides.records.count; id++)
    if (adq_record_at (&job->leaves.sides, id)[level_set] == ADQ_OPEN_SIDE)
      return adq_invalid (
          "that level set passes through a solid of more than 8, "
          "which is not cut there; give the solid GSL_ADQ_ACROSS");
  return job->settings.method == gsl_adq_hp
             ? ADQ_FINE
             : adq_invalid ("only gsl_adq_hp cuts along level sets");
}

/* ELEMENT is NULL for all of them, and LEVEL_SET for both its sides.  */
static adq_verdict
build (const gsl_adq_workspace *w, const size_t *element,
       const size_t *level_set, gsl_adq_part side, gsl_adq_rule **r)
{
  adq_verdict verdict = adq_check_finished (w);
  if (verdict.code == GSL_SUCCESS && element != nullptr)
    verdict = adq_check_element (w, *element);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  const adq_job *job = &((const adq_driver *)w->state)->job;
  if (job->settings.method == gsl_adq_cross)
    return adq_invalid ("gsl_adq_cross has no rule to give; use gsl_adq_hp");
  if (level_set != nullptr)
    verdict = check_side (job, *level_set, side);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  const size_t sharers
      = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN ? job->all_elements : 1;
  const adq_volume_tolerance tolerance
      = { job->epsabs / (double)sharers, job->epsrel };
  adq_hold_exceptions ();
  const adq_selection selection
      = { element == nullptr ? 0 : *element,
          element == nullptr ? adq_domain_size (job->domain) : 1, side,
          level_set == nullptr ? 0 : *level_set };
  return adq_rule_build (&job->leaves, selection, tolerance, r);
}

gsl_adq_rule *
gsl_adq_rule_alloc (const gsl_adq_workspace *w)
{
  gsl_adq_rule *r = nullptr;
  ADQ_REPORT (build (w, nullptr, nullptr, GSL_ADQ_ACROSS, &r));
  return r;
}

gsl_adq_rule *
gsl_adq_rule_alloc_element (const gsl_adq_workspace *w, size_t element)
{
  gsl_adq_rule *r = nullptr;
  ADQ_REPORT (build (w, &element, nullptr, GSL_ADQ_ACROSS, &r));
  return r;
}

gsl_adq_rule *
gsl_adq_rule_alloc_side (const gsl_adq_workspace *w, size_t level_set,
                         gsl_adq_part part)
{
  gsl_adq_rule *r = nullptr;
  ADQ_REPORT (build (w, nullptr, &level_set, part, &r));
  return r;
}

gsl_adq_rule *
gsl_adq_rule_alloc_tensor (const gsl_adq_domain *D, size_t n)
{
  if (D == nullptr || adq_domain_size (D) == 0)
    ADQ_ERROR_NULL ("the domain is NULL or empty", GSL_EINVAL);
  if (n == 0 || n > GSL_ADQ_MAX_ORDER)
    ADQ_ERROR_NULL ("the order must be from 1 to GSL_ADQ_MAX_ORDER",
                    GSL_EINVAL);
  gsl_adq_rule *r = nullptr;
  adq_hold_exceptions ();
  ADQ_REPORT (adq_rule_build_tensor (D, n, &r));
  return r;
}

static adq_verdict
apply (const gsl_adq_rule *r, const gsl_adq_batch_function *f, double result[])
{
  if (r == nullptr || result == nullptr)
    return adq_invalid ("the rule or the array of results is NULL");
  const adq_verdict verdict = adq_check_batch (f, r->domain.dim);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  adq_hold_exceptions ();
  return adq_rule_apply (r, f, result);
}

int
gsl_adq_rule_apply (const gsl_adq_rule *r, const gsl_monte_function f[],
                    size_t nf, double result[])
{
  adq_adapter adapter;
  const adq_verdict verdict = adq_adapt_monte (&adapter, f, nf);
  return ADQ_REPORT (verdict.code != GSL_SUCCESS
                         ? verdict
                         : apply (r, &adapter.batch, result));
}

int
gsl_adq_rule_apply_batch (const gsl_adq_rule *r,
                          const gsl_adq_batch_function *f, double result[])
{
  return ADQ_REPORT (apply (r, f, result));
}

int
gsl_adq_rule_compress (gsl_adq_rule *r, const gsl_adq_batch_function *f,
                       size_t degree)
{
  if (r == nullptr)
    ADQ_ERROR ("the rule is NULL", GSL_EINVAL);
  if (degree > GSL_ADQ_MAX_DEGREE)
    ADQ_ERROR ("the degree exceeds GSL_ADQ_MAX_DEGREE", GSL_EINVAL);
  adq_hold_exceptions ();
  const adq_verdict verdict = adq_check_batch (f, r->domain.dim);
  return ADQ_REPORT (verdict.code != GSL_SUCCESS
                         ? verdict
                         : adq_rule_compress (r, f, degree));
}

static int
write_with (void (*writer) (FILE *, const gsl_adq_rule *), FILE *stream,
            const gsl_adq_rule *r)
{
  if (stream == nullptr || r == nullptr)
    ADQ_ERROR ("the stream or the rule is NULL", GSL_EINVAL);
  adq_hold_exceptions ();
  writer (stream, r);
  adq_restore_environment ();
  if (fflush (stream) != 0 || ferror (stream))
    ADQ_ERROR ("the rule could not be written to the stream", GSL_EFAILED);
  return GSL_SUCCESS;
}

int
gsl_adq_rule_fwrite (FILE *stream, const gsl_adq_rule *r)
{
  adq_hold_exceptions ();
  if (r != nullptr && !adq_rule_is_storable (r))
    return ADQ_REPORT (adq_invalid (
        "the rule has a weight that is NaN, or a point that is not finite"));
  adq_restore_environment ();
  return write_with (adq_rule_store, stream, r);
}

int
gsl_adq_rule_write_csv (FILE *stream, const gsl_adq_rule *r)
{
  return write_with (adq_rule_write_csv, stream, r);
}

int
gsl_adq_rule_write_vtk (FILE *stream, const gsl_adq_rule *r)
{
  return write_with (adq_rule_write_vtk, stream, r);
}

static adq_verdict
load (FILE *stream, gsl_adq_rule **r)
{
  *r = nullptr;
  if (stream == nullptr)
    return adq_invalid ("the stream is NULL");
  adq_hold_exceptions ();
  const adq_verdict verdict = adq_rule_load (stream, r);
  if (verdict.code != GSL_SUCCESS)
    {
      gsl_adq_rule_free (*r);
      *r = nullptr;
    }
  return verdict;
}

int
gsl_adq_rule_read (FILE *stream, gsl_adq_rule **r)
{
  if (r == nullptr)
    ADQ_ERROR ("the place for the rule is NULL", GSL_EINVAL);
  adq_verdict verdict = load (stream, r);
  if (verdict.code == GSL_EOF)
    verdict.reason = nullptr;
  return ADQ_REPORT (verdict);
}

gsl_adq_rule *
gsl_adq_rule_fread (FILE *stream)
{
  gsl_adq_rule *r;
  ADQ_REPORT (load (stream, &r));
  return r;
}
