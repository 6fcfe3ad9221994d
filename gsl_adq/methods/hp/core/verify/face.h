/* The faces of cells, in the coordinates that neighbours share.  */

#ifndef HP_FACE_H
#define HP_FACE_H

#include "gsl_adq/methods/hp/core/mesh/cell.h"

/* One side of a cell, in the coordinates in which its neighbours are.  */
typedef struct
{
  uint32_t cell, next; /* faces are chained by their plane */
  adq_patch_id patch;
  adq_side own_side; /* in the cell's coordinates */
  adq_side side;
  bool is_piece; /* of a cell that a front has cut, whose coordinates these are
                  */
  double plane, depth;
  double jacobian; /* the most by which the samples there are multiplied */
  bool is_matched; /* with another cell's in the same coordinates */
  adq_span span[];
} hp_face;

/* Of the cell with that INDEX.  F has room for its spans.  */
void hp_describe_face (const hp_mesh *mesh, uint32_t index, size_t axis,
                       adq_side side, hp_face *f);

/* Of two faces across AXIS in one plane; 0 if they do not touch.  */
double hp_shared_area (const hp_mesh *mesh, const hp_face *a, const hp_face *b,
                       size_t axis);

#endif
