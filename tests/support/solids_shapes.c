/* The shapes.  Each is its own mirror image in the second turned axis.  */

#include "solids.h"

/* The width of the second of two unequal abutting boxes, over the first's.  */
static constexpr double NARROWER = 0.6;

void
shape_coordinates (const solid_case *c, const double x[], double y[3])
{
  const double d[3] = { x[0] - c->centre[0], x[1] - c->centre[1],
                        c->dim == 3 ? x[2] - c->centre[2] : 0 };
  for (size_t a = 0; a < 3; a++)
    y[a] = dot3 (c->turn[a], d);
}

static double
sphere (const solid_case *c, double square, double radius)
{
  return c->is_solid && c->is_variant ? square - radius * radius
                                      : sqrt (square) - radius;
}

static double
one_of_two_balls (const solid_case *c, const double y[3], size_t i)
{
  const double along = y[0] + (i == 0 ? c->apart : -c->apart) / 2;
  return sphere (c, along * along + y[1] * y[1] + y[2] * y[2], c->radius[i]);
}

static double
drill (const solid_case *c, const double y[3])
{
  return sphere (c, y[0] * y[0] + y[1] * y[1], c->radius[0]);
}

static double
box (const solid_case *c, const double y[3])
{
  double most = -INFINITY, square = 0;
  for (size_t k = 0; k < c->dim; k++)
    {
      const double out = (fabs (y[k]) - c->half[k]) - c->offset[k];
      most = GSL_MAX (most, out);
      square += out > 0 ? out * out : 0;
    }
  return c->is_variant && most > 0 ? sqrt (square) : most;
}

static double
one_phi (double x[], size_t dim, void *params)
{
  const solid_case *c = params;
  double y[3];
  (void)dim;
  shape_coordinates (c, x, y);
  switch (c->kind)
    {
    case DRILLED_BOX:
      return fmax (box (c, y), -drill (c, y));
    case THIN_SHELL:
      return fabs (sphere (c, dot3 (y, y), c->radius[0])) - c->radius[1];
    case BALL_UNION:
      return fmin (one_of_two_balls (c, y, 0), one_of_two_balls (c, y, 1));
    case BALL_LENS:
      return fmax (one_of_two_balls (c, y, 0), one_of_two_balls (c, y, 1));
    case HALF_BALL:
      return fmax (sphere (c, dot3 (y, y), c->radius[0]), -y[0]);
    default:
      return box (c, y);
    }
}

size_t
shape_sets (const solid_case *c)
{
  return c->kind == ABUTTING_BOXES ? 4 * c->dim
         : c->kind <= DRILLED_BOX  ? 2 * c->dim + (c->kind == DRILLED_BOX)
                                   : 2;
}

static double
second_width (const solid_case *c)
{
  return c->is_variant ? 1 : NARROWER;
}

/* Face I of a box, or of the two that are the halves of one.  */
static double
face (const solid_case *c, const double y[3], size_t i)
{
  const size_t k = i / 2 % c->dim;
  const bool is_upper = i % 2, is_second = i >= 2 * c->dim;
  const double out = is_upper ? y[k] : -y[k];
  if (c->kind == ABUTTING_BOXES && k == 0 && is_upper != is_second)
    return out;
  const double scale = is_second && k > 0 ? second_width (c) : 1;
  return (out - scale * c->half[k]) - scale * c->offset[k];
}

double
shape_set_phi (double x[], size_t dim, void *params)
{
  const solid_case *c = ((const solid_set *)params)->c;
  const size_t i = ((const solid_set *)params)->index;
  double y[3];
  shape_coordinates (c, x, y);
  switch (c->kind)
    {
    case DRILLED_BOX:
      return i == 2 * dim ? drill (c, y) : face (c, y, i);
    case THIN_SHELL:
      return sphere (c, dot3 (y, y),
                     c->radius[0] + (i == 0 ? c->radius[1] : -c->radius[1]));
    case BALL_UNION:
    case BALL_LENS:
      return one_of_two_balls (c, y, i);
    case HALF_BALL:
      return i == 0 ? sphere (c, dot3 (y, y), c->radius[0]) : y[0];
    default:
      return face (c, y, i);
    }
}

static bool
all_below (const unsigned char below[], size_t count)
{
  return memchr (below, 0, count) == nullptr;
}

static int
is_inside (const unsigned char below[], void *params)
{
  const solid_case *c = params;
  const size_t faces = 2 * c->dim;
  switch (c->kind)
    {
    case DRILLED_BOX:
      return all_below (below, faces) && !below[faces];
    case THIN_SHELL:
    case HALF_BALL:
      return below[0] && !below[1];
    case BALL_UNION:
      return below[0] || below[1];
    case ABUTTING_BOXES:
      return all_below (below, faces) || all_below (below + faces, faces);
    default:
      return all_below (below, shape_sets (c));
    }
}

void
shape_cut (const solid_case *c, solid_set sets[MOST_SHAPE_SETS],
           gsl_adq_domain *D, gsl_adq_part part)
{
  if (!c->is_solid)
    {
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ one_phi, c->dim, (void *)c }, 0, part);
      return;
    }
  for (size_t i = 0; i < shape_sets (c); i++)
    {
      sets[i] = (solid_set){ c, i };
      gsl_adq_domain_add_level_set (
          D, &(gsl_monte_function){ shape_set_phi, c->dim, &sets[i] }, 0,
          GSL_ADQ_ACROSS);
    }
  gsl_adq_domain_set_solid (D, &(gsl_adq_solid){ is_inside, (void *)c }, part);
}

/* The part of a ball beyond a plane at FOOT from its centre; its surface is
   the curved part only.  */
static double
cap (size_t dim, bool is_surface, double r, double foot)
{
  const double angle = acos (foot / r), height = r - foot;
  if (is_surface)
    return dim == 2 ? 2 * r * angle : 2 * M_PI * r * height;
  return dim == 2 ? r * r * (angle - sin (2 * angle) / 2)
                  : M_PI * height * height * (r - height / 3);
}

static double
ball (size_t dim, bool is_surface, double r)
{
  return 2 * cap (dim, is_surface, r, 0);
}

static double
box_measure (size_t dim, bool is_surface, double a, double b, double c)
{
  if (dim == 2)
    return is_surface ? 2 * (a + b) : a * b;
  return is_surface ? 2 * (a * b + b * c + c * a) : a * b * c;
}

static double
two_balls_measure (const solid_case *c, bool is_surface)
{
  double sum = 0;
  for (size_t i = 0; i < 2; i++)
    {
      const double r = c->radius[i], s = c->radius[1 - i],
                   foot
                   = (c->apart * c->apart + r * r - s * s) / (2 * c->apart);
      sum += cap (c->dim, is_surface, r, c->kind == BALL_LENS ? foot : -foot);
    }
  return sum;
}

double
shape_measure (const solid_case *c, bool is_surface)
{
  const size_t dim = c->dim;
  const double r = c->radius[0], width = second_width (c);
  double s[3] = { 1, 1, 1 };
  for (size_t k = 0; k < 3; k++)
    s[k] = k < dim ? 2 * (c->half[k] + c->offset[k]) : 1;
  const double whole = box_measure (dim, is_surface, s[0], s[1], s[2]),
               disc = M_PI * r * r;
  switch (c->kind)
    {
    case DRILLED_BOX:
      return is_surface
                 ? whole + 2 * M_PI * r * s[2] - (dim == 3 ? 2 * disc : 0)
                 : whole - disc * s[2];
    case THIN_SHELL:
      return ball (dim, is_surface, r + c->radius[1])
             + (is_surface ? 1 : -1)
                   * ball (dim, is_surface, r - c->radius[1]);
    case BALL_UNION:
    case BALL_LENS:
      return two_balls_measure (c, is_surface);
    case HALF_BALL:
      return cap (dim, is_surface, r, 0)
             + (!is_surface ? 0
                : dim == 2  ? 2 * r
                            : disc);
    case ABUTTING_BOXES:
      return box_measure (dim, is_surface, s[0] / 2, s[1], s[2])
             + box_measure (dim, is_surface, s[0] / 2, width * s[1],
                            width * s[2])
             - (is_surface ? 2 * pow (width, (double)dim - 1) * s[1] * s[2]
                           : 0);
    default:
      return whole;
    }
}
