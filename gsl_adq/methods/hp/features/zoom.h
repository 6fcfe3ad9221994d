/* Closes in on the roughest place of a line.  Nine samples hold five fourth
   differences.  The five samples under the largest are kept, and four more go
   between them.  On a smooth function the difference then falls sixteenfold;
   on a break it falls more slowly, or not at all.  */

#ifndef HP_ZOOM_H
#define HP_ZOOM_H

#include <stdbool.h>
#include <stddef.h>

enum
{
  HP_WINDOW = 5,
  HP_ZOOM_SAMPLES = 2 * HP_WINDOW - 1,
  /* More than the bits of a double, and of a window's width in its span.  */
  HP_MOST_LEVELS = 70
};

/* A fall by this over two levels, of a possible 256, is smooth.  */
static const double HP_SMOOTH_ZOOM = 110;

typedef struct
{
  double at[HP_ZOOM_SAMPLES], g[HP_ZOOM_SAMPLES];
} hp_zoom;

/* That of five samples, however they are spaced.  */
double hp_fourth_difference (const double at[], const double g[]);

/* Moves the roughest window to the even places, and returns its difference. */
double hp_keep_roughest (hp_zoom *z);

/* Sets the odd places; false if the doubles run out.  */
bool hp_halve_steps (hp_zoom *z);

/* Of the even places, the one that stands out from those beside it.  */
double hp_sharpest (const hp_zoom *z);

#endif
