#include "routines.h"

const char *const routine_names[ROUTINES]
    = { "qag", "qags", "qagp", "cquad", "qagiu", "qagil", "qagi" };

/* What GSL's manual suggests.  */
enum
{
  CQUAD_SIZE = 100
};

int
integrate_in (library by, const interval_call *c, gsl_function f,
              gsl_integration_workspace *w,
              gsl_integration_cquad_workspace *cquad, double *result,
              double *abserr)
{
  const bool ours = by == BY_STAND_IN;
  double points[] = { c->a, c->b };
  switch (c->routine)
    {
    case QAG:
      return (ours ? gsl_adq_qag : gsl_integration_qag) (
          &f, c->a, c->b, c->epsabs, c->epsrel, c->limit, c->key, w, result,
          abserr);
    case QAGS:
      return (ours ? gsl_adq_qags : gsl_integration_qags) (
          &f, c->a, c->b, c->epsabs, c->epsrel, c->limit, w, result, abserr);
    case QAGP:
      return (ours ? gsl_adq_qagp : gsl_integration_qagp) (
          &f, points, 2, c->epsabs, c->epsrel, c->limit, w, result, abserr);
    case QAGI:
      return (ours ? gsl_adq_qagi : gsl_integration_qagi) (
          &f, c->epsabs, c->epsrel, c->limit, w, result, abserr);
    case QAGIU:
      return (ours ? gsl_adq_qagiu : gsl_integration_qagiu) (
          &f, c->a, c->epsabs, c->epsrel, c->limit, w, result, abserr);
    case QAGIL:
      return (ours ? gsl_adq_qagil : gsl_integration_qagil) (
          &f, c->b, c->epsabs, c->epsrel, c->limit, w, result, abserr);
    default:
      return (ours ? gsl_adq_cquad : gsl_integration_cquad) (
          &f, c->a, c->b, c->epsabs, c->epsrel, cquad, result, abserr,
          nullptr);
    }
}

int
integrate_by (library by, const interval_call *c, gsl_function f,
              double *result, double *abserr)
{
  int status;
  if (by == BY_HP)
    {
      gsl_adq_workspace *w = gsl_adq_workspace_alloc (c->limit);
      status = gsl_adq_run (
          &f, 1, c->routine == QAGI || c->routine == QAGIL ? GSL_NEGINF : c->a,
          c->routine == QAGI || c->routine == QAGIU ? GSL_POSINF : c->b,
          c->epsabs, c->epsrel, w, result, abserr);
      gsl_adq_workspace_free (w);
    }
  else if (c->routine == CQUAD)
    {
      gsl_integration_cquad_workspace *w
          = gsl_integration_cquad_workspace_alloc (CQUAD_SIZE);
      status = integrate_in (by, c, f, nullptr, w, result, abserr);
      gsl_integration_cquad_workspace_free (w);
    }
  else
    {
      gsl_integration_workspace *w
          = gsl_integration_workspace_alloc (c->limit);
      status = integrate_in (by, c, f, w, nullptr, result, abserr);
      gsl_integration_workspace_free (w);
    }
  return status;
}
