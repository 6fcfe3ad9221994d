#include "noise.h"

#include <math.h>
#include <stddef.h>

enum
{
  /* A divided difference of so many samples vanishes on that polynomial.  */
  STENCIL = 6
};

/* Sevenths, each moved by a multiple of the golden ratio.  */
const double adq_noise_places[ADQ_NOISE_SAMPLES]
    = { 0, 0.15972, 0.24801, 0.47915, 0.56745, 0.65574, 0.88689, 1 };

double
adq_noise_in (const double y[])
{
  const double *x = adq_noise_places;
  double noise = 0;
  for (size_t first = 0; first + STENCIL <= ADQ_NOISE_SAMPLES; first++)
    {
      double difference = 0, gain = 0;
      for (size_t i = first; i < first + STENCIL; i++)
        {
          double product = 1;
          for (size_t k = first; k < first + STENCIL; k++)
            product *= k == i ? 1 : x[i] - x[k];
          difference += (y[i] - y[first]) / product;
          gain += 1 / (product * product);
        }
      noise = hypot (noise, difference / sqrt (gain));
    }
  return noise / sqrt (ADQ_NOISE_SAMPLES - STENCIL + 1);
}
