/* Each function divides the pieces that the one before has left, in their own
   charts.  A surface comes first, since it spares the others a dimension; then
   planes, which are clipped exactly; then those that leave something out.  */

#include "arrange.h"

#include "clip.h"
#include "keep.h"
#include "solid.h"

/* Curved surfaces coincide within so many noises.  */
static constexpr double CURVED_CONTACT = 16;

/* Takes what one function keeps to the next.  */
typedef struct
{
  adq_sink sink;
  const adq_passage *passage;
  size_t function;
} relay;

adq_passage
adq_pass (adq_passage p, size_t i, adq_sign sign)
{
  const bool is_zero = sign == ADQ_ZERO || sign == ADQ_MIXED;
  p.undone &= ~adq_only (i);
  p.negative |= sign == ADQ_NEGATIVE ? adq_only (i) : 0;
  p.coincident |= is_zero ? adq_only (i) : 0;
  adq_note_sign (p.cut, &p.crossing[i], sign);
  return p;
}

static void
take_piece (adq_divider *, const adq_sink *sink, const adq_box *piece,
            adq_sign sign)
{
  const relay *r = (const relay *)sink;
  const adq_passage next = adq_pass (*r->passage, r->function, sign);
  adq_pass_piece (&next, piece, nullptr);
}

/* COUNT if only those that judge pieces are left.  */
static size_t
next_function (const adq_passage *p)
{
  size_t best = p->count;
  for (adq_set rest = p->undone; rest != 0; rest &= rest - 1)
    {
      const size_t i = adq_first (rest);
      if (adq_signs_kept (&p->crossing[i]) == ADQ_NEGATIVE
          && p->crossing[i].role == ADQ_WHOLE_SET)
        return i;
      if (best == p->count && p->crossing[i].role != ADQ_BRANCHED)
        best = i;
    }
  return best;
}

/* NOLINTBEGIN(misc-no-recursion): each call leaves fewer functions.  */
void
adq_pass_piece (const adq_passage *p, const adq_box *piece,
                const adq_survey *survey)
{
  const size_t i = next_function (p);
  adq_passage shorter = *p;
  if (i == p->count)
    adq_finish_piece (*p, piece);
  else if (adq_leave_open (&shorter))
    adq_pass_piece (&shorter, piece, nullptr);
  else if (adq_solid_may_keep (p))
    {
      adq_subject subject = p->crossing[i].subject;
      const relay next
          = { { take_piece, adq_signs_kept (&p->crossing[i]) }, p, i };
      /* Planes that are in contact coincide.  Curved surfaces that are so
       * close may yet cross, far from where they seem to touch.  */
      const bool are_flat = p->crossing[i].is_linear && p->surface < p->count
                            && p->crossing[p->surface].is_linear;
      subject.noise = adq_max (
          subject.noise, are_flat ? subject.contact
                                  : adq_min (subject.contact,
                                             CURVED_CONTACT * subject.noise));
      adq_divide (&p->cut->divider, subject, piece, p->part,
                  i == 0 ? survey : nullptr, &next.sink);
    }
}

/* NOLINTEND(misc-no-recursion) */

static void
take_surface (adq_passage p, const adq_box *box, const adq_survey *first)
{
  const adq_crossing *x = &p.crossing[p.surface];
  if (!adq_solid_may_keep (&p) || (x->is_linear && adq_clip_box (&p, box)))
    return;
  adq_subject subject = x->subject;
  const relay next = { { take_piece, ADQ_MIXED }, &p, p.surface };
  subject.source = adq_surface_source (&p);
  adq_divide (&p.cut->divider, subject, box, p.part,
              p.surface == 0 && !p.is_negated ? first : nullptr, &next.sink);
}

static void
take_volume (adq_passage p, const adq_box *box, const adq_survey *first)
{
  bool has_plane = false;
  for (adq_set rest = p.undone; rest != 0; rest &= rest - 1)
    has_plane |= p.crossing[adq_first (rest)].is_linear;
  if (!has_plane || !adq_clip_box (&p, box))
    adq_pass_piece (&p, box, first);
}

/* A branch that was not found leaves no mark on the surfaces of the others.
   It shows as both signs in a volume between them.  Curved volumes cost too
   much, but in the plane.  */
static void
try_volumes (adq_passage p, const adq_box *box)
{
  adq_cut *c = p.cut;
  const size_t patches = c->divider.patches->count,
               cubes = c->leaves->cubes.count;
  const double lost = c->divider.lost;
  p.is_trial = true;
  bool is_flat = true;
  for (size_t i = 0; i < p.count; i++)
    {
      p.undone
          &= p.crossing[i].role == ADQ_WHOLE_SET ? ~adq_only (i) : p.undone;
      is_flat &= p.crossing[i].role != ADQ_BRANCH || p.crossing[i].is_linear;
    }
  if (p.undone != 0 && (is_flat || adq_cut_chart (c)->element.dim <= 2))
    take_volume (p, box, nullptr);
  c->divider.patches->count = patches;
  c->leaves->cubes.count = cubes;
  c->divider.lost = lost;
}

void
adq_arrange (adq_passage p, const adq_box *box, const adq_survey *first)
{
  if (!p.cut->has_surface)
    {
      take_volume (p, box, first);
      return;
    }
  try_volumes (p, box);
  for (p.surface = 0; p.surface < p.count; p.surface++)
    {
      const adq_crossing *x = &p.crossing[p.surface];
      if (!x->is_surface || x->role == ADQ_BRANCHED)
        continue;
      p.is_negated = false;
      take_surface (p, box, first);
      /* A solid's boundary belongs to the solid's side.  */
      p.is_negated = true;
      if (x->part == GSL_ADQ_ACROSS)
        take_surface (p, box, first);
    }
}
