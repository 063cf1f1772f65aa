/* The AVX-512 set on SIMDe, so that every x86-64 machine can test it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <immintrin.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#define SIMDE_NO_CHECK_IMMEDIATE_CONSTANT
#define SIMDE_NO_INLINE
#include <simde/x86/avx512.h>

#include <glib.h>

/* What SIMDe 0.7 lacks or misspells. */
#define LANES(type) type __attribute__ ((vector_size (64)))
#define EACH_LANE(i, n) for (gint i = 0; (i) < (n); (i)++)

static __m512i
widen_bytes (__m256i bytes)
{
  LANES (guint16) out;

  EACH_LANE (i, 32)
    out[i] = ((const guint8 *) &bytes)[i];
  return (__m512i) out;
}

static __m512i
multiply_high (__m512i a, __m512i b)
{
  LANES (guint16) x = (LANES (guint16)) a, y = (LANES (guint16)) b;

  EACH_LANE (i, 32)
    x[i] = (guint32) x[i] * y[i] >> 16;
  return (__m512i) x;
}

static __m512i
shift_in_left (__m512i a, __m512i b, __m512i bits)
{
  LANES (guint16) high = (LANES (guint16)) a, low = (LANES (guint16)) b;

  EACH_LANE (i, 32)
    high[i] = ((guint32) high[i] << 16 | low[i])
            << (((LANES (guint16)) bits)[i] & 15) >>
        16;
  return (__m512i) high;
}

static __m512i
pick_quarters (__m512i a, __m512i b, gint choice)
{
  __m512i out;

  EACH_LANE (i, 8)
    out[i] = (i < 4 ? a : b)[(choice >> (i & 6) & 3) * 2 + i % 2];
  return out;
}

static guint32
find_disjoint_words (__m512i a, __m512i b)
{
  guint32 mask = 0;

  EACH_LANE (i, 32)
    mask |= (guint32) (((LANES (guint16)) (a & b))[i] == 0) << i;
  return mask;
}

#undef _mm512_cvtepu8_epi16
#undef _mm512_madd_epi16
#undef _mm512_mulhi_epu16
#undef _mm512_shldv_epi16
#undef _mm512_shuffle_i64x2
#undef _mm512_testn_epi16_mask
#define _mm512_cvtepu8_epi16 widen_bytes
#define _mm512_madd_epi16 simde_mm512_madd_epi16
#define _mm512_mulhi_epu16 multiply_high
#define _mm512_shldv_epi16 shift_in_left
#define _mm512_shuffle_i64x2 pick_quarters
#define _mm512_testn_epi16_mask find_disjoint_words

#define V4L2PIX_INSTRUMENTED
#define v4l2pix_kernels_avx512 emulated_avx512
#include "kernels/x86/avx512.c" /* NOLINT(bugprone-suspicious-include) */
