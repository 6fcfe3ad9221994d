/* Divides a box by one level set, into pieces that are boxes in charts of
   their own.  */

#ifndef ADQ_DIVIDE_H
#define ADQ_DIVIDE_H

#include "sign.h"

typedef enum
{
  ADQ_DIVIDING,
  ADQ_OUT_OF_PIECES, /* or of surveys */
  ADQ_REFUTED,       /* the branches of a level set do not account for it */
  ADQ_OUT_OF_MEMORY
} adq_division_state;

/* So small a fraction of an element may be left out with no account.  */
static constexpr double ADQ_NEGLIGIBLE = 1e-11;

typedef struct
{
  adq_surveyor surveyor;
  adq_list *patches; /* those of the surveyor's chart */
  /* A box is left out if it is no more than this fraction of the element, and
     not yet resolved; or if it cannot be.  LOST sums those fractions.  */
  double finest, lost;
  double smallest; /* of those that were halved instead */
  adq_division_state state;
  adq_list *ridges; /* takes the models of ridges; NULL if none are sought */
} adq_divider;

/* Where pieces go.  A struct that begins with one can hold more.  */
typedef struct adq_sink
{
  void (*take) (adq_divider *d, const struct adq_sink *sink,
                const adq_box *piece, adq_sign sign);
  unsigned wanted; /* signs; ADQ_MIXED asks for the surface itself */
} adq_sink;

bool adq_is_dividing (const adq_divider *d);

/* The box is that PART of its element.  SURVEY, unless NULL, has shown that it
   is mixed.  */
void adq_divide (adq_divider *d, adq_subject subject, const adq_box *box,
                 double part, const adq_survey *survey, const adq_sink *sink);

/* A patch of that kind within PARENT, at the end of the list, with all else
   zero; NULL if there is no memory.  */
adq_patch *adq_add_patch (adq_divider *d, adq_patch_id parent,
                          adq_patch_kind kind, size_t face);

/* Splits a box through a known point that its survey did not predict.  */
void adq_split_at_mark (const adq_box *box, const double mark[],
                        adq_box halves[2]);

#endif
