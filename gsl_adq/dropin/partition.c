#include "partition.h"

#include <string.h>

/* A suspect's halves are sampled twice as densely.  On the foot of a Gaussian
   that takes the fourth root of the factor still to be climbed.  */
static double
lesser_multiplier (double multiplier)
{
  return multiplier == 1 ? 1 : sqrt (sqrt (multiplier));
}

static bool
make_room (dropin_partition *p, size_t count)
{
  if (count <= p->room)
    return true;
  const size_t room = adq_larger (count, 4 * p->room);
  dropin_panel *panel = adq_scope_take (
      p->scope, adq_count_times (room, sizeof *panel + sizeof *p->queue),
      nullptr);
  if (panel == nullptr)
    return false;
  p->queue = memcpy (panel + room, p->queue, p->count * sizeof *p->queue);
  p->panel = memcpy (panel, p->panel, p->count * sizeof *panel);
  p->room = room;
  return true;
}

bool
dropin_partition_start (dropin_partition *p, dropin_request *request,
                        const adq_scope *scope)
{
  p->request = request;
  p->scope = scope;
  p->count = 0;
  p->is_extrapolated = false;
  p->room = DROPIN_FIRST_PANELS;
  p->panel = p->first_panels;
  p->queue = p->first_queue;
  if (!make_room (p, request->count - 1))
    return false;
  for (size_t i = 1; i < request->count; i++)
    {
      if (request->points[i] == request->points[i - 1])
        continue;
      dropin_panel *panel = &p->panel[p->count++];
      panel->rule = request->rule;
      for (adq_side side = ADQ_LOW; side <= ADQ_HIGH; side++)
        {
          panel->end[side].at = request->points[i - 1 + side];
          panel->end[side].is_given = true;
        }
      panel->multiplier = 1;
      panel->is_extrapolated = false;
      panel->level = 0;
      panel->slot = p->count - 1;
      panel->next = p->count;
      dropin_measure (&request->f, panel);
    }
  p->panel[p->count - 1].next = DROPIN_NONE;
  return true;
}

bool
dropin_cut (dropin_partition *p, size_t i, double t)
{
  if (!make_room (p, p->count + 1))
    return false;
  dropin_panel *low = &p->panel[i], *high = &p->panel[p->count];
  low->level++;
  low->is_extrapolated = false;
  *high = *low;
  low->end[ADQ_HIGH] = high->end[ADQ_LOW] = (dropin_end){ .at = t };
  low->next = high->slot = p->count++;
  return true;
}

bool
dropin_halve (dropin_partition *p, size_t i)
{
  dropin_panel *whole = &p->panel[i];
  whole->multiplier = lesser_multiplier (whole->multiplier);
  if (!dropin_cut (p, i,
                   (whole->end[ADQ_LOW].at + whole->end[ADQ_HIGH].at) / 2))
    return false;
  dropin_measure (&p->request->f, &p->panel[i]);
  dropin_measure (&p->request->f, &p->panel[p->count - 1]);
  return true;
}

const dropin_panel *
dropin_last_panel (const dropin_partition *p)
{
  const dropin_panel *last = &p->panel[p->count - 1];
  while (last->next != DROPIN_NONE)
    last = &p->panel[last->next];
  return last;
}
