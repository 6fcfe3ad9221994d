/* Closes in on the roughest place of a line.  Nine samples hold five fourth
   differences.  The five samples under the largest are kept, and four more go
   between them.  On a smooth function the difference then falls sixteenfold;
   on a break it falls more slowly, or not at all.  */

#ifndef ADQ_ZOOM_H
#define ADQ_ZOOM_H

#include <stddef.h>

enum
{
  ADQ_WINDOW = 5,
  ADQ_ZOOM_SAMPLES = 2 * ADQ_WINDOW - 1,
  /* More than the bits of a double, and of a window's width in its span.  */
  ADQ_MOST_LEVELS = 70
};

/* A fall by this over two levels, of a possible 256, is smooth.  */
static constexpr double ADQ_SMOOTH_ZOOM = 110;

typedef struct
{
  double at[ADQ_ZOOM_SAMPLES], g[ADQ_ZOOM_SAMPLES];
} adq_zoom;

/* That of five samples, however they are spaced.  */
double adq_fourth_difference (const double at[], const double g[]);

/* Moves the roughest window to the even places, and returns its difference. */
double adq_keep_roughest (adq_zoom *z);

/* Sets the odd places; false if the doubles run out.  */
bool adq_halve_steps (adq_zoom *z);

/* Of the even places, the one that stands out from those beside it.  */
double adq_sharpest (const adq_zoom *z);

#endif
