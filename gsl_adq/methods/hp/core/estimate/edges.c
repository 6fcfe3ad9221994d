#include "edges.h"
#include "gsl_adq/methods/hp/core/estimate/outlier.h"

/* A front as high as the corners' miss may spoil this many nodes' shares.  */
static constexpr double HIDING_NODES = 3;

/* Below this fraction of the wanted error, not even a leaner rule is at
   risk.  */
static constexpr double TRIFLE = 1e-3;

static double
node_share (const hp_samples *p)
{
  return fabs (p->grid.grid.scale) / (double)p->grid.grid.points;
}

static bool
may_hide_front (const hp_samples *p, size_t j)
{
  const hp_estimate *estimate = hp_sampled_estimate (p, j);
  const double wanted = hp_wanted_error (p, j),
               hidden = HIDING_NODES * p->corner[j].miss * node_share (p);
  /* A parent's poor value may have asked for far too little error.  */
  return estimate->diagnosis <= HP_UNEXPLAINED
         && estimate->error
                < adq_max (HP_NEARLY_DONE * wanted, hp_own_tolerance (p, j))
         && hidden > adq_max (wanted, estimate->error + estimate->noise);
}

/* A front that lay along the edges would not show on them.  It is taken to be
   steep where the bulk is.  Returns the dimension if no axis will do.  */
static size_t
roughest_axis (const hp_samples *p, size_t j)
{
  const size_t dim = p->grid.dim;
  const hp_roughness *roughness = p->roughness + j * dim;
  size_t best = dim;
  for (size_t k = 0; k < dim; k++)
    if (!hp_is_fitted (p, k)
        && (best == dim || roughness[k].roughest > roughness[best].roughest))
      best = k;
  return best;
}

/* Corner C's side on axis K.  */
static adq_side
side_of (const hp_samples *p, size_t c, size_t k)
{
  return (c >> (p->grid.dim - 1 - k) & 1) == 0 ? ADQ_LOW : ADQ_HIGH;
}

/* Adds the edge along LINE from corner C to the extra points.  At the apex of
   a pyramid an edge has no length, so that at the base stands for it.  */
static void
add_edge (hp_samples *p, const hp_line *line, size_t c)
{
  double stretch = 1;
  for (size_t k = 0; k < p->grid.dim; k++)
    {
      const hp_face_point *near_face
          = &p->near_face[k][hp_is_radial (p->cell, k) ? ADQ_HIGH
                                                       : side_of (p, c, k)];
      double *u = p->u + k * p->room + p->count;
      for (size_t i = 0; i < line->count; i++)
        u[i] = k == line->axis ? line->x[i] : near_face->x;
      stretch *= k == line->axis ? 1 : near_face->stretch;
    }
  for (size_t i = 0; i < line->count; i++)
    p->stretch[p->count++] = stretch * line->stretch[i];
}

/* Makes the edges from the functions' worst corners the only extra points.  */
static void
lay_edges (hp_samples *p, const hp_line *line)
{
  const size_t along = (size_t)1 << (p->grid.dim - 1 - line->axis);
  bool laid[(size_t)1 << GSL_ADQ_MAX_DIM];
  memset (laid, 0, (size_t)1 << p->grid.dim);
  p->count = 0;
  for (size_t j = 0; j < p->ev->mesh->nf; j++)
    if (p->ev->mask[j] && !laid[p->corner[j].point | along])
      {
        laid[p->corner[j].point | along] = true;
        add_edge (p, line, p->corner[j].point);
      }
}

/* Reads the edge whose points start at FIRST, as one of the grid's lines.  */
static void
read_edge (const hp_samples *p, size_t j, const hp_line *line, size_t first)
{
  hp_estimate *estimate = hp_sampled_estimate (p, j);
  double *g = p->extra + j * p->room + first;
  hp_reading reading;
  if (hp_line_fault (line, g) < line->count)
    return;
  hp_line_read (line, p->grid.kernels, g, &reading);
  const double error
      = reading.errors[line->n] * (double)line->n * node_share (p);
  if (error <= estimate->error + estimate->noise
      || error <= TRIFLE * hp_wanted_error (p, j))
    return;
  double through[GSL_ADQ_MAX_DIM];
  for (size_t k = 0; k < p->grid.dim; k++)
    through[k] = p->u[k * p->room + first];
  hp_note_line (p->ev,
                &(hp_sampled_line){ j, line, through, g,
                                    p->stretch[first + line->n]
                                        / line->stretch[line->n] },
                &reading, nullptr);
  hp_axis_estimate place;
  hp_find_focus (&reading, line->n, &place);
  for (size_t k = 0; k < p->grid.dim; k++)
    estimate->axis[k].outlier
        = k == line->axis ? p->near_face[k][place.focus > UINT8_MAX / 2].x
                          : through[k];

  estimate->diagnosis = HP_UNEXPLAINED;
  estimate->error += error;
}

bool
hp_check_edges (hp_samples *p)
{
  hp_evaluator *ev = p->ev;
  const size_t dim = p->grid.dim, nf = ev->mesh->nf;
  size_t axis = dim;
  for (size_t j = 0; j < nf; j++)
    {
      ev->mask[j] = ev->mask[j] && may_hide_front (p, j);
      if (ev->mask[j] && axis == dim)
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
    for (size_t first = 0; ev->mask[j] && first < p->count;
         first += line->count)
      read_edge (p, j, line, first);
  return true;
}
