#include "logit.h"

/* By the number of infinite ends: the volume, exp (-u), and a normal density.
 */
static constexpr double UNIT[3] = { 1, 0.7, 0.25 };

/* A logit that is too deep is moved this far within, beyond its rounding.  */
static constexpr double SETBACK = 0.5;

/* The variance of a standard logistic variable.  */
static constexpr double VARIANCE = M_PI * M_PI / 3;

/* What a bump was counts as so many of the largest weights.  */
static constexpr double PRIOR_WEIGHTS = 3;

/* Too wide a density costs less than too narrow a one, so a measured variance
   is raised by this factor.  */
static constexpr double INFLATION = 1.15;

double
cross_logit (const cross_probe *p, size_t k, double u, double *slope)
{
  const adq_span *whole = &p->whole[k];
  const double width = adq_span_width (whole);
  if (isinf (whole->lo) && isinf (whole->hi))
    {
      /* u = centre + 2 width sinh t.  */
      const double x = (u - whole->centre) / (2 * width),
                   root = sqrt (1 + x * x);
      *slope = 2 * width * root;
      return copysign (log (fabs (x) + root), x);
    }
  const double below = isinf (whole->lo) ? 1 : (u - whole->lo) / width,
               above = isinf (whole->hi) ? 1 : (whole->hi - u) / width;
  *slope = width * below * above;
  return log (below / above);
}

double
cross_unit_scale (const cross_probe *p, size_t k)
{
  return UNIT[cross_infinite_ends (p, k)];
}

bool
cross_is_within_depth (const cross_probe *p, const cross_logits *at)
{
  bool is_within = true;
  for (size_t k = 0; k < p->dim; k++)
    is_within &= -at->t[k] <= p->depth[k][ADQ_LOW]
                 && at->t[k] <= p->depth[k][ADQ_HIGH];
  return is_within;
}

double
cross_coordinate (const cross_probe *p, size_t k, double t)
{
  const adq_side side = t < 0 ? ADQ_LOW : ADQ_HIGH;
  const double depth = fabs (t) > p->depth[k][side]
                           ? adq_max (0, p->depth[k][side] - SETBACK)
                           : fabs (t);
  double unused;
  return adq_span_point (&p->whole[k], side, 1 / (1 + exp (depth)), &unused);
}

cross_point
cross_point_at (const cross_probe *p, const cross_logits *at)
{
  cross_point point = { { 0 } };
  for (size_t k = 0; k < p->dim; k++)
    point.u[k] = cross_coordinate (p, k, at->t[k]);
  return point;
}

void
cross_diagonal_bump (cross_bump *b, size_t dim, const cross_logits *centre,
                     const double scale[])
{
  *b = (cross_bump){ .centre = *centre, .is_diagonal = true };
  for (size_t k = 0; k < dim; k++)
    {
      b->scale[k] = scale[k];
      b->root.column[k][k] = 1 / scale[k];
    }
}

cross_logits
cross_bump_draw (const cross_bump *b, size_t dim, const double q[])
{
  cross_logits at = { { 0 } };
  for (size_t k = 0; k < dim; k++)
    at.t[k] = log (q[k] / (1 - q[k]));
  cross_solve_upper (&b->root, dim, at.t);
  for (size_t k = 0; k < dim; k++)
    at.t[k] += b->centre.t[k];
  return at;
}

double
cross_bump_density (const cross_bump *b, size_t dim, const cross_logits *at,
                    unsigned which)
{
  const bool is_joint = !b->is_diagonal && which + 1 == 1U << dim;
  double y[GSL_ADQ_MAX_DIM], above = 1, below = 1;
  for (size_t k = 0; k < dim; k++)
    y[k] = at->t[k] - b->centre.t[k];
  if (is_joint)
    cross_multiply_upper (&b->root, dim, y);
  for (size_t k = 0; k < dim; k++)
    if (which >> k & 1)
      {
        const double factor
            = is_joint ? b->root.column[k][k] : 1 / b->scale[k],
            odds = exp (-fabs (is_joint ? y[k] : factor * y[k]));
        above *= factor * odds;
        below *= 1 + odds;
      }
  return above / (below * below);
}

void
cross_add_moments (cross_moments *m, const cross_bump *b, size_t dim,
                   const cross_logits *at, double weight)
{
  m->mass += weight;
  m->largest = adq_max (m->largest, weight);
  for (size_t i = 0; i < dim; i++)
    {
      const double term = weight * (at->t[i] - b->centre.t[i]);
      m->first[i] += term;
      for (size_t k = i; k < dim; k++)
        m->second.column[i][k] += term * (at->t[k] - b->centre.t[k]);
    }
}

void
cross_match_moments (cross_bump *b, size_t dim, const cross_moments *m)
{
  const double total = m->mass + PRIOR_WEIGHTS * m->largest;
  adq_matrix old = { { { 0 } } }, factor = old;
  cross_bump next = { .is_diagonal = false };
  for (size_t i = 0; i < dim; i++)
    {
      old.column[i][i] = 1;
      cross_solve_upper (&b->root, dim, old.column[i]);
    }
  /* The covariance has its axes reversed, so that the inverse of its factor
     comes out upper triangular.  */
  for (size_t i = 0; i < dim; i++)
    {
      next.centre.t[i] = b->centre.t[i] + m->first[i] / total;
      for (size_t k = i; k < dim; k++)
        {
          double prior = 0;
          for (size_t j = 0; j < dim; j++)
            prior += old.column[j][i] * old.column[j][k];
          factor.column[dim - 1 - k][dim - 1 - i]
              = prior * (1 - m->mass / total)
                + INFLATION / VARIANCE
                      * (m->second.column[i][k] / total
                         - m->first[i] / total * (m->first[k] / total));
        }
      next.scale[i] = sqrt (factor.column[dim - 1 - i][dim - 1 - i]);
    }
  if (!cross_factorise (&factor, dim))
    return;
  for (size_t i = 0; i < dim; i++)
    {
      double column[GSL_ADQ_MAX_DIM] = { 0 };
      column[dim - 1 - i] = 1;
      cross_solve_upper (&factor, dim, column);
      for (size_t k = 0; k < dim; k++)
        next.root.column[i][k] = column[dim - 1 - k];
    }
  *b = next;
}
