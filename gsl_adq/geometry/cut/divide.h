/* Divides a box by one level set, into pieces that are boxes in charts of
   their own.  */

#ifndef ADQ_DIVIDE_H
#define ADQ_DIVIDE_H

#include "sign.h"

typedef enum
{
  ADQ_DIVIDING,
  ADQ_OUT_OF_PIECES, /* or of surveys */
  ADQ_OUT_OF_MEMORY
} adq_division_state;

typedef struct
{
  adq_surveyor surveyor;
  adq_list *patches; /* those of the surveyor's chart */
  /* If not SIZE_MAX, a box that needs more splits than this is left out.  */
  size_t most_splits;
  adq_division_state state;
} adq_divider;

/* Where pieces go.  A struct that begins with one can hold more.  */
typedef struct adq_sink
{
  void (*take) (adq_divider *d, const struct adq_sink *sink,
                const adq_box *piece, adq_sign sign);
  unsigned wanted; /* signs; ADQ_MIXED asks for the surface itself */
} adq_sink;

bool adq_is_dividing (const adq_divider *d);

/* SURVEY, unless NULL, has shown that the box is mixed.  */
void adq_divide (adq_divider *d, adq_subject subject, const adq_box *box,
                 const adq_survey *survey, const adq_sink *sink);

/* A patch of that kind within PARENT, at the end of the list, with all else
   zero; NULL if there is no memory.  */
adq_patch *adq_add_patch (adq_divider *d, adq_patch_id parent,
                          adq_patch_kind kind, size_t face);

/* Splits a box through a known point that its survey did not predict.  */
void adq_split_at_mark (const adq_box *box, const double mark[],
                        adq_box halves[2]);

#endif
