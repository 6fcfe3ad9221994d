/* The error of a tensor grid, from a few of its lines.

   The grid shows how rough every line is.  On the roughest line of each axis,
   and on one far from it, further samples give the true error (line.h), and so
   the ratio of error to roughness.  */

#ifndef HP_TEST_LINES_H
#define HP_TEST_LINES_H

#include "samples.h"

/* The most that are taken along an axis on which the grid has LINES.  */
size_t hp_most_test_lines (size_t lines, size_t nf);

/* Adds their points to the extra ones.  False if no function needs any.  */
bool hp_add_test_lines (hp_samples *p);

/* Adds function J's error on each axis.  False if it has a fault.  */
bool hp_read_test_lines (hp_samples *p, size_t j);

#endif
