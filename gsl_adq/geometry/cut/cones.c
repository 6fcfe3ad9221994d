/* A prism is its base times an interval.  Anything else is the cones from one
   vertex over the facets that lack it.  Only the incidence of vertices and
   facets is used, so no rounding can leave a gap.  */

#include "cones.h"

typedef struct
{
  const adq_polytope *polytope;
  adq_cube_sink *take;
  void *context;
} covering;

/* How the cubes of a face gain an axis.  */
typedef struct step
{
  const struct step *next;
  adq_set ends; /* the two of a prism; or 0 for a cone */
  uint8_t apex;
} step;

typedef struct
{
  size_t count;
  uint8_t vertex[ADQ_MOST_VERTICES];
  adq_set facets;                /* that bound it */
  uint8_t size[ADQ_MOST_FACETS]; /* its vertices on each */
} face;

static void
list_face (const adq_polytope *p, adq_set common, face *f)
{
  f->count = 0;
  f->facets = 0;
  memset (f->size, 0, sizeof f->size);
  for (size_t v = 0; v < p->vertices; v++)
    if ((p->vertex[v].facets & common) == common)
      {
        const adq_set own = p->vertex[v].facets & ~common;
        f->vertex[f->count++] = (uint8_t)v;
        f->facets |= own;
        for (adq_set rest = own; rest != 0; rest &= rest - 1)
          f->size[adq_first (rest)]++;
      }
}

/* A cone's apex is at the low end, where its Jacobian keeps its digits.  */
static bool
emit (const covering *c, const uint8_t base[], size_t count, const step *s)
{
  const adq_polytope *p = c->polytope;
  uint8_t corner[1 << ADQ_POLYTOPE_DIM];
  memcpy (corner, base, count);
  for (; s != nullptr; s = s->next, count *= 2)
    for (size_t i = 0; i < count; i++)
      {
        size_t other = s->ends == 0 ? s->apex : 0;
        while (s->ends != 0 && other < p->vertices
               && p->vertex[other].facets
                      != (p->vertex[corner[i]].facets ^ s->ends))
          other++;
        if (other == p->vertices)
          return false;
        corner[count + i] = corner[i];
        corner[i] = (uint8_t)other;
      }
  c->take (c->context, p, corner);
  return true;
}

/* As a fan of quadrilaterals, and at most one triangle.  */
static bool
cover_polygon (const covering *c, face *f, const step *next)
{
  const adq_vertex *vertex = c->polytope->vertex;
  uint8_t *v = f->vertex;
  bool fine = f->count >= 3;
  for (adq_set rest = f->facets; rest != 0; rest &= rest - 1)
    fine &= f->size[adq_first (rest)] == 2;
  for (size_t i = 1; fine && i < f->count; i++)
    {
      size_t j = i;
      while (j < f->count
             && !adq_share_edge (&vertex[v[i - 1]], &vertex[v[j]]))
        j++;
      if (j == f->count)
        return false;
      const uint8_t found = v[j];
      v[j] = v[i];
      v[i] = found;
    }
  for (size_t i = 1; fine && i + 1 < f->count; i += 2)
    fine = emit (c,
                 i + 2 < f->count
                     ? (const uint8_t[]){ v[0], v[i], v[i + 2], v[i + 1] }
                     : (const uint8_t[]){ v[0], v[0], v[i], v[i + 1] },
                 4, next);
  return fine;
}

/* Two facets that share its vertices between them, or 0.  */
static adq_set
prism_ends (const adq_polytope *p, const face *f)
{
  for (adq_set rest = f->facets; rest != 0; rest &= rest - 1)
    {
      const size_t base = adq_first (rest);
      if (2 * (size_t)f->size[base] != f->count)
        continue;
      adq_set top = f->facets;
      for (size_t i = 0; i < f->count; i++)
        {
          const adq_set own = p->vertex[f->vertex[i]].facets;
          top &= adq_has (own, base) ? ~own : own;
        }
      if (top != 0)
        return adq_only (base) | adq_only (adq_first (top));
    }
  return 0;
}

/* The vertex on the largest facets leaves the least to cover.  */
static uint8_t
best_apex (const adq_polytope *p, const face *f)
{
  size_t best = 0, most = 0;
  for (size_t i = 0; i < f->count; i++)
    {
      size_t sum = 0;
      for (adq_set rest = p->vertex[f->vertex[i]].facets & f->facets;
           rest != 0; rest &= rest - 1)
        sum += f->size[adq_first (rest)];
      best = sum > most ? i : best;
      most = adq_larger (sum, most);
    }
  /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): never empty.  */
  return f->vertex[best];
}

/* NOLINTBEGIN(misc-no-recursion): once for each axis.  */
static bool
cover (const covering *c, size_t dim, adq_set common, const step *next)
{
  const adq_polytope *p = c->polytope;
  face f;
  list_face (p, common, &f);
  if (dim < 2)
    return f.count == dim + 1 && emit (c, f.vertex, f.count, next);
  if (dim == 2)
    return cover_polygon (c, &f, next);
  const step own = { next, prism_ends (p, &f), best_apex (p, &f) };
  bool fine = true;
  for (adq_set bases = own.ends != 0 ? own.ends & (own.ends - 1)
                                     : f.facets & ~p->vertex[own.apex].facets;
       fine && bases != 0; bases &= bases - 1)
    fine = cover (c, dim - 1, common | adq_only (adq_first (bases)), &own);
  return fine;
}
/* NOLINTEND(misc-no-recursion) */

bool
adq_cover_with_cubes (const adq_polytope *polytope, size_t dim, adq_set common,
                      adq_cube_sink *take, void *context)
{
  return cover (&(covering){ polytope, take, context }, dim, common, nullptr);
}
