/* The row kernels of one instruction set.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Kernels work on "word rows": one component, a native 16-bit word for each
 * sample, its bits at the top. A word row is aligned and has room on both
 * sides, so a kernel may read and write whole vectors. Every set gives the
 * same words; ORC's kernels are the definition.
 */

#include <glib.h>

#include "kernels/floats.h"
#include "kernels/fusion.h"
#include "kernels/pieces.h"
#include "kernels/pisp.h"

G_BEGIN_DECLS

/* The widest vector, in bytes. */
#define V4L2PIX_VECTOR_SIZE 64

typedef struct _V4l2PixShuffles V4l2PixShuffles;

/* Black level and gain: (x - black) * (whole + fraction / 65536), clipped at
 * both ends. A 10-bit black of 64 with a gain of 1.5 is {4096, 1, 32768}. */
typedef struct
{
  guint16 black, whole, fraction;
} V4l2PixLevels;

typedef void (*V4l2PixMeanKernel) (
    guint16 *out, const guint16 *const *in, gint n);
typedef void (*V4l2PixMatrixRowKernel) (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gint n);
typedef void (*V4l2PixCopyKernel) (guint8 *out, const guint8 *in, gsize bytes);

typedef struct _V4l2PixKernels V4l2PixKernels;

struct _V4l2PixKernels
{
  const gchar *name;
  /* A vector set inherits the kernels that it leaves NULL from this, the ORC
   * set. Reach every kernel through V4L2PIX_SET_FOR(). */
  const V4l2PixKernels *base;

  /* Of 2, 4 and 8 rows, as a balanced tree of averages that round up. */
  V4l2PixMeanKernel mean[3];
  /* @n counts pairs of words. Deinterleaving keeps the even or the odd ones. */
  void (*interleave) (
      guint16 *out, const guint16 *even, const guint16 *odd, gint n);
  void (*deinterleave) (guint16 *out, const guint16 *in, gboolean odd, gint n);
  void (*gain_offset) (guint16 *out, const guint16 *in,
      const V4l2PixGainOffset *gain_offset, gint n);
  void (*levels) (
      guint16 *out, const guint16 *in, const V4l2PixLevels *levels, gint n);
  V4l2PixMatrixRowKernel narrow_matrix_row, wide_matrix_row;
  /* Three wide rows of three inputs each, with one shift, into other rows. */
  void (*wide_matrix) (guint16 *const *out, const guint16 *const *in,
      const V4l2PixMatrixRow matrix_row[3], gint n);
  const V4l2PixFloatKernels *floats;
  /* For PiSP's compression modes 1 and 2. */
  V4l2PixPispKernel pisp[2];
  /* For any bytes, up to a whole plane. */
  V4l2PixCopyKernel copy;

  /* V4L2PIX_FUSED_COUNT of them; NULL for the families that the set lacks. */
  const V4l2PixFusedKernel *fused;
  /* Fused kernels take this many positions at a time. */
  guint block;
  /* The rows of frames must start at a multiple of this many bytes. */
  guint row_alignment;

  /* The rest are 0 in the ORC set. */
  /* The size of a vector, and of the input that one byte shuffle can reach. */
  guint vector_bytes, window_bytes;
  void (*shuffle) (const V4l2PixShuffles *shuffles, guint8 *out,
      const guint8 *const *in, guint bytes);
  /* Optional. Without it, the rows go through the fused kernel one by one. */
  V4l2PixBandKernel yuv_band_to_rgb;
  /* ORC has no look-up, so its set reads a table of the same pieces. @out may be
   * @in. */
  void (*curve) (
      guint16 *out, const guint16 *in, const V4l2PixPieces *pieces, gint n);
  /* Interpolates @n samples to 2 or 4 times as many. The caller repeats the
   * first and last in in[-1] and in[n]. */
  void (*upsample) (
      guint16 *out, const guint16 *in, guint ratio, gboolean cosited, gint n);
  /* The mean of @count rows as above, but only at every second or fourth sample.
   * @n counts the results. */
  void (*downsample) (
      guint16 *out, const guint16 *const *in, guint count, guint ratio, gint n);
};

/* The set whose @kernel, such as `levels`, runs where @set is chosen. */
#define V4L2PIX_SET_FOR(set, kernel)                                           \
  ((set)->kernel || !(set)->base ? (set) : (set)->base)

extern const V4l2PixKernels v4l2pix_kernels_orc;

/* The sets that this processor runs, slowest first; NULL past the last. */
const V4l2PixKernels *v4l2pix_kernels_nth (guint index);

/* The names of all sets, whether or not they run here, slowest first; NULL past
 * the last. */
const gchar *v4l2pix_kernels_nth_name (guint rank);

/* The same names for a message, as "a, b or c". Free it with g_free(). */
gchar *v4l2pix_kernels_list_names (void);

/* The fastest set that @cap allows, or V4L2PIX_KERNELS if @cap is NULL.
 * NULL if the cap is not the name of a set. */
const V4l2PixKernels *v4l2pix_kernels_choose (const gchar *cap);

/* FALSE where ORC falls back to its slow C. */
gboolean v4l2pix_orc_generates_code (void);

G_END_DECLS
