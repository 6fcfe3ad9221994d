/* The noise in a function's values, from a few that lie close together.  */

#ifndef ADQ_NOISE_H
#define ADQ_NOISE_H

enum
{
  ADQ_NOISE_SAMPLES = 8
};

/* Where to sample, in [0, 1].  Even steps could keep time with the rounding of
   a float, or with a table's knots.  */
extern const double adq_noise_places[ADQ_NOISE_SAMPLES];

/* The root mean square of what a polynomial of degree 4 leaves of the samples
   Y.  It is not finite if they are not.  */
double adq_noise_in (const double y[]);

#endif
