/* What the parts of the cutter share.  */

#ifndef ADQ_CUT_H
#define ADQ_CUT_H

#include "cutter.h"
#include "divide.h"
#include "gsl_adq/geometry/axes.h"
#include "gsl_adq/geometry/sides.h"

enum
{
  /* The most functions that divide one box.  */
  ADQ_MOST_CROSSINGS = 24
};

typedef enum
{
  ADQ_WHOLE_SET, /* a level set, its model, or a learnt front */
  ADQ_BRANCH,    /* one that has a set's zeros in some places */
  ADQ_BRANCHED   /* a set that its branches cut for, and that judges pieces */
} adq_role;

/* A function that crosses a box.  */
typedef struct
{
  adq_subject subject;
  size_t set; /* not of a front */
  adq_role role;
  gsl_adq_part part; /* its set's */
  bool is_surface;   /* of its own, or as part of a solid's */
  bool is_linear;
  bool is_settled;            /* no search for its branches is wanted */
  bool is_kinked;             /* a branch has been seen */
  size_t first_plane, planes; /* models, if they make up the level set */
  double range; /* of a level set, where its branches were found */
} adq_crossing;

typedef struct
{
  adq_divider divider; /* first, so that its sinks can find the rest */
  adq_cutter *cutter;
  adq_leaves *leaves; /* NULL for learnt fronts */
  const gsl_adq_domain *domain;
  unsigned char *below; /* for each level set, where the cutter now is */
  size_t most;
  size_t searches; /* for branches, so far */
  bool has_surface, is_whole;
  /* Points at which each of many level sets is first tried, x[k * n + i].  */
  size_t glance_count;
  double glance[ADQ_MODEL_DIM * ((1 << ADQ_MODEL_DIM) + 1)];
} adq_cut;

/* How far a piece has come through the functions that cross its box.  */
typedef struct
{
  adq_cut *cut;
  const adq_crossing *crossing; /* in the order of their sets */
  size_t count;
  double part;        /* of the element, that the box is */
  adq_set undone;     /* a bit for each function that is yet to divide it */
  adq_set negative;   /* and for those that are so on it */
  adq_set coincident; /* or zero */
  size_t surface;     /* the one that it lies on; COUNT for a volume */
  bool is_negated;    /* it belongs to that one's positive side */
  bool is_trial;      /* it is only judged, and not kept */
} adq_passage;

static inline const adq_chart *
adq_cut_chart (const adq_cut *c)
{
  return c->divider.surveyor.chart;
}

/* Passes on the outcome of an allocation, and ends the work if it failed.  */
static inline bool
adq_cut_got (adq_cut *c, bool allocated)
{
  if (!allocated)
    c->divider.state = ADQ_OUT_OF_MEMORY;
  return allocated;
}

/* The signs of a function that may be kept, where it is not the surface.  */
static inline unsigned
adq_signs_kept (const adq_crossing *x)
{
  return x->role == ADQ_BRANCH || x->part == GSL_ADQ_ACROSS
             ? ADQ_NEGATIVE | ADQ_POSITIVE | ADQ_ZERO
         : x->part == GSL_ADQ_ON ? 0
                                 : ADQ_NEGATIVE;
}

/* Records that the cutter is now where the function has that sign.  */
static inline void
adq_note_sign (adq_cut *c, const adq_crossing *x, adq_sign sign)
{
  if (c->leaves != nullptr && x->role != ADQ_BRANCH)
    c->below[x->set] = sign == ADQ_NEGATIVE && x->part != GSL_ADQ_ABOVE;
}

/* The source of the surface, as it is oriented.  */
static inline size_t
adq_surface_source (const adq_passage *p)
{
  return p->crossing[p->surface].subject.source
         | (p->is_negated ? ADQ_NEGATED : 0);
}

#endif
