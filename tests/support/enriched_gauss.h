/* An element's moments by products of one rule, with Duffy pyramids at its
   nuclei.  */

#ifndef ENRICHED_GAUSS_H
#define ENRICHED_GAUSS_H

#include "enriched.h"
#include <stddef.h>

enum
{
  MOST_LINE_NODES = 160
};

typedef struct
{
  size_t n;
  double node[MOST_LINE_NODES], weight[MOST_LINE_NODES];
} line_rule;

/* Gauss's rule of ORDER points on each of PANELS equal parts of [0, 1].  */
void line_rule_fill (line_rule *line, size_t order, size_t panels);

/* Stores the moments of ELEMENT, and returns the number of samples.  A
   pyramid is cut into LAYERS from its apex to its base, each with LINE.  */
size_t enriched_gauss (const enriched *p, size_t element,
                       const line_rule *line, size_t layers, double moments[]);

#endif
