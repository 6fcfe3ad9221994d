/* The gradient of a level set's function, from its values in one element.  */

#ifndef ADQ_NORMALS_H
#define ADQ_NORMALS_H

#include "element.h"
#include "level_set.h"
#include "roots.h"

typedef struct
{
  const adq_level_set *set;
  const adq_element *element;
  size_t index; /* of the element */
  adq_halt *halt;
} adq_surface;

/* The gradient at N points, up to ADQ_COLUMNS, in reference coordinates.  Both
   are laid out as [k * n + i].  NOISE is that of the function's values.  */
void adq_find_gradients (const adq_surface *surface, size_t n,
                         const double reference[], double noise,
                         double gradient[]);

#endif
