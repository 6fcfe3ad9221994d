/* An element's first cells: one, or one for each piece that level sets leave;
   and pyramids round its known points.  */

#ifndef HP_SEED_H
#define HP_SEED_H

#include "gsl_adq/geometry/cut/cutter.h"
#include "gsl_adq/geometry/point_index.h"
#include "gsl_adq/methods/hp/core/mesh/cell.h"

typedef struct
{
  adq_point_index index;
  adq_list marks; /* known points in a cell's coordinates */
  adq_list stack; /* cells yet to be divided among their marks */
  adq_buffer cell;
  adq_cutter cutter;
  size_t piece_cost; /* the most points that a first cell takes */
} hp_seeder;

/* Appends the element's first cells to the new cells; none if it is empty.  If
   PLAIN, they only avoid the points.    False if there is no memory. */
bool hp_seed (hp_seeder *seeder, hp_mesh *mesh, size_t element, bool plain);

void hp_seeder_release (hp_seeder *seeder);

#endif
