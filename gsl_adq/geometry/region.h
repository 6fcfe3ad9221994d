/* An element whose limits on each axis depend on the earlier coordinates.

   On axis 0 it is its own reference.  Each other axis runs from 0 to 1, or
   from 0 to infinity, or over the whole line, as its limits do.  An axis at
   whose ends the later limits behave as square roots runs from 0 to 1 as an
   angle, which makes them smooth.  */

#ifndef ADQ_REGION_H
#define ADQ_REGION_H

#include "element.h"
#include "gsl_adq/base/halt.h"

/* Asks the limits about a region, and fills in its ROWS but for the last.  */
void adq_region_frame (const gsl_adq_limits *limits, size_t dim, double rows[],
                       adq_halt *halt);

/* As adq_element_map.  A reversed axis makes the Jacobian negative, and one of
   no length makes it zero.  */
void adq_region_map (const adq_element *region, size_t n, double x[],
                     double jacobian[], adq_halt *halt);

/* The reference coordinates of a point of the region that is near X.  */
void adq_region_invert (const adq_element *region, const double x[],
                        double u[], adq_halt *halt);

#endif
