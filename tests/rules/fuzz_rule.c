/* A libFuzzer harness for gsl_adq_rule_fread; "make fuzz" runs it.  Each input
   is read as it is, and again with its checksums put right, so that the search
   gets past them.  What is accepted must be usable, and written back the same.
 */

#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include <gsl_adq/gsl_adq.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum
{
  WORD = 8,
  HEADER = 6 * WORD,
  ROOM = 1 << 13
};

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static int
first_coordinate (const gsl_adq_batch *in, double values[], void *params)
{
  (void)params;
  memcpy (values, in->normal != nullptr ? in->normal : in->x,
          in->n * sizeof *values);
  return 0;
}

static void
use (gsl_adq_rule *r, const uint8_t *data, size_t length)
{
  static char text[ROOM + 1];
  FILE *copy = fmemopen (text, sizeof text, "wb");
  if (gsl_adq_rule_fwrite (copy, r) != GSL_SUCCESS
      || (size_t)ftell (copy) != length || memcmp (text, data, length) != 0)
    abort ();
  gsl_adq_rule_write_csv (copy, r);
  fclose (copy);
  const gsl_adq_batch_function f
      = { first_coordinate, gsl_adq_rule_dim (r), 1, nullptr };
  double sum;
  gsl_adq_rule_apply_batch (r, &f, &sum);
  gsl_adq_rule_compress (r, &f, f.dim <= 2);
}

static void
read_and_use (uint8_t *data, size_t size)
{
  FILE *stream = fmemopen (data, size, "rb");
  gsl_adq_rule *r = gsl_adq_rule_fread (stream);
  if (r != nullptr)
    use (r, data, (size_t)ftell (stream));
  gsl_adq_rule_free (r);
  fclose (stream);
}

static void
mend_checksums (uint8_t *data, size_t size)
{
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i + WORD <= size; i++)
    {
      for (size_t b = 0; b < WORD && (i == HEADER || i + WORD == size); b++)
        data[i + b] = (uint8_t)((uint64_t)~crc >> 8 * b);
      crc ^= data[i];
      for (int bit = 0; bit < 8; bit++)
        crc = crc >> 1 ^ (crc & 1) * 0xEDB88320U;
    }
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static uint8_t bytes[ROOM];
  if (size == 0 || size > ROOM)
    return 0;
  gsl_set_error_handler_off ();
  memcpy (bytes, data, size);
  read_and_use (bytes, size);
  mend_checksums (bytes, size);
  read_and_use (bytes, size);
  return 0;
}
