/* Climbs a peak, and fits a normal density to it.  */

#ifndef CROSS_SUMMIT_H
#define CROSS_SUMMIT_H

#include "probe.h"

typedef enum
{
  CROSS_NO_SUMMIT,    /* a plateau, a cliff, or one that is known */
  CROSS_ROUGH_SUMMIT, /* only its widths along the axes are known */
  CROSS_NORMAL_SUMMIT
} cross_summit_kind;

/* Climbs from START, unless that leads to one of the COUNT KNOWN summits.  The
   highest sample joins the probe's records, and is FOUND's top in any case. */
cross_summit_kind cross_climb (cross_probe *p, const cross_record *start,
                               const cross_normal known[], size_t count,
                               cross_normal *found);

#endif
