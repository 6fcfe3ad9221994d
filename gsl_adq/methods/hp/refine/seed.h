/* An element's first cells: one, or pyramids round its known points.  */

#ifndef HP_SEED_H
#define HP_SEED_H

#include "cuts.h"
#include "gsl_adq/geometry/point_index.h"
#include "gsl_adq/methods/hp/mesh/cell.h"

typedef struct
{
  adq_point_index index;
  adq_list marks; /* known points in a cell's coordinates */
  adq_list stack; /* cells yet to be divided among their marks */
  adq_buffer cell;
} hp_seeder;

/* Appends the element's first cells to the new cells; none if it is empty.  If
   PLAIN, that is one cell, which only avoids the points.  Otherwise it is
   first divided by CUTS, unless that is NULL.  False if there is no memory. */
bool hp_seed (hp_seeder *seeder, hp_mesh *mesh, size_t element, bool plain,
              const hp_cuts cuts[]);

void hp_seeder_release (hp_seeder *seeder);

#endif
