#include "solid.h"

#include "gsl_adq/base/exceptions.h"

enum
{
  /* The combinations of more level sets than this are not tried.  */
  MOST_OPEN = 10
};

static bool
is_in (const adq_cut *c)
{
  return c->domain->solid.f (c->below, c->domain->solid.params) != 0;
}

/* With the sets on the sides that they now have.  */
static bool
keeps (const adq_passage *p)
{
  adq_cut *c = p->cut;
  if (c->domain->solid_part != GSL_ADQ_ON)
    return is_in (c) == (c->domain->solid_part == GSL_ADQ_BELOW);
  unsigned char *own = &c->below[p->crossing[p->surface].set];
  *own = !p->is_negated;
  if (!is_in (c))
    return false;
  *own = p->is_negated;
  return !is_in (c);
}

typedef enum
{
  ANY_KEPT,
  ANY_DROPPED,
  BOTH_SIDES /* of the solid */
} question;

/* Tries every combination of the sides that are still unknown.  With too many,
   the answer is yes.  */
static bool
may_have (const adq_passage *p, question wanted)
{
  adq_cut *c = p->cut;
  const bool is_boundary = c->domain->solid_part == GSL_ADQ_ON;
  size_t open[ADQ_MOST_CROSSINGS], count = 0;
  for (size_t i = 0; i < p->count; i++)
    {
      const adq_crossing *x = &p->crossing[i];
      const bool is_open = adq_has (p->undone, i)
                           || (is_boundary && adq_has (p->coincident, i));
      if (x->part != GSL_ADQ_ACROSS)
        adq_note_sign (c, x, x->part == GSL_ADQ_ON ? ADQ_ZERO : ADQ_NEGATIVE);
      else if (is_open && x->role != ADQ_BRANCH
               && !(p->surface < p->count
                    && x->set == p->crossing[p->surface].set))
        open[count++] = x->set;
    }
  bool may = count > MOST_OPEN, seen[2] = { false, false };
  adq_restore_environment ();
  for (size_t sides = 0; !may && sides >> count == 0; sides++)
    {
      for (size_t i = 0; i < count; i++)
        c->below[open[i]] = sides >> i & 1;
      if (wanted == BOTH_SIDES)
        seen[is_in (c)] = true;
      may = wanted == BOTH_SIDES ? seen[0] && seen[1]
                                 : keeps (p) == (wanted == ANY_KEPT);
    }
  adq_hold_exceptions ();
  return may;
}

bool
adq_solid_may_keep (const adq_passage *p)
{
  const adq_cut *c = p->cut;
  return c->leaves == nullptr || p->is_trial
         || c->domain->solid_part == GSL_ADQ_ACROSS
         || may_have (p, c->domain->solid_part == GSL_ADQ_ON
                                 && p->surface == p->count
                             ? BOTH_SIDES
                             : ANY_KEPT);
}

bool
adq_leave_open (adq_passage *p)
{
  adq_cut *c = p->cut;
  adq_set curved = 0;
  if (c->leaves == nullptr || c->has_surface
      || !adq_may_leave_open (c->domain))
    return false;
  for (adq_set rest = p->undone; rest != 0; rest &= rest - 1)
    {
      const adq_crossing *x = &p->crossing[adq_first (rest)];
      if (x->part == GSL_ADQ_ACROSS && x->role == ADQ_WHOLE_SET
          && !x->is_linear
          && !adq_domain_level_set (c->domain, x->set)->is_nodal)
        curved |= adq_only (adq_first (rest));
    }
  size_t open = (size_t)__builtin_popcount (curved);
  for (size_t set = 0; curved != 0 && set < c->domain->level_sets.count; set++)
    open += c->below[set] == ADQ_OPEN_SIDE;
  if (curved == 0 || open > ADQ_MOST_OPEN_SIDES || may_have (p, ANY_DROPPED))
    return false;
  p->undone &= ~curved;
  for (; curved != 0; curved &= curved - 1)
    c->below[p->crossing[adq_first (curved)].set] = ADQ_OPEN_SIDE;
  return true;
}

/* The sets that meet here change sides one after another, and the first to
   leave the solid has the piece.  */
bool
adq_bounds_solid (const adq_passage *p, adq_set negative)
{
  adq_cut *c = p->cut;
  size_t first = SIZE_MAX;
  for (adq_set rest = p->coincident; rest != 0; rest &= rest - 1)
    c->below[p->crossing[adq_first (rest)].set]
        = adq_has (negative, adq_first (rest));
  adq_restore_environment ();
  bool inside = is_in (c);
  const bool starts_inside = inside;
  for (adq_set rest = p->coincident; starts_inside && rest != 0;
       rest &= rest - 1)
    {
      const size_t set = p->crossing[adq_first (rest)].set;
      c->below[set] = !c->below[set];
      inside = is_in (c);
      first = !inside && first == SIZE_MAX ? set : first;
    }
  adq_hold_exceptions ();
  return !inside && first == p->crossing[p->surface].set;
}
