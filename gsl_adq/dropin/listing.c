#include "listing.h"

#include <gsl/gsl_heapsort.h>

/* Where the INDEXth of COUNT intervals goes, in the order of the range.  */
static size_t
merged_slot (const dropin_request *r, size_t index, size_t count)
{
  const size_t most = adq_larger (r->limit, r->count - 1);
  return count <= most ? index : index / ((count + most - 1) / most);
}

static void
put (gsl_integration_workspace *w, size_t slot, bool extends, double a,
     double b, double value, double error)
{
  w->alist[slot] = extends ? w->alist[slot] : a;
  w->blist[slot] = b;
  w->rlist[slot] = extends ? w->rlist[slot] + value : value;
  w->elist[slot] = extends ? w->elist[slot] + error : error;
  w->size = adq_larger (w->size, slot + 1);
}

static int
larger_first (const void *a, const void *b)
{
  return (*(const double *)a < *(const double *)b)
         - (*(const double *)a > *(const double *)b);
}

static void
rank_intervals (gsl_integration_workspace *w)
{
  w->nrmax = w->maximum_level = w->order[0] = 0;
  for (size_t i = 0; i < w->size; i++)
    w->maximum_level = adq_larger (w->maximum_level, w->level[i]);
  if (w->size > 1)
    gsl_heapsort_index (w->order, w->elist, w->size, sizeof *w->elist,
                        larger_first);
  w->i = w->order[0];
}

void
dropin_list_panels (const dropin_partition *p, double value)
{
  const dropin_request *r = p->request;
  gsl_integration_workspace *w = r->workspace;
  if (w == nullptr)
    return;
  const bool fits = p->count <= r->limit;
  w->size = 0;
  for (size_t i = 0, index = 0; i != DROPIN_NONE; i = p->panel[i].next)
    {
      const dropin_panel *panel = &p->panel[i];
      const size_t slot
          = fits ? panel->slot : merged_slot (r, index++, p->count);
      put (w, slot, !fits && slot < w->size, panel->end[ADQ_LOW].at,
           panel->end[ADQ_HIGH].at, panel->value, panel->error);
      w->level[slot] = panel->level;
    }
  rank_intervals (w);
  double sum = 0;
  for (size_t i = 0; i < w->size; i++)
    sum += w->rlist[i];
  w->rlist[w->i] += value - sum;
}

static double
in_gsl_variable (const dropin_integrand *f, double x)
{
  return f->map == DROPIN_UNMAPPED ? x : 1 / (1 + fabs (x - f->origin));
}

void
dropin_list_cells (const dropin_request *r, const adq_job *job)
{
  gsl_integration_workspace *w = r->workspace;
  if (w == nullptr)
    return;
  const size_t count = job->cell_results.count;
  const bool descends = r->f.map == DROPIN_UNMAPPED
                            ? r->points[0] > r->points[r->count - 1]
                            : r->f.map != DROPIN_DOWNWARD;
  w->size = 0;
  for (size_t index = 0; index < count; index++)
    {
      const size_t i = descends ? count - 1 - index : index,
                   slot = merged_slot (r, index, count);
      const adq_span *span
          = ((const adq_leaf *)adq_list_at (&job->leaves.cells, i))->span;
      const double *figures = adq_list_at (&job->cell_results, i);
      put (w, slot, slot < w->size,
           in_gsl_variable (&r->f, descends ? span->hi : span->lo),
           in_gsl_variable (&r->f, descends ? span->lo : span->hi), figures[0],
           figures[1]);
      /* The halvings that would give an interval this long.  */
      const double ratio
          = dropin_range (r) / fabs (w->blist[slot] - w->alist[slot]);
      w->level[slot]
          = ratio > 1 && isfinite (ratio) ? (size_t)ilogb (ratio) : 0;
    }
  rank_intervals (w);
}
