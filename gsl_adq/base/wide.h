/* A loop that is built twice, and takes AVX2 where the processor has it.  No
   operations are fused, so both give the same bits.  */

#ifndef ADQ_WIDE_H
#define ADQ_WIDE_H

/* For the body, and whatever it calls.  */
#define ADQ_IN_PLACE [[gnu::always_inline]] static inline

#ifdef HAVE_AVX2
#define ADQ_WIDE [[gnu::target ("avx2")]] static
#define ADQ_IS_WIDE __builtin_cpu_supports ("avx2")
#else
#define ADQ_WIDE static
#define ADQ_IS_WIDE false
#endif

#endif
