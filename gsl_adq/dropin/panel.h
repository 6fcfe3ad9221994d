/* An interval, and what one Gauss-Kronrod rule shows on it.  */

#ifndef DROPIN_PANEL_H
#define DROPIN_PANEL_H

#include "gsl_adq/geometry/span.h"
#include "integrand.h"
#include "kronrod.h"

#define DROPIN_NONE SIZE_MAX

/* ADQ_LOW is the end towards the first limit, which may be the larger.  */
typedef struct
{
  double at;
  double value;     /* of the interpolant */
  double outermost; /* the sample next to it */
  double hidden;    /* the error that lies between them */
  bool is_given;    /* a limit, or a point of qagp */
  bool is_probed;
} dropin_end;

typedef struct
{
  const dropin_rule *rule;
  dropin_end end[2];
  double value, error;         /* QUADPACK's */
  double magnitude, variation; /* the integrals of |f| and |f - mean| */
  /* The top of the spectrum as an integral, and its ratio to the band below;
     both 0 if that is only rounding.  */
  double roughness, decay;
  double peak, peak_at; /* the largest magnitude sampled; infinite for NaN */
  /* Roughness found by a search may be the foot of a peak this much higher. */
  double multiplier;
  bool is_extrapolated; /* its error is accounted for, and it is not to be cut
                         */
  size_t level;         /* the halvings that made it */
  size_t slot;          /* its place in GSL's list */
  size_t rank;          /* breaks a tie between errors */
  size_t next;          /* its neighbour on the high side */
} dropin_panel;

/* Sets the figures of a panel whose rule and ends are set.  */
void dropin_measure (dropin_integrand *f, dropin_panel *panel);

static inline double
dropin_width (const dropin_panel *panel)
{
  return fabs (panel->end[ADQ_HIGH].at - panel->end[ADQ_LOW].at);
}

/* The distance from either end to the nearest node.  */
static inline double
dropin_gap (const dropin_panel *panel)
{
  const dropin_rule *rule = panel->rule;
  return dropin_width (panel) * (1 - rule->pair[rule->outermost].x) / 2;
}

/* The point at DISTANCE inside an end.  */
static inline double
dropin_inside (const dropin_panel *panel, adq_side side, double distance)
{
  const double at = panel->end[side].at;
  return at + copysign (distance, panel->end[!side].at - at);
}

/* Whether the samples show no more than that something is there.  */
bool dropin_is_unresolved (const dropin_panel *panel);

/* Whether the spectrum falls as an analytic function's does.  */
bool dropin_is_smooth (const dropin_panel *panel);

/* Whether the doubles are too coarse for its halves.  */
bool dropin_is_too_thin (const dropin_panel *panel);

#endif
