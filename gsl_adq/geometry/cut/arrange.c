/* Each function divides the pieces that the one before has left, in their own
   charts.  A surface comes first, since it spares the others a dimension; then
   planes, which are clipped exactly; then those that leave something out.  */

#include "arrange.h"

#include "clip.h"
#include "keep.h"
#include "solid.h"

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
      /* Surfaces that are in contact coincide.  */
      subject.noise = adq_max (subject.noise, subject.contact);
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

void
adq_arrange (adq_passage p, const adq_box *box, const adq_survey *first)
{
  bool has_plane = false;
  if (!p.cut->has_surface)
    {
      for (size_t i = 0; i < p.count; i++)
        has_plane |= p.crossing[i].is_linear;
      if (!has_plane || !adq_clip_box (&p, box))
        adq_pass_piece (&p, box, first);
      return;
    }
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
