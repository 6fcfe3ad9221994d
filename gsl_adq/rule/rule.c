#include "rule.h"

#include <stdlib.h>

gsl_adq_rule *
adq_rule_new (size_t dim)
{
  gsl_adq_rule *r = calloc (1, sizeof *r);
  if (r != nullptr)
    adq_domain_reset (&r->domain, dim);
  return r;
}

void
gsl_adq_rule_free (gsl_adq_rule *r)
{
  if (r == nullptr)
    return;
  adq_domain_release (&r->domain);
  adq_release (&r->nodes);
  adq_release (&r->weights);
  adq_release (&r->offsets);
  adq_release (&r->normals);
  adq_release (&r->point_sides);
  adq_records_release (&r->sides);
  free (r);
}

size_t
gsl_adq_rule_dim (const gsl_adq_rule *r)
{
  return r == nullptr ? 0 : r->domain.dim;
}

size_t
gsl_adq_rule_size (const gsl_adq_rule *r)
{
  return r == nullptr ? 0 : r->size;
}

const double *
gsl_adq_rule_nodes (const gsl_adq_rule *r)
{
  return r == nullptr ? nullptr : r->nodes.data;
}

const double *
gsl_adq_rule_weights (const gsl_adq_rule *r)
{
  return r == nullptr ? nullptr : r->weights.data;
}

const double *
gsl_adq_rule_normals (const gsl_adq_rule *r)
{
  return r == nullptr ? nullptr : r->normals.data;
}

size_t
gsl_adq_rule_elements (const gsl_adq_rule *r)
{
  return r == nullptr ? 0 : adq_domain_size (&r->domain);
}

const size_t *
gsl_adq_rule_offsets (const gsl_adq_rule *r)
{
  return r == nullptr ? nullptr : r->offsets.data;
}
