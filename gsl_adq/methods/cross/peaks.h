/* Where a function's bulk lies, if random points seldom do.  */

#ifndef CROSS_PEAKS_H
#define CROSS_PEAKS_H

#include "axis.h"
#include "logit.h"

typedef struct
{
  cross_bump bump;     /* for drawing points */
  cross_point typical; /* for lines and pivots to pass through */
} cross_peak;

typedef struct
{
  size_t count;
  cross_peak peak[CROSS_MOST_PEAKS];
  /* Those that were climbed, and how many of them a normal density fits.  */
  size_t summits, normals;
  cross_normal summit[CROSS_MOST_PEAKS];
  size_t screened;  /* records that have been considered for a climb */
  size_t fruitless; /* climbs, since the last that found a peak */
} cross_peaks;

void cross_forget_peaks (cross_peaks *peaks);

/* Adds what lies round each known point, if that is narrow and holds more than
   NEGLIGIBLE.  False if there are too many.  */
bool cross_add_known_peaks (cross_probe *p, double negligible,
                            cross_peaks *peaks);

/* Adds a peak of unit scale AT a point, whose shape is yet to be learnt.  */
void cross_add_plain_peak (const cross_probe *p, const cross_point *at,
                           cross_peaks *peaks);

/* Whether a sample is higher than any summit's tail would make it.  */
bool cross_is_unexplained (const cross_peaks *peaks, size_t dim,
                           const cross_record *record);

/* Climbs from a sample if it is so.  Returns whether that adds a peak, which
   must hold more than NEGLIGIBLE.  */
bool cross_climb_from (cross_probe *p, cross_record start, double negligible,
                       cross_peaks *peaks);

/* Climbs from the new records that are so, however faint, until that has often
   been fruitless.  Under a finite CEILING it takes only lower ones, and none
   beside a face, where many functions vanish.  */
void cross_climb_traces (cross_probe *p, double ceiling, double negligible,
                         cross_peaks *peaks);

/* Whether it is too narrow on axis K for a panel's nodes to show.  */
bool cross_is_narrow (const cross_peak *peak, size_t k);

#endif
