/* The binary format of a rule, as the manual defines it.  */

#include "rule.h"

#include <string.h>

enum
{
  /* The first has no normals, and is written whenever it will do.  */
  PLAIN_VERSION = 1,
  SURFACE_VERSION = 2,
  WORD = 8,
  CRC_TABLE = 256
};

/* As in PNG, these bytes show up a transfer in text mode.  */
static const unsigned char MAGIC[WORD]
    = { 0x89, 'A', 'D', 'Q', '\r', '\n', 0x1A, '\n' };

/* That of zlib's CRC-32, with its bits reversed.  */
static constexpr uint32_t CRC_POLYNOMIAL = 0xEDB88320U;

static_assert (sizeof (double) == WORD, "a double is one word of the format");

/* A stream of little-endian words, and the checksum of those so far.  */
typedef struct
{
  FILE *stream;
  uint32_t crc, table[CRC_TABLE];
  bool ended; /* a word could not be read */
} channel;

static void
open_channel (channel *c, FILE *stream)
{
  c->stream = stream;
  c->crc = UINT32_MAX;
  c->ended = false;
  for (uint32_t byte = 0; byte < CRC_TABLE; byte++)
    {
      uint32_t remainder = byte;
      for (int bit = 0; bit < 8; bit++)
        remainder = remainder >> 1 ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
      c->table[byte] = remainder;
    }
}

static void
digest (channel *c, const unsigned char bytes[WORD])
{
  for (size_t i = 0; i < WORD; i++)
    c->crc = c->crc >> 8 ^ c->table[(c->crc ^ bytes[i]) & 0xFF];
}

static uint64_t
checksum (const channel *c)
{
  return c->crc ^ UINT32_MAX;
}

static void
put_word (channel *c, uint64_t word)
{
  unsigned char bytes[WORD];
  for (size_t i = 0; i < WORD; i++)
    bytes[i] = (unsigned char)(word >> 8 * i);
  digest (c, bytes);
  fwrite (bytes, WORD, 1, c->stream);
}

static void
put_doubles (channel *c, const double x[], size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      uint64_t word;
      memcpy (&word, &x[i], WORD);
      put_word (c, word);
    }
}

/* Far out on infinite axes, a weight may overflow.  */
bool
adq_rule_is_storable (const gsl_adq_rule *r)
{
  const size_t count = r->size * r->domain.dim;
  for (size_t i = 0; i < r->size; i++)
    if (isnan (gsl_adq_rule_weights (r)[i]))
      return false;
  return adq_first_not_finite (r->nodes.data, count) == count
         && (!r->is_surface
             || adq_first_not_finite (r->normals.data, count) == count);
}

void
adq_rule_store (FILE *stream, const gsl_adq_rule *r)
{
  const size_t dim = r->domain.dim, *offsets = gsl_adq_rule_offsets (r);
  channel c;
  open_channel (&c, stream);
  digest (&c, MAGIC);
  fwrite (MAGIC, WORD, 1, stream);
  const uint64_t header[]
      = { r->is_surface ? SURFACE_VERSION : PLAIN_VERSION, dim,
          r->first_element, gsl_adq_rule_elements (r), r->size };
  for (size_t i = 0; i < sizeof header / sizeof *header; i++)
    put_word (&c, header[i]);
  put_word (&c, checksum (&c));
  for (size_t e = 0; e < gsl_adq_rule_elements (r) && !ferror (stream); e++)
    {
      adq_shape shape;
      const double *rows = adq_domain_rows (&r->domain, e, &shape);
      put_word (&c, shape);
      put_word (&c, offsets[e + 1] - offsets[e]);
      put_doubles (&c, rows, adq_shape_rows (shape, dim) * dim);
    }
  for (size_t i = 0; i < r->size && !ferror (stream); i++)
    {
      put_doubles (&c, gsl_adq_rule_nodes (r) + i * dim, dim);
      put_doubles (&c, gsl_adq_rule_weights (r) + i, 1);
      if (r->is_surface)
        put_doubles (&c, gsl_adq_rule_normals (r) + i * dim, dim);
    }
  put_word (&c, checksum (&c));
}

/* Gives zeros once the stream has ended.  */
static uint64_t
get_word (channel *c)
{
  unsigned char bytes[WORD];
  uint64_t word = 0;
  c->ended = c->ended || fread (bytes, WORD, 1, c->stream) != 1;
  if (c->ended)
    return 0;
  digest (c, bytes);
  for (size_t i = 0; i < WORD; i++)
    word |= (uint64_t)bytes[i] << 8 * i;
  return word;
}

static void
get_doubles (channel *c, double x[], size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      const uint64_t word = get_word (c);
      memcpy (&x[i], &word, WORD);
    }
}

static bool
checksum_agrees (channel *c)
{
  const uint64_t expected = checksum (c);
  return get_word (c) == expected && !c->ended;
}

/* Whatever seems wrong after the stream has ended, the end is the cause.  */
static adq_verdict
refuse (const channel *c, const char *reason)
{
  if (c->ended)
    reason = ferror (c->stream) ? "the stream could not be read"
                                : "the stored rule is truncated";
  return (adq_verdict){ GSL_EFAILED, reason };
}

static adq_verdict
check_magic (channel *c)
{
  unsigned char bytes[WORD];
  const size_t count = fread (bytes, 1, WORD, c->stream);
  if (count == 0 && !ferror (c->stream))
    return (adq_verdict){ GSL_EOF, "the stream holds no further rule" };
  if (memcmp (bytes, MAGIC, count) != 0)
    return refuse (c, "the stream does not hold a gsl_adq rule");
  c->ended = count < WORD;
  digest (c, MAGIC);
  return ADQ_FINE;
}

/* Memory is taken only for what has been read, whatever the header claims.  */
static adq_verdict
load_elements (channel *c, gsl_adq_rule *r, size_t elements, size_t points)
{
  const size_t dim = r->domain.dim;
  size_t total = 0;
  if (!adq_reserve_zeroed (&r->offsets, 1, sizeof (size_t)))
    return ADQ_NO_MEMORY_FOR_RULE;
  for (size_t e = 0; e < elements; e++)
    {
      double rows[GSL_ADQ_MAX_MULTILINEAR_DIM << GSL_ADQ_MAX_MULTILINEAR_DIM];
      const uint64_t shape = get_word (c), count = get_word (c);
      if (c->ended || shape > ADQ_MULTILINEAR
          || (shape == ADQ_MULTILINEAR && dim > GSL_ADQ_MAX_MULTILINEAR_DIM)
          || count > points - total)
        return refuse (c,
                       "the stored rule is damaged: an element is not valid");
      get_doubles (c, rows, adq_shape_rows ((adq_shape)shape, dim) * dim);
      if (!adq_domain_append (&r->domain, (adq_shape)shape, rows)
          || !adq_reserve (&r->offsets, e + 2, sizeof (size_t)))
        return ADQ_NO_MEMORY_FOR_RULE;
      ((size_t *)r->offsets.data)[e] = total;
      ((size_t *)r->offsets.data)[e + 1] = total += (size_t)count;
    }
  return total == points ? ADQ_FINE
                         : refuse (c, "the stored rule is damaged: its counts "
                                      "of points disagree");
}

static adq_verdict
load_points (channel *c, gsl_adq_rule *r, size_t points)
{
  const size_t dim = r->domain.dim;
  for (; !c->ended; r->size++)
    {
      if (!adq_reserve (&r->nodes, r->size + 1, dim * sizeof (double))
          || !adq_reserve (&r->weights, r->size + 1, sizeof (double))
          || (r->is_surface
              && !adq_reserve (&r->normals, r->size + 1,
                               dim * sizeof (double))))
        return ADQ_NO_MEMORY_FOR_RULE;
      if (r->size == points)
        break;
      get_doubles (c, (double *)r->nodes.data + r->size * dim, dim);
      get_doubles (c, (double *)r->weights.data + r->size, 1);
      if (r->is_surface)
        get_doubles (c, (double *)r->normals.data + r->size * dim, dim);
    }
  return checksum_agrees (c)
             ? ADQ_FINE
             : refuse (
                   c,
                   "the stored rule is damaged: its checksum does not match");
}

/* Another program may have written a file whose checksum is right.  */
static adq_verdict
check_contents (const channel *c, const gsl_adq_rule *r)
{
  const size_t dim = r->domain.dim;
  for (size_t e = 0; e < gsl_adq_rule_elements (r); e++)
    {
      adq_element element;
      adq_domain_element (&r->domain, e, &element);
      adq_shape shape;
      const double *rows = adq_domain_rows (&r->domain, e, &shape);
      if (adq_element_flaw (shape, dim, rows) != nullptr
          || (element.empty
              && gsl_adq_rule_offsets (r)[e + 1]
                     > gsl_adq_rule_offsets (r)[e]))
        return refuse (c,
                       "the stored rule is damaged: an element is not valid");
    }
  return adq_rule_is_storable (r)
             ? ADQ_FINE
             : refuse (
                   c,
                   "the stored rule is damaged: a point, weight or normal is "
                   "not finite");
}

adq_verdict
adq_rule_load (FILE *stream, gsl_adq_rule **r)
{
  channel c;
  open_channel (&c, stream);
  adq_verdict verdict = check_magic (&c);
  if (verdict.code != GSL_SUCCESS)
    return verdict;
  const uint64_t version = get_word (&c);
  if (version > SURFACE_VERSION)
    return (adq_verdict){
      GSL_EUNSUP,
      "the stored rule has a newer format version than this gsl_adq reads"
    };
  const uint64_t dim = get_word (&c), first = get_word (&c),
                 elements = get_word (&c), points = get_word (&c);
  if (!checksum_agrees (&c))
    return refuse (
        &c,
        "the stored rule is damaged: its header's checksum does not match");
  if (version == 0 || dim == 0 || dim > GSL_ADQ_MAX_DIM
      || elements > SIZE_MAX / 2 || first > SIZE_MAX / 2
      || points > GSL_ADQ_MAX_RULE_SIZE)
    return refuse (&c, "the stored rule is damaged: a size is out of range");
  *r = adq_rule_new ((size_t)dim);
  if (*r == nullptr)
    return ADQ_NO_MEMORY_FOR_RULE;
  (*r)->first_element = (size_t)first;
  (*r)->is_surface = version == SURFACE_VERSION;
  verdict = load_elements (&c, *r, (size_t)elements, (size_t)points);
  if (verdict.code == GSL_SUCCESS)
    verdict = load_points (&c, *r, (size_t)points);
  return verdict.code == GSL_SUCCESS ? check_contents (&c, *r) : verdict;
}
