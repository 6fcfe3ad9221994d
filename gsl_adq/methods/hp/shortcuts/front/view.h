/* A cell, or the box round it, as the finder of fronts sees it.  */

#ifndef HP_VIEW_H
#define HP_VIEW_H

#include "gsl_adq/methods/hp/core/refine/shortcut.h"
#include "surface.h"
#include "volume.h"

typedef struct
{
  hp_volume volume; /* whose context is the view */
  hp_division *division;
  double sample_work;
  adq_chart chart;
  double lo[ADQ_FRONT_DIM], width[ADQ_FRONT_DIM];
  bool is_mixture;
} hp_view;

/* The plan's leading function, on its cell.  */
void hp_view_cell (hp_view *view, hp_division *d);

/* A sum of all the active functions, on a box in the
   element's reference coordinates.  */
void hp_view_box (hp_view *view, hp_division *d, const double lo[],
                  const double width[]);

/* Takes N points of the unit cube, w[k * n + i], to the view's chart.  */
void hp_view_to_chart (const hp_view *view, size_t n, const double w[],
                       double u[]);

/* Room for a trace, with no spots yet; NULL if there is no memory.  */
hp_spots *hp_view_spots (const hp_view *view);

#endif
