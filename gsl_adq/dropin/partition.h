/* The panels that cover a stand-in's range.  They are kept apart from the
   caller's workspace, which nested calls may share.  */

#ifndef DROPIN_PARTITION_H
#define DROPIN_PARTITION_H

#include "gsl_adq/base/scope.h"
#include "panel.h"
#include "request.h"

/* Most integrals need no more, and then allocate nothing.  */
enum
{
  DROPIN_FIRST_PANELS = 20
};

/* It must not be moved.  Panels may move whenever one is added.  */
typedef struct
{
  dropin_request *request;
  const adq_scope *scope;
  size_t count, room;
  bool is_extrapolated; /* the first answer is more than their sum */
  dropin_panel *panel;  /* the first stays at the first limit */
  size_t *queue;        /* an index for each panel, free for use */
  dropin_panel first_panels[DROPIN_FIRST_PANELS];
  size_t first_queue[DROPIN_FIRST_PANELS];
} dropin_partition;

#define DROPIN_NO_MEMORY                                                      \
  ((adq_verdict){ GSL_ENOMEM, "out of memory for the intervals" })

/* Those that return bool give false if there is no memory.  */

/* Measures a panel between each two of the request's points.  */
bool dropin_partition_start (dropin_partition *p, dropin_request *request,
                             const adq_scope *scope);

/* Cuts panel I at T, and measures neither part.  It keeps the low one, and the
   high one comes last.  */
bool dropin_cut (dropin_partition *p, size_t i, double t);

/* Cuts it in the middle, and measures both.  */
bool dropin_halve (dropin_partition *p, size_t i);

const dropin_panel *dropin_last_panel (const dropin_partition *p);

/* Sums over the panels, and the highest one.  */
typedef struct
{
  double value, error, magnitude;
  size_t highest;
} dropin_totals;

static inline dropin_totals
dropin_add_up (const dropin_partition *p)
{
  dropin_totals totals = { 0, 0, 0, 0 };
  for (size_t i = 0; i < p->count; i++)
    {
      const dropin_panel *panel = &p->panel[i];
      totals.value += panel->value;
      totals.error += panel->error;
      totals.magnitude += panel->magnitude;
      if (panel->peak > p->panel[totals.highest].peak)
        totals.highest = i;
    }
  return totals;
}

#endif
