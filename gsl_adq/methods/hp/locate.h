/* Searches, at a few samples for each halving, for what makes a function hard.
 */

#ifndef HP_LOCATE_H
#define HP_LOCATE_H

#include "site.h"

typedef enum
{
  HP_NOT_FOUND, /* the search ran out of samples */
  HP_SMOOTH,    /* a feature of some width */
  HP_BREAK,     /* a jump, kink or singularity across the whole cell */
  HP_SLANTED,   /* such a break, but not square to the axis */
  HP_AT_END
} hp_finding;

typedef struct
{
  hp_finding finding;
  double x;
  double place, width; /* as fractions of the span */
  adq_side side;       /* for HP_AT_END */
} hp_feature;

/* A function on a line of the site's cell.  */
typedef struct
{
  hp_site *site;
  size_t function, axis;
  const double *through;
} hp_track;

/* Closes in from the part of the span between fractions FROM and TO.  Stops
   when what is left moves the function by less than NEGLIGIBLE.  */
hp_feature hp_locate_on_line (const hp_track *track, double from, double to,
                              double negligible);

/* The function's noise over a WINDOW that starts a fraction S from end SIDE,
   beyond what rounding explains; and its SIZE there.  Infinite if it is not
   finite there.  */
double hp_noise_near (const hp_track *track, adq_side side, double s,
                      double window, double *size);

/* The distance from end SIDE within which the formula breaks down, by
   cancelling or by not being finite; 0 if it does not.  Further out, its noise
   adds less than NEGLIGIBLE to its mean.  */
double hp_find_standoff (const hp_track *track, adq_side side,
                         double negligible);

/* Looks for a point at which function J is singular, or very sharp, in two or
   more of *AXES.  U is where to start and, with *AXES, the answer.  The search
   stops when the integral over what is left is below TARGET.  If the function
   is known to have one LONE feature, the centre of a smooth peak will do.  */
bool hp_locate_point (hp_site *site, size_t j, double target, bool lone,
                      double u[], hp_set *axes);

#endif
