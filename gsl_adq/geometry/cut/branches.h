/* A level set that is built with min, max and abs is one of several smooth
   branches at each point.  Its zeros lie among theirs.  */

#ifndef ADQ_BRANCHES_H
#define ADQ_BRANCHES_H

#include "samples.h"

enum
{
  ADQ_MOST_BRANCHES = 16,
  ADQ_SAMPLES_FOR_BRANCHES = 48
};

typedef enum
{
  ADQ_BRANCHES_FOUND,
  ADQ_BRANCHES_CROWDED, /* a smaller box may do */
  ADQ_BRANCHES_UNKNOWN, /* one is not of a kind that is fitted */
  ADQ_BRANCHES_FAILED   /* for lack of memory */
} adq_branching;

typedef struct
{
  size_t count;
  size_t source[ADQ_MOST_BRANCHES];
  bool are_planes; /* which account for every sample */
} adq_branches;

/* Appends a model of each branch that the samples show.  They have been
   started with ADQ_SAMPLES_FOR_BRANCHES scattered points.  One that explains
   them all is no branch, but a model of the whole set.  Values within CONTACT
   of zero need no branch.  */
adq_branching adq_find_branches (adq_samples *s, double contact,
                                 adq_list *models, adq_branches *found);

#endif
