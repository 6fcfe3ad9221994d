/* A grid integrates to twice the degree to which it interpolates.  So a cell
   can seem converged while its corners are predicted far less well than the
   tolerance, and a faint front could cut one off unnoticed: the end of a
   spline's piece, say.  Lines along the edges then read the corners in full.
 */

#include "gsl_adq/base/numeric.h"
#include "prober.h"

/* A front as high as the corners' miss may spoil this many nodes' shares.  */
static const double HIDING_NODES = 3;

/* A cell with more than this many times its wanted error is refined anyway. */
static const double NEARLY_DONE = 10;

/* An edge stands for this many of the grid's lines.  */
static const double EDGE_LINES = 1.5;

/* Below this part of the wanted error, not even a leaner rule is at risk.  */
static const double TRIFLE = 1e-3;

/* The cell's part of the tolerance, judged by itself alone.  */
static double
own_tolerance (const hp_prober *p, size_t j)
{
  const adq_job *job = p->site->mesh->job;
  const size_t sharers
      = job->settings.scope == GSL_ADQ_WHOLE_DOMAIN ? job->all_elements : 1;
  return adq_max (job->epsabs * p->cell->share / (double)sharers,
                  job->epsrel * fabs (hp_probed_figures (p, j)->value));
}

double
hp_wanted_error (const hp_prober *p, size_t j)
{
  const hp_level wanted = hp_probed_figures (p, j)->wanted;
  return wanted != 0 ? hp_value_of (wanted) : own_tolerance (p, j);
}

static double
node_share (const hp_prober *p)
{
  return fabs (p->grid.grid.scale) / (double)p->grid.grid.points;
}

static bool
may_hide_front (const hp_prober *p, size_t j)
{
  const hp_figures *figures = hp_probed_figures (p, j);
  const double wanted = hp_wanted_error (p, j),
               hidden = HIDING_NODES * p->corner_miss[j] * node_share (p);
  /* A parent's poor value may have asked for far too little error.  */
  return figures->surprise <= HP_UNSEEN
         && figures->error
                < adq_max (NEARLY_DONE * wanted, own_tolerance (p, j))
         && hidden > adq_max (wanted, figures->error + figures->noise);
}

/* A front that lay along the edges would not show on them.  It is taken to be
   steep where the bulk is.  Returns the dimension if no axis will do.  */
static size_t
roughest_axis (const hp_prober *p, size_t j)
{
  const size_t dim = p->grid.dim;
  const hp_axis_survey *surveys = p->surveys + j * dim;
  size_t best = dim;
  for (size_t k = 0; k < dim; k++)
    if (!hp_is_fitted (p, k)
        && (best == dim || surveys[k].roughest > surveys[best].roughest))
      best = k;
  return best;
}

/* Whether an edge along AXIS has shrunk into the apex of a pyramid.  */
static bool
is_at_apex (const hp_prober *p, size_t axis, size_t sides)
{
  for (size_t k = 0; k < p->grid.dim; k++)
    if (k != axis)
      {
        if (hp_has (p->cell->apexes,
                    hp_end (k, sides % 2 == 0 ? ADQ_LOW : ADQ_HIGH)))
          return true;
        sides /= 2;
      }
  return false;
}

/* Makes the edges along LINE the only extra points.  */
static void
lay_edges (hp_prober *p, const hp_line *line)
{
  p->count = 0;
  for (size_t edge = 0; edge < ((size_t)1 << p->grid.dim) / 2; edge++)
    {
      if (is_at_apex (p, line->axis, edge))
        continue;
      double stretch = 1;
      for (size_t k = 0, sides = edge; k < p->grid.dim; k++)
        {
          const hp_brink *brink = &p->brink[k][sides % 2];
          double *u = p->u + k * p->room + p->count;
          for (size_t i = 0; i < line->count; i++)
            u[i] = k == line->axis ? line->x[i] : brink->x;
          if (k == line->axis)
            continue;
          stretch *= brink->stretch;
          sides /= 2;
        }
      for (size_t i = 0; i < line->count; i++)
        p->stretch[p->count++] = stretch * line->stretch[i];
    }
}

/* Reads the edge whose points start at FIRST.  */
static void
read_edge (const hp_prober *p, size_t j, const hp_line *line, size_t first)
{
  hp_figures *figures = hp_probed_figures (p, j);
  double *g = p->extra + j * p->room + first;
  hp_reading reading;
  if (hp_line_fault (line, g) < line->count)
    return;
  hp_line_read (line, p->grid.kernels, g, &reading);
  const double error = EDGE_LINES * reading.errors[line->n] * (double)line->n
                       * node_share (p);
  if (error <= figures->error + figures->noise
      || error <= TRIFLE * hp_wanted_error (p, j))
    return;
  hp_axis_figures place;
  hp_find_focus (&reading, line->n, &place);
  for (size_t k = 0; k < p->grid.dim; k++)
    figures->axis[k].witness = k == line->axis
                                   ? p->brink[k][place.focus > UINT8_MAX / 2].x
                                   : p->u[k * p->room + first];
  figures->has_witness = false;
  figures->surprise = HP_UNSEEN;
  figures->error += error;
}

bool
hp_check_edges (hp_prober *p)
{
  hp_site *site = p->site;
  const size_t dim = p->grid.dim, nf = site->mesh->nf;
  size_t axis = dim;
  for (size_t j = 0; j < nf; j++)
    {
      site->mask[j] = site->mask[j] && may_hide_front (p, j);
      if (site->mask[j] && axis == dim)
        axis = roughest_axis (p, j);
    }
  if (axis == dim)
    return true;
  hp_line *line = &p->line[axis];
  line->count = 2 * line->n + 1;
  lay_edges (p, line);
  if (!hp_sample_extras (p))
    return false;
  for (size_t j = 0; j < nf; j++)
    for (size_t first = 0; site->mask[j] && first < p->count;
         first += line->count)
      read_edge (p, j, line, first);
  return true;
}
