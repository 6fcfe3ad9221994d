/* The patches in which an axis ends on, or keeps to, a level set.  */

#ifndef ADQ_GRAPH_H
#define ADQ_GRAPH_H

#include "roots.h"

/* A graph's level set in its frame, as roots are sought on it, and exactly
   where a sample would fall.  */
typedef struct
{
  adq_field closed, sampled;
} adq_fields;

/* What a surface needs at the N points u[k * n + i] on it: the factor that
   turns the frame's volume into area, and normal[k * n + i].  */
typedef void adq_surface_measure (const void *context, const adq_patch *patch,
                                  size_t n, const double u[], double factor[],
                                  double normal[]);

typedef struct
{
  size_t n;
  double *x;        /* [k * n + i] */
  double *jacobian; /* multiplied by that of the map */
  double *normal;   /* [k * n + i], on a surface; may be NULL */
  /* They are to be sampled, so their weights and their side of each level set
     must be right.  One that has no room on its side gets a weight of zero. */
  bool are_samples;
} adq_mapped;

/* Maps the points in place.  MEASURE gets the fields' context.  */
void adq_graph_map (const adq_patch *patch, const adq_fields *fields,
                    adq_surface_measure *measure, const adq_mapped *points);

/* Takes U from the parent's coordinates to the nearest of the patch's.
   Returns whether it was within.  */
bool adq_graph_invert (const adq_patch *patch, const adq_field *field,
                       double u[]);

#endif
