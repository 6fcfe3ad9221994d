/* What a cell's Gauss samples alone show about one function.  */

#ifndef HP_ROUGHNESS_H
#define HP_ROUGHNESS_H

#include "grid.h"

/* The roughness of a line is the size of its top two coefficients.  */
typedef struct
{
  double mean;
  double independent; /* what is left of that if the signs are random */
  double cancelled;   /* and if they are as they seem */
  double roughest;    /* of any line */
  double leading;     /* the largest roughness times weight */
  size_t line;        /* the line that has it */
  /* A smooth function's roughness varies smoothly from line to line.  Where it
     ripples most, a fainter feature may lie under the bulk.  */
  double ripple;
  size_t suspect;
  /* Set from the test lines: the sum of the coefficients that the nodes of the
   * roughest line do not determine.  */
  double remainder;
} hp_roughness;

/* Reads the lines along AXIS.  Sets the coherence in ESTIMATE, and if FACES,
   raises the roughness of the faces that its lines lie beside.  */
hp_roughness hp_find_roughness (const hp_grid *grid, const double values[],
                                size_t axis, bool faces,
                                hp_estimate *estimate);

/* Sets the relief of every face in ESTIMATE.  */
void hp_find_relief (const hp_grid *grid, const double values[],
                     hp_estimate *estimate);

#endif
