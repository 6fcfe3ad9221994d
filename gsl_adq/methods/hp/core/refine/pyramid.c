#include "pyramid.h"

#include "gsl_adq/methods/hp/core/mesh/evaluator.h"
#include <float.h>

/* A pyramid lower than this fraction of the cell is left to its
   neighbours.  */
static constexpr double FLAT = 0x1p-44;

/* With Telles's bend, the distance to the apex vanishes at s = 1.5 i.  That
   bounds the rate of convergence; the factor fits orders to it.  */
static constexpr double BENT_POLE = 1.5;
static constexpr double ANGULAR_FACTOR = 0.9;

/* Axes whose lengths differ by more than this are in different units.  */
static constexpr double MOST_ASPECT = 1e4;

/* An apex this many widths away needs no bend.  */
static constexpr double STRAIGHT = 16;

/* A first guess at the radial order, from the digits asked for.  */
static constexpr double RADIAL_BASE = 2.5;
static constexpr double RADIAL_PER_DIGIT = 0.4;

enum
{
  LOWEST_RADIAL = 5,
  HIGHEST_GUESS = 20
};

static size_t
angular_order (const hp_mesh *mesh, double guess)
{
  const size_t degree = mesh->job->settings.degree;
  const size_t lowest = mesh->dim > 4 ? HP_LOWEST_ORDER : HP_LOWEST_ORDER + 1;
  const size_t highest
      = mesh->dim > 3 ? hp_first_order (mesh->job) : HIGHEST_GUESS;
  return adq_smaller (
      highest,
      adq_larger (lowest,
                  (size_t)adq_min (guess, HIGHEST_GUESS)
                      + adq_larger (degree / 2, adq_smaller (degree, 2))));
}

static adq_span
angular_span (const hp_mesh *mesh, const adq_patch *patch, size_t k, double lo,
              double hi)
{
  const adq_patch_axis *axis = &patch->axis[k];
  const double from
      = adq_unbend ((lo - axis->foot) / axis->reach, patch->bend),
      to = adq_unbend ((hi - axis->foot) / axis->reach, patch->bend);
  /* The half sum of the distances to the foci gives Bernstein's ellipse.  */
  const double major = (sqrt (from * from + BENT_POLE * BENT_POLE)
                        + sqrt (to * to + BENT_POLE * BENT_POLE))
                       / (to - from);
  const double rate = 2 * log10 (major + sqrt (major * major - 1));
  return adq_even_span (
      from, to,
      angular_order (mesh, 1 + ANGULAR_FACTOR * hp_digits (mesh->job) / rate));
}

/* On this axis the Jacobian has degree dim - 1, and the polynomials dim times
 * theirs, which counts past the second.  */
static adq_span
radial_span (const hp_mesh *mesh)
{
  const size_t degree = mesh->job->settings.degree;
  const size_t guess
      = (size_t)(RADIAL_BASE + RADIAL_PER_DIGIT * hp_digits (mesh->job))
        + (mesh->dim - 2) / 2;
  return adq_even_span (
      0, 1,
      adq_smaller (
          HIGHEST_GUESS,
          adq_larger (guess, LOWEST_RADIAL)
              + (degree <= 2 ? degree : (mesh->dim + 1) * degree / 2)));
}

/* Appends a copy of CELL in a new patch, whose radial axis is RADIAL.  */
static hp_cell *
add_pyramid (hp_mesh *mesh, const hp_cell *cell, const double apex[],
             adq_set axes, size_t radial, adq_patch **patch)
{
  adq_list *patches = &mesh->job->leaves.patches;
  *patch = patches->count < HP_NONE ? adq_list_grow (patches, 1) : nullptr;
  hp_cell *pyramid
      = *patch == nullptr ? nullptr : adq_list_grow (&mesh->new_cells, 1);
  if (pyramid == nullptr)
    return nullptr;
  **patch = (adq_patch){
    cell->patch, ADQ_OVER_BOX_FACE, (unsigned)radial, axes, { ADQ_TELLES_BEND }
  };
  memcpy (pyramid, cell, mesh->new_cells.stride);
  pyramid->patch = (adq_patch_id)patches->count;
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_set ends = adq_has (axes, k)
                               ? adq_only (adq_end (k, ADQ_LOW))
                                     | adq_only (adq_end (k, ADQ_HIGH))
                               : 0;
      (*patch)->axis[k] = (adq_patch_axis){ .apex = apex[k], .reach = 1 };
      pyramid->ends.apexes &= ~ends;
      pyramid->ends.unsafe &= ~ends;
      pyramid->ends.faulty &= ~ends;
    }
  pyramid->ends.apexes |= adq_only (adq_end (radial, ADQ_LOW));
  pyramid->span[radial] = radial_span (mesh);
  return pyramid;
}

typedef struct
{
  size_t dim, space;
  double length[GSL_ADQ_MAX_DIM];
  adq_matrix directions;
} frame;

static double
cosine (const frame *f, size_t a, size_t b)
{
  double sum = 0;
  for (size_t k = 0; k < f->space; k++)
    sum += f->directions.column[a][k] * f->directions.column[b][k];
  return sum;
}

/* Finds the point of the base that is physically nearest the apex, and how far
   that is in each axis's units.  */
static void
drop_perpendicular (const frame *f, const adq_span span[], adq_patch *patch)
{
  const size_t radial = patch->face;
  adq_patch_axis *axis = patch->axis;
  const double height
      = (axis[radial].foot - axis[radial].apex) * f->length[radial];
  double step[GSL_ADQ_MAX_DIM], offset[GSL_ADQ_MAX_DIM] = { 0 };
  adq_matrix gram;
  for (size_t a = 0; a < f->dim; a++)
    {
      const bool angular = a != radial && adq_has (patch->axes, a);
      for (size_t b = 0; b < f->dim; b++)
        gram.column[b][a] = angular ? cosine (f, a, b) : a == b;
      step[a] = a == radial ? height : 0;
    }
  const bool solved = adq_solve (&gram, f->dim, step) != 0;
  for (size_t a = 0; a < f->dim; a++)
    if (adq_has (patch->axes, a))
      {
        if (a != radial)
          axis[a].foot = adq_clamp (
              axis[a].apex + (solved ? step[a] / f->length[a] : 0), span[a].lo,
              span[a].hi);
        for (size_t k = 0; k < f->space; k++)
          offset[k] += (axis[a].foot - axis[a].apex) * f->length[a]
                       * f->directions.column[a][k];
      }
  const double distance = adq_norm (offset, f->space);
  const double steepest = fabs (axis[radial].foot - axis[radial].apex)
                          / (span[radial].hi - span[radial].lo) / MOST_ASPECT;
  for (size_t a = 0; a < f->dim; a++)
    {
      const double width = span[a].hi - span[a].lo;
      axis[a].reach = adq_clamp (distance / f->length[a], steepest * width,
                                 STRAIGHT * width);
    }
}

bool
hp_add_pyramids (hp_mesh *mesh, const hp_cell *cell, const double apex[],
                 adq_set axes)
{
  frame f = { .dim = mesh->dim, .space = mesh->job->domain->dim };
  adq_chart chart;
  double tip[GSL_ADQ_MAX_DIM] = { 0 };
  hp_chart_of (mesh, cell, &chart);
  hp_edges (&chart, cell->span, apex, f.length, &f.directions);
  for (size_t k = 0; k < mesh->dim; k++)
    {
      const adq_span *span = &cell->span[k];
      const double flat = FLAT * (span->hi - span->lo) + chart.element.margin;
      tip[k] = apex[k] - span->lo <= flat   ? span->lo
               : span->hi - apex[k] <= flat ? span->hi
                                            : apex[k];
    }
  for (size_t end = 0; end < 2 * mesh->dim; end++)
    {
      const size_t radial = end / 2;
      const double face = adq_span_end (&cell->span[radial],
                                        end % 2 == 0 ? ADQ_LOW : ADQ_HIGH);
      if (!adq_has (axes, radial) || face == tip[radial])
        continue;
      adq_patch *patch;
      hp_cell *pyramid = add_pyramid (mesh, cell, tip, axes, radial, &patch);
      if (pyramid == nullptr)
        return false;
      patch->axis[radial].foot = face;
      drop_perpendicular (&f, cell->span, patch);
      for (size_t k = 0; k < mesh->dim; k++)
        if (k != radial && adq_has (axes, k))
          pyramid->span[k] = angular_span (mesh, patch, k, cell->span[k].lo,
                                           cell->span[k].hi);
    }
  return true;
}

/* The base of a triangle's pyramid is an edge, which can be bent too.  */
static void
bend_edge (const adq_element *triangle, const double apex[], adq_patch *patch)
{
  const size_t first = patch->face == 0 ? 1 : 0,
               second = patch->face == 2 ? 1 : 2;
  const double *from = triangle->rows + 2 * first,
               *to = triangle->rows + 2 * second;
  double edge[2], offset[2];
  for (size_t k = 0; k < 2; k++)
    {
      edge[k] = to[k] - from[k];
      offset[k] = (triangle->rows[k] - from[k])
                  + triangle->edges.column[0][k] * apex[0]
                  + triangle->edges.column[1][k] * apex[1];
    }
  const double length = adq_norm (edge, 2);
  const double foot = adq_clamp (
      (offset[0] * (edge[0] / length) + offset[1] * (edge[1] / length))
          / length,
      0, 1);
  patch->axis[1].foot = foot;
  patch->axis[1].reach = adq_max (
      FLAT,
      hypot (offset[0] - foot * edge[0], offset[1] - foot * edge[1]) / length);
  patch->bend = ADQ_TELLES_BEND;
}

bool
hp_add_simplex_pyramids (hp_mesh *mesh, const hp_cell *cell,
                         const double apex[])
{
  const size_t dim = mesh->dim;
  adq_element element;
  double share[GSL_ADQ_MAX_DIM + 1] = { 1 }, total = 0;
  adq_domain_element (mesh->job->domain, mesh->first + cell->element,
                      &element);
  for (size_t k = 0; k < dim; k++)
    share[0] -= share[k + 1] = apex[k];
  for (size_t v = 0; v <= dim; v++)
    total += share[v] = share[v] > FLAT + element.margin ? share[v] : 0;
  for (size_t v = 0; v <= dim; v++)
    share[v] /= total;
  for (size_t face = 0; face <= dim; face++)
    {
      if (share[face] == 0)
        continue;
      adq_patch *patch;
      hp_cell *pyramid
          = add_pyramid (mesh, cell, share + 1, adq_only (dim) - 1, 0, &patch);
      if (pyramid == nullptr)
        return false;
      patch->kind = ADQ_OVER_SIMPLEX_FACE;
      patch->face = (unsigned)face;
      patch->bend = 0;
      if (dim != 2)
        continue;
      bend_edge (&element, share + 1, patch);
      pyramid->span[1] = angular_span (mesh, patch, 1, 0, 1);
    }
  return true;
}
