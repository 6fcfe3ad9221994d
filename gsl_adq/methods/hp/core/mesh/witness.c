#include "witness.h"

enum
{
  HIGHEST,
  LOWEST,
  PROMINENT,
  KINDS
};

/* One function's extremes so far.  */
struct hp_extremes
{
  size_t end; /* of its KINDS of note; 0 until it is sampled */
  double prominence;
};

hp_witness *
hp_note_witness (hp_evaluator *ev, size_t j, const double u[], double value)
{
  hp_witness *w = adq_list_grow (&ev->scratch->notes, 1);
  ev->no_memory |= w == nullptr;
  if (w == nullptr)
    return nullptr;
  w->function = (uint32_t)j;
  w->is_sought = false;
  w->value = value;
  for (size_t k = 0; k < ev->mesh->dim; k++)
    w->u[k] = u[k];
  return w;
}

void
hp_watch (hp_evaluator *ev)
{
  const size_t bytes = ev->mesh->nf * sizeof *ev->extremes;
  ev->extremes = (hp_extremes *)hp_room (ev, &ev->scratch->extremes,
                                         bytes / sizeof (double) + 1);
  if (ev->extremes != nullptr)
    memset (ev->extremes, 0, bytes);
}

/* By how much value I is above both of its neighbours, or below both.  */
static double
prominence (const double values[], size_t i)
{
  const double left = values[i] - values[i - 1],
               right = values[i] - values[i + 1];
  return adq_max (adq_min (left, right), adq_min (-left, -right));
}

void
hp_observe (hp_evaluator *ev, size_t j, const adq_points *points,
            const double values[])
{
  hp_extremes *own = &ev->extremes[j];
  adq_list *notes = &ev->scratch->notes;
  for (size_t i = 0; i < points->count; i++)
    {
      const double value
          = values[i] / points->stretch[i],
          height = i > 0 && i + 1 < points->count ? prominence (values, i) : 0;
      const bool is_first = own->end == 0;
      if (!isfinite (value))
        continue;
      if (is_first && adq_list_grow (notes, KINDS) == nullptr)
        {
          ev->no_memory = true;
          return;
        }
      own->end = is_first ? notes->count : own->end;
      for (size_t kind = 0; kind < KINDS; kind++)
        {
          hp_witness *w = adq_list_at (notes, own->end - KINDS + kind);
          if (!is_first
              && !(kind == HIGHEST  ? value > w->value
                   : kind == LOWEST ? value < w->value
                                    : height > own->prominence))
            continue;
          w->function = (uint32_t)j;
          w->is_sought = true;
          w->value = value;
          for (size_t k = 0; k < ev->mesh->dim; k++)
            w->u[k] = points->u[k * points->stride + i];
        }
      own->prominence = adq_max (height, own->prominence);
    }
}

static bool
sample_witnesses (hp_evaluator *ev, hp_witness *const batch[], size_t n)
{
  const hp_mesh *mesh = ev->mesh;
  for (size_t j = 0; j < mesh->nf; j++)
    ev->only_one[j] = hp_estimate_of (mesh, ev->cell, j)->role == HP_ACTIVE;
  ev->allowance += n;
  const bool fine = hp_sample_places (ev, n, ev->only_one);
  for (size_t i = 0; fine && i < n; i++)
    {
      double *values = hp_witness_value (mesh, batch[i], 0);
      for (size_t j = 0; j < mesh->nf; j++)
        values[j] = ev->only_one[j] ? ev->values[j * HP_ALONG + i] : 0;
      batch[i]->is_pending = false;
    }
  memset (ev->only_one, 0, mesh->nf);
  return fine;
}

bool
hp_sample_pending (hp_evaluator *ev)
{
  hp_witness *batch[HP_ALONG];
  size_t n = 0;
  for (hp_witness *w = hp_witness_at (ev->mesh, ev->cell->witnesses);
       w != nullptr; w = hp_witness_at (ev->mesh, w->next))
    {
      if (!w->is_pending)
        continue;
      for (size_t k = 0; k < ev->mesh->dim; k++)
        ev->places[k * HP_ALONG + n] = w->u[k];
      batch[n++] = w;
      if (n == HP_ALONG && !sample_witnesses (ev, batch, n))
        return false;
      n %= HP_ALONG;
    }
  return n == 0 || sample_witnesses (ev, batch, n);
}

const hp_witness *
hp_largest_witness (const hp_mesh *mesh, const hp_cell *cell, size_t j,
                    double *value)
{
  const hp_witness *largest = nullptr;
  *value = 0;
  for (hp_witness *w = hp_witness_at (mesh, cell->witnesses); w != nullptr;
       w = hp_witness_at (mesh, w->next))
    {
      const double own
          = hp_is_about (w, j) ? *hp_witness_value (mesh, w, j) : 0;
      if (!(fabs (own) > fabs (*value) && isfinite (own)))
        continue;
      *value = own;
      largest = w;
    }
  return largest;
}

hp_witness *
hp_add_witness (hp_mesh *mesh, hp_cell *cell)
{
  hp_witness *w = mesh->witnesses.count < HP_NONE
                      ? adq_list_grow (&mesh->witnesses, 1)
                      : nullptr;
  if (!adq_job_got (mesh->job, w != nullptr))
    return nullptr;
  w->is_pending = w->is_sought = false;
  w->next = cell->witnesses;
  cell->witnesses = (uint32_t)(mesh->witnesses.count - 1);
  return w;
}

void
hp_keep_notes (hp_mesh *mesh, hp_cell *cell, const adq_list *notes,
               size_t first, size_t count)
{
  for (size_t i = first; i < first + count; i++)
    {
      const hp_witness *note = adq_list_at (notes, i);
      hp_witness *w = hp_add_witness (mesh, cell);
      if (w == nullptr)
        return;
      w->function = note->function;
      w->is_sought = note->is_sought;
      w->value = note->value;
      for (size_t k = 0; k < mesh->dim; k++)
        w->u[k] = note->u[k];
    }
}
