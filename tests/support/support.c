#include "support.h"

#include <gsl/gsl_permutation.h>

#include <gsl/gsl_rng.h>

const double ZEROS[GSL_ADQ_MAX_DIM] = { 0 };
const double ONES[GSL_ADQ_MAX_DIM] = { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 };

peak paper_peaks[2]
    = { { 10, 100, { 0, 0, 0 } }, { 100, 200, { 0.81, 0.62, 0.73 } } };
const gsl_monte_function paper_functions[2]
    = { { peak_value, 3, &paper_peaks[0] },
        { peak_value, 3, &paper_peaks[1] } };

const char *
method_name (size_t method)
{
  return method == 0 ? "octree" : "hp";
}

gsl_adq_workspace *
workspace_for (size_t method, size_t limit)
{
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (limit);
  if (w != nullptr && method == 0)
    gsl_adq_set_method (w, gsl_adq_octree);
  return w;
}

double
uniform (double lo, double hi)
{
  static gsl_rng *rng;
  if (rng == nullptr)
    rng = gsl_rng_alloc (gsl_rng_mt19937);
  return lo + (hi - lo) * gsl_rng_uniform_pos (rng);
}

gsl_adq_domain *
unit_cube (size_t dim)
{
  return cube_mesh (dim, 1);
}

gsl_adq_domain *
cube_mesh (size_t dim, size_t cuts)
{
  return grid_of (GRID_OF_BOXES, dim, cuts, 0, 1);
}

double
distance (const double a[], const double b[], size_t dim)
{
  double sum = 0;
  for (size_t k = 0; k < dim; k++)
    sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sqrt (sum);
}

double
peak_value (double x[], size_t dim, void *params)
{
  const peak *p = params;
  return p->height
         * exp (-p->sharpness * gsl_pow_2 (distance (x, p->centre, dim)));
}

double
peak_integral (const peak *p, size_t dim, const double xl[], const double xu[])
{
  const double root = sqrt (p->sharpness);
  double product = p->height;
  for (size_t k = 0; k < dim; k++)
    product *= M_SQRTPI / (2 * root)
               * (erf (root * (xu[k] - p->centre[k]))
                  - erf (root * (xl[k] - p->centre[k])));
  return product;
}

double
cusp_value (double x[], size_t dim, void *params)
{
  const peak *p = params;
  return p->height * exp (-p->sharpness * distance (x, p->centre, dim));
}

double
weight_sum (const gsl_adq_rule *r)
{
  long double sum = 0;
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    sum += gsl_adq_rule_weights (r)[i];
  return (double)sum;
}

bool
rule_is_sound (const gsl_adq_rule *r)
{
  if (r == nullptr)
    return false;
  const size_t *offsets = gsl_adq_rule_offsets (r),
               elements = gsl_adq_rule_elements (r);
  bool sound = offsets[0] == 0 && offsets[elements] == gsl_adq_rule_size (r);
  for (size_t e = 0; e < elements; e++)
    sound = sound && offsets[e] <= offsets[e + 1];
  for (size_t i = 0; i < gsl_adq_rule_size (r); i++)
    sound = sound && gsl_adq_rule_weights (r)[i] > 0;
  return sound;
}

bool
same_bits (const double a[], const double b[], size_t n)
{
  return memcmp (a, b, n * sizeof *a) == 0;
}

bool
same_rules (const gsl_adq_rule *a, const gsl_adq_rule *b)
{
  if (a == nullptr || b == nullptr)
    return false;
  const size_t n = gsl_adq_rule_size (a), dim = gsl_adq_rule_dim (a),
               elements = gsl_adq_rule_elements (a);
  return n == gsl_adq_rule_size (b) && dim == gsl_adq_rule_dim (b)
         && elements == gsl_adq_rule_elements (b)
         && same_bits (gsl_adq_rule_nodes (a), gsl_adq_rule_nodes (b), n * dim)
         && same_bits (gsl_adq_rule_weights (a), gsl_adq_rule_weights (b), n)
         && !gsl_adq_rule_normals (a) == !gsl_adq_rule_normals (b)
         && (gsl_adq_rule_normals (a) == nullptr
             || same_bits (gsl_adq_rule_normals (a), gsl_adq_rule_normals (b),
                           n * dim))
         && memcmp (gsl_adq_rule_offsets (a), gsl_adq_rule_offsets (b),
                    (elements + 1) * sizeof (size_t))
                == 0;
}

double
covered_volume (const gsl_adq_workspace *w)
{
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  const double volume = rule_is_sound (r) ? weight_sum (r) : NAN;
  gsl_adq_rule_free (r);
  return volume;
}

/* How far a multilinear grid's vertices move, in boxes.  */
static constexpr double SWAY = 0.15;

typedef struct
{
  size_t dim, cuts, box;
  double lo, hi, sway;
} grid_place;

/* The vertex of a box that has a bit for each upper end.  */
static void
grid_vertex (const grid_place *g, size_t corner, double x[])
{
  size_t index[GSL_ADQ_MAX_DIM];
  double phase = 0;
  for (size_t k = 0, rest = g->box; k < g->dim; k++, rest /= g->cuts)
    {
      index[k] = rest % g->cuts + (corner >> k & 1);
      phase += (double)(index[k] * (2 * k + 3));
    }
  for (size_t k = 0; k < g->dim; k++)
    {
      const double sway = index[k] % g->cuts == 0
                              ? 0
                              : g->sway * sin (phase * (double)(k + 2));
      x[k] = g->lo
             + (g->hi - g->lo) * (((double)index[k] + sway) / (double)g->cuts);
    }
}

static void
simplex_vertices (const grid_place *g, const gsl_permutation *order,
                  double vertices[])
{
  for (size_t v = 0, corner = 0; v <= g->dim; v++)
    {
      grid_vertex (g, corner, vertices + v * g->dim);
      corner |= v < g->dim ? (size_t)1 << order->data[v] : 0;
    }
}

/* One simplex for each order in which the axes can be climbed.  */
static void
add_simplices (gsl_adq_domain *D, const grid_place *g, double vertices[])
{
  gsl_permutation *order = gsl_permutation_calloc (g->dim);
  do
    {
      simplex_vertices (g, order, vertices);
      gsl_adq_domain_add_simplex (D, vertices);
    }
  while (gsl_permutation_next (order) == GSL_SUCCESS);
  gsl_permutation_free (order);
}

gsl_adq_domain *
grid_of (grid_kind kind, size_t dim, size_t cuts, double lo, double hi)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (dim);
  grid_place g
      = { dim, cuts, 0, lo, hi, kind == GRID_OF_MULTILINEAR ? SWAY : 0 };
  const size_t corners = (size_t)1 << dim;
  double vertices[GSL_ADQ_MAX_MULTILINEAR_DIM << GSL_ADQ_MAX_MULTILINEAR_DIM];
  for (; (double)g.box < gsl_pow_uint ((double)cuts, (unsigned)dim); g.box++)
    if (kind == GRID_OF_SIMPLICES)
      add_simplices (D, &g, vertices);
    else if (kind == GRID_OF_BOXES)
      {
        grid_vertex (&g, 0, vertices);
        grid_vertex (&g, corners - 1, vertices + dim);
        gsl_adq_domain_add_box (D, vertices, vertices + dim);
      }
    else
      {
        for (size_t corner = 0; corner < corners; corner++)
          grid_vertex (&g, corner, vertices + corner * dim);
        gsl_adq_domain_add_multilinear (D, vertices);
      }
  return D;
}

size_t
grid_element (grid_kind kind, size_t dim, size_t cuts, size_t element,
              double vertices[])
{
  grid_place g
      = { dim, cuts, element, 0, 1, kind == GRID_OF_MULTILINEAR ? SWAY : 0 };
  if (kind != GRID_OF_SIMPLICES)
    {
      for (size_t corner = 0; corner < (size_t)1 << dim; corner++)
        grid_vertex (&g, corner, vertices + corner * dim);
      return (size_t)1 << dim;
    }
  size_t in_box = 1;
  for (size_t k = 2; k <= dim; k++)
    in_box *= k;
  g.box = element / in_box;
  gsl_permutation *order = gsl_permutation_calloc (dim);
  for (size_t i = 0; i < element % in_box; i++)
    gsl_permutation_next (order);
  simplex_vertices (&g, order, vertices);
  gsl_permutation_free (order);
  return dim + 1;
}
