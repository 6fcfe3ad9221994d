/* Rules in streams.  */

#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "tests/support/support.h"
#include <gsl_adq/gsl_adq_team.h>
#include <unistd.h>

enum
{
  WORD = 8,
  HEADER_WORDS = 6,
  ROOM = 4096
};

typedef struct
{
  unsigned char bytes[ROOM];
  size_t size;
} image;

/* The rule of tests/data/version1.adq: one point on each of four shapes.  */
static gsl_adq_rule *
four_shapes (size_t order)
{
  static const double slanted[] = { 1, 0, 3, 0, 2, 1 },
                      triangle[] = { 0, 1, 2, 1, 0, 3 },
                      quadrilateral[] = { 4, 0, 6, 0, 4, 2, 8, 2 };
  gsl_adq_domain *D = unit_cube (2);
  gsl_adq_domain_add_parallelepiped (D, slanted);
  gsl_adq_domain_add_simplex (D, triangle);
  gsl_adq_domain_add_multilinear (D, quadrilateral);
  gsl_adq_rule *r = gsl_adq_rule_alloc_tensor (D, order);
  gsl_adq_domain_free (D);
  return r;
}

static image
image_of (const gsl_adq_rule *r)
{
  image m;
  FILE *stream = tmpfile ();
  if (stream == nullptr)
    abort ();
  gsl_adq_rule_fwrite (stream, r);
  rewind (stream);
  m.size = fread (m.bytes, 1, ROOM, stream);
  fclose (stream);
  return m;
}

/* Returns whether it was refused.  */
static bool
is_refused (image m)
{
  FILE *stream = fmemopen (m.bytes, m.size, "rb");
  gsl_adq_rule *r = gsl_adq_rule_fread (stream);
  fclose (stream);
  gsl_adq_rule_free (r);
  return r == nullptr;
}

static void
set_word (image *m, size_t word, uint64_t value)
{
  for (size_t i = 0; i < WORD; i++)
    m->bytes[word * WORD + i] = (unsigned char)(value >> 8 * i);
}

/* Sets a word, and makes both checksums right again.  */
static image
forge (image m, size_t word, uint64_t value)
{
  uint32_t crc = UINT32_MAX;
  set_word (&m, word, value);
  for (size_t i = 0; i < m.size; i++)
    {
      if (i == (size_t)HEADER_WORDS * WORD || i == m.size - WORD)
        set_word (&m, i / WORD, ~crc);
      crc ^= m.bytes[i];
      for (int bit = 0; bit < 8; bit++)
        crc = crc >> 1 ^ (crc & 1) * 0xEDB88320U;
    }
  return m;
}

static gsl_adq_rule *
open_committed (int version)
{
  char path[ROOM];
  snprintf (path, sizeof path, "%s/tests/data/version%d.adq",
            getenv ("srcdir") != nullptr ? getenv ("srcdir") : ".", version);
  FILE *stream = fopen (path, "rb");
  gsl_adq_rule *r = gsl_adq_rule_fread (stream);
  if (stream != nullptr)
    fclose (stream);
  return r;
}

/* Every later release must pass the next two with the same files.  */
static void
version_one (void)
{
  static const double nodes[] = { 0.5, 0.5, 2.5, 0.5, 0.5, 1.5, 5.5, 1 },
                      weights[] = { 1, 2, 2, 6 };
  gsl_adq_rule *r = open_committed (1), *made = four_shapes (1);
  tap_ok (rule_is_sound (r) && gsl_adq_rule_dim (r) == 2
              && gsl_adq_rule_elements (r) == 4 && gsl_adq_rule_size (r) == 4
              && same_bits (gsl_adq_rule_nodes (r), nodes, 8)
              && same_bits (gsl_adq_rule_weights (r), weights, 4),
          "a file of version 1 opens");
  const image read = image_of (r), fresh = image_of (made);
  tap_ok (read.size == fresh.size
              && memcmp (read.bytes, fresh.bytes, read.size) == 0,
          "with its elements");
  tap_ok (fresh.bytes[WORD] == 1,
          "and such a rule is still written as version 1");
  gsl_adq_rule_free (r);
  gsl_adq_rule_free (made);
}

/* The line x = 1/4 across the first of two squares.  */
static void
version_two (void)
{
  gsl_adq_rule *r = open_committed (2);
  tap_ok (rule_is_sound (r) && gsl_adq_rule_elements (r) == 2
              && gsl_adq_rule_size (r) == 1 && gsl_adq_rule_offsets (r)[1] == 1
              && same_bits (gsl_adq_rule_nodes (r), (double[]){ 0.25, 0.5 }, 2)
              && gsl_adq_rule_weights (r)[0] == 1
              && same_bits (gsl_adq_rule_normals (r), (double[]){ 1, 0 }, 2),
          "a file of version 2 opens, with its normals");
  const image whole = image_of (r);
  tap_status (
      is_refused (forge (whole, whole.size / WORD - 2, 0x7FF8000000000000U))
          ? GSL_EFAILED
          : 0,
      GSL_EFAILED, "not finite", "a normal that is NaN is refused");
  gsl_adq_rule_free (r);
}

static void
through_a_pipe (void)
{
  int ends[2];
  if (pipe (ends) != 0)
    abort ();
  FILE *in = fdopen (ends[0], "rb"), *out = fdopen (ends[1], "wb");
  if (in == nullptr || out == nullptr)
    abort ();
  enum
  {
    SENT = 2
  };
  gsl_adq_rule *sent[SENT] = { four_shapes (3), four_shapes (2) };
  bool same = true;
  for (size_t i = 0; i < SENT; i++)
    same = gsl_adq_rule_fwrite (out, sent[i]) == GSL_SUCCESS && same;
  fclose (out);
  for (size_t i = 0; i < SENT; i++)
    {
      gsl_adq_rule *received = gsl_adq_rule_fread (in);
      same = same && same_rules (sent[i], received);
      gsl_adq_rule_free (received);
      gsl_adq_rule_free (sent[i]);
    }
  tap_ok (same, "two rules pass through a pipe");
  tap_status (gsl_adq_rule_fread (in) == nullptr ? GSL_EOF : 0, GSL_EOF,
              "no further rule", "and then it has ended");
  fclose (in);
}

static void
to_the_end_of_a_stream (void)
{
  gsl_adq_rule *sent = four_shapes (1), *r = sent;
  image m = image_of (sent);
  memcpy (m.bytes + m.size, m.bytes, m.size);
  for (size_t missing = 0; missing < 2; missing++)
    {
      FILE *stream = fmemopen (m.bytes, 2 * m.size - missing, "rb");
      size_t count = 0;
      int status;
      while ((status = gsl_adq_rule_read (stream, &r)) == GSL_SUCCESS)
        {
          count += same_rules (r, sent);
          gsl_adq_rule_free (r);
        }
      tap_status (r == nullptr && count == 2 - missing ? status : 0,
                  missing == 0 ? GSL_EOF : GSL_EFAILED,
                  missing == 0 ? nullptr : "truncated",
                  "a stream that lacks %zu bytes ends as it should", missing);
      fclose (stream);
    }
  tap_status (gsl_adq_rule_read (nullptr, &r), GSL_EINVAL, "NULL",
              "no stream");
  tap_status (gsl_adq_rule_read (stdin, nullptr), GSL_EINVAL, "NULL",
              "no place");
  gsl_adq_rule_free (sent);
}

/* Another process has the one element.  */
static int
with_a_partner (double values[], size_t n, gsl_adq_reduction how, void *params)
{
  (void)params;
  values[0] += n == 1 && how == GSL_ADQ_SUM;
  return 0;
}

static int
unused (const gsl_adq_batch *in, double values[], void *params)
{
  (void)in, (void)params;
  values[0] = NAN;
  return GSL_EFAILED;
}

static void
whatever_is_written_opens (void)
{
  gsl_adq_domain *D = gsl_adq_domain_alloc (2);
  gsl_adq_workspace *w = gsl_adq_workspace_alloc (10);
  double y;
  gsl_adq_run_team (
      &(gsl_adq_batch_function){ unused, 2, 1, nullptr }, D, 0, 1e-6, w,
      &(gsl_adq_team){ with_a_partner, nullptr, nullptr }, &y, nullptr);
  gsl_adq_rule *r = gsl_adq_rule_alloc (w);
  tap_ok (r != nullptr && gsl_adq_rule_elements (r) == 0
              && !is_refused (image_of (r)),
          "the rule of a process with no elements opens");
  gsl_adq_rule_free (r);
  r = four_shapes (1);
  const image whole = image_of (r);
  tap_ok (
      !is_refused (forge (whole, whole.size / WORD - 2, 0x7FF0000000000000U)),
      "and so does one whose weight has overflowed");
  gsl_adq_rule_free (r);
  gsl_adq_workspace_free (w);
  gsl_adq_domain_free (D);
  tap_ok (gsl_adq_rule_dim (nullptr) + gsl_adq_rule_size (nullptr)
                      + gsl_adq_rule_elements (nullptr)
                  == 0
              && gsl_adq_rule_nodes (nullptr) == nullptr
              && gsl_adq_rule_weights (nullptr) == nullptr
              && gsl_adq_rule_offsets (nullptr) == nullptr,
          "a NULL rule has nothing in it");
}

static void
damage (void)
{
  gsl_adq_rule *r = four_shapes (1);
  const image whole = image_of (r);
  size_t refused = 0;
  for (size_t bit = 0; bit < 8 * whole.size; bit++)
    {
      image m = whole;
      m.bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
      refused += is_refused (m) && tap_take_errors () == 1;
    }
  tap_ok (refused == 8 * whole.size, "each of %zu flipped bits is noticed",
          refused);
  refused = 0;
  for (image m = whole; --m.size > 0;)
    refused += is_refused (m) && tap_take_errors () == 1
               && strstr (tap_last_reason (), "truncated") != nullptr;
  tap_ok (refused == whole.size - 1, "each truncation is called that");

  const uint64_t not_a_number = 0x7FF8000000000000U;
  const struct
  {
    size_t word;
    uint64_t value;
    int code;
    const char *words;
  } forgeries[] = {
    { 0, 1, GSL_EFAILED, "does not hold" },
    { 1, 3, GSL_EUNSUP, "newer" },
    { 1, 0, GSL_EFAILED, "out of range" },
    { 2, 11, GSL_EFAILED, "out of range" },
    { 4, 0, GSL_EFAILED, "counts" },
    { 4, 1000000000, GSL_EFAILED, "element" },
    { 5, 999999999, GSL_EFAILED, "counts" },
    { 5, UINT64_MAX, GSL_EFAILED, "out of range" },
    { 7, 4, GSL_EFAILED, "element" },
    { 8, UINT64_MAX, GSL_EFAILED, "element" },
    { 9, not_a_number, GSL_EFAILED, "element" },
    { 11, 0, GSL_EFAILED, "element" },
    { whole.size / WORD - 2, not_a_number, GSL_EFAILED, "not finite" },
  };
  tap_ok (!is_refused (forge (whole, 3, 7)),
          "a forged checksum is that of the format");
  for (size_t i = 0; i < COUNT (forgeries); i++)
    tap_status (
        is_refused (forge (whole, forgeries[i].word, forgeries[i].value))
            ? forgeries[i].code
            : 0,
        forgeries[i].code, forgeries[i].words, "word %zu forged: %s",
        forgeries[i].word, forgeries[i].words);

  int (*const writers[]) (FILE *, const gsl_adq_rule *)
      = { gsl_adq_rule_fwrite, gsl_adq_rule_write_csv,
          gsl_adq_rule_write_vtk };
  for (size_t i = 0; i < COUNT (writers); i++)
    {
      char little[20];
      FILE *full = fmemopen (little, sizeof little, "wb");
      tap_status (writers[i](full, r), GSL_EFAILED, "written",
                  "writer %zu reports a full device", i);
      fclose (full);
    }
  gsl_adq_rule_free (r);
}

int
main (void)
{
  tap_start ();
  version_one ();
  version_two ();
  through_a_pipe ();
  to_the_end_of_a_stream ();
  whatever_is_written_opens ();
  damage ();
  return tap_done ();
}
