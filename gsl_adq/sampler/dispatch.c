#include "kernels.h"

#ifdef HAVE_AVX2
extern const adq_kernels adq_kernels_avx2;
#endif

const adq_kernels *
adq_best_kernels (void)
{
#ifdef HAVE_AVX2
  /* A constructor may call the library before the compiler's own has run.  */
  __builtin_cpu_init ();
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma"))
    return &adq_kernels_avx2;
#endif
  return &adq_kernels_portable;
}
