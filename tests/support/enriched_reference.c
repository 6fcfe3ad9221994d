/* Reference moments, by high Gauss orders on more and more panels.  */

#include "enriched.h"
#include "enriched_gauss.h"
#include "enriched_mesh.h"
#include "enriched_sums.h"
#include "tests/support/support.h"
#include "zeroed.h"
#include <math.h>
#include <stddef.h>
#include <string.h>

/* The second reference has one point more on each panel.  */
static const struct
{
  size_t order, panels;
} LEVELS[] = { { 17, 1 }, { 22, 1 }, { 29, 1 }, { 19, 2 },
               { 26, 2 }, { 23, 3 }, { 23, 4 }, { 31, 4 } };

enum
{
  MOST_LAYERS = 128
};

/* The last two rules agree to this share of the tolerance.  The worst of
   hundreds of moments is not small by chance, and the finer rule is kept.  */
static constexpr double SHARE = 0.02;

typedef struct
{
  const enriched *p;
  size_t element, size, samples;
  double *moments;
} estimate;

/* Takes the moments by another rule, and returns how far they move.  */
static double
replace (estimate *e, const line_rule *line, size_t layers)
{
  const size_t count = element_moments (e->p);
  double next[MOST_MOMENTS];
  e->size = enriched_gauss (e->p, e->element, line, layers, next);
  e->samples += e->size;
  const double change = largest_difference (e->moments, next, count);
  memcpy (e->moments, next, count * sizeof *next);
  return change;
}

/* Near a nucleus a table's ripple is large, and in step on all the rays of a
   pyramid, so those need far more points than the angles do.  Returns the
   fewest layers, a power of 2, that doubling does not move past TARGET.  */
static size_t
choose_layers (estimate *e, const line_rule *line, double target)
{
  size_t layers = 1;
  if (e->p->element[e->element].nuclei > 0)
    while (layers < MOST_LAYERS && !(replace (e, line, 2 * layers) <= target))
      layers *= 2;
  return layers;
}

static void
refine (const enriched *p, size_t element, double target,
        const line_rule lines[], enriched_moments *m)
{
  estimate e
      = { p, element, 0, 0, &m->moments[element * element_moments (p)] };
  replace (&e, &lines[0], 1);
  const size_t layers = choose_layers (&e, &lines[0], target);
  double change = INFINITY;
  for (size_t i = 1; i < COUNT (LEVELS) && !(change <= target); i++)
    change = replace (&e, &lines[i], layers);
  m->samples += e.samples;
  m->rule_size += e.size;
  m->change = worse (m->change, change);
}

enriched_moments
enriched_reference (const enriched *p, double epsabs, reference_kind kind)
{
  enriched_moments m = { .moments = zeroed (p->elements * element_moments (p),
                                            sizeof (double)) };
  line_rule lines[COUNT (LEVELS)];
  for (size_t i = 0; i < COUNT (LEVELS); i++)
    line_rule_fill (&lines[i], LEVELS[i].order + (kind == REFERENCE_SECOND),
                    LEVELS[i].panels);
  for (size_t element = 0; element < p->elements; element++)
    refine (p, element, SHARE * epsabs, lines, &m);
  m.converged = m.change <= SHARE * epsabs;
  return m;
}
