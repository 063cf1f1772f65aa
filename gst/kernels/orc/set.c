/* The portable kernel set.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/kernels.h"
#include "kernels/orc/fused.h"
#include "kernels/orc/rows.h"
#include "kernels/template/floats.h"

static void
mean2 (guint16 *out, const guint16 *const *in, gint n)
{
  v4l2pix_orc_mean2 (out, in[0], in[1], n);
}

static void
mean4 (guint16 *out, const guint16 *const *in, gint n)
{
  v4l2pix_orc_mean4 (out, in[0], in[1], in[2], in[3], n);
}

static void
mean8 (guint16 *out, const guint16 *const *in, gint n)
{
  mean4 (out, in, n);
  v4l2pix_orc_mean4_more (out, in[4], in[5], in[6], in[7], n);
}

static void
interleave (guint16 *out, const guint16 *even, const guint16 *odd, gint n)
{
  v4l2pix_orc_interleave ((guint32 *) out, even, odd, n);
}

static void
deinterleave (guint16 *out, const guint16 *in, gboolean odd, gint n)
{
  (odd ? v4l2pix_orc_deinterleave_odd : v4l2pix_orc_deinterleave_even) (
      out, (const guint32 *) in, n);
}

static void
gain_offset_row (guint16 *out, const guint16 *in,
    const V4l2PixGainOffset *gain_offset, gint n)
{
  v4l2pix_orc_gain_offset (out, in, gain_offset->gain, gain_offset->offset, n);
}

static void
levels_row (
    guint16 *out, const guint16 *in, const V4l2PixLevels *levels, gint n)
{
  v4l2pix_orc_levels (
      out, in, levels->black, levels->whole, levels->fraction, n);
}

static void
narrow_matrix_row (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gint n)
{
  const gint16 *weight = matrix_row->weight;
  gint most = (256 << matrix_row->shift) - 1,
       left = 8 - (gint) matrix_row->shift;

  if (matrix_row->n_inputs == 1)
    v4l2pix_orc_narrow_matrix_row1 (
        out, in[0], weight[0], matrix_row->bias, most, left, n);
  else if (matrix_row->n_inputs == 2)
    v4l2pix_orc_narrow_matrix_row2 (out, in[0], in[1], weight[0], weight[1],
        matrix_row->bias, most, left, n);
  else
    v4l2pix_orc_narrow_matrix_row3 (out, in[0], in[1], in[2], weight[0],
        weight[1], weight[2], matrix_row->bias, most, left, n);
}

static void
wide_matrix_row (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gint n)
{
  const gint16 *weight = matrix_row->weight;
  gint right = (gint) matrix_row->shift;

  if (matrix_row->n_inputs == 1)
    v4l2pix_orc_wide_matrix_row1 (
        out, in[0], weight[0], matrix_row->bias, right, n);
  else if (matrix_row->n_inputs == 2)
    v4l2pix_orc_wide_matrix_row2 (
        out, in[0], in[1], weight[0], weight[1], matrix_row->bias, right, n);
  else
    v4l2pix_orc_wide_matrix_row3 (out, in[0], in[1], in[2], weight[0],
        weight[1], weight[2], matrix_row->bias, right, n);
}

static void
wide_matrix (guint16 *const *out, const guint16 *const *in,
    const V4l2PixMatrixRow matrix_row[3], gint n)
{
  for (guint c = 0; c < 3; c++)
    wide_matrix_row (out[c], in, &matrix_row[c], n);
}

static const V4l2PixFusedKernel fused[V4L2PIX_FUSED_COUNT] = {
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
    [V4L2PIX_FUSED_YUV_TO_RGB] = v4l2pix_orc_fused_yuv_to_rgb,
    [V4L2PIX_FUSED_BAYER_BYTES_TO_RGB] = v4l2pix_orc_fused_bayer_bytes_to_rgb,
    [V4L2PIX_FUSED_RGB16_TO_RGB] = v4l2pix_orc_fused_rgb16_to_rgb,
    [V4L2PIX_FUSED_YUV_WORDS_TO_RGB] = v4l2pix_orc_fused_yuv_words_to_rgb,
    [V4L2PIX_FUSED_WORDS_TO_PIXELS] = v4l2pix_orc_fused_words_to_pixels,
    [V4L2PIX_FUSED_RGB_TO_YUV] = v4l2pix_orc_fused_rgb_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_YUV] = v4l2pix_orc_fused_yuv_to_yuv,
    [V4L2PIX_FUSED_WORDS_TO_BYTES] = v4l2pix_orc_fused_words_to_bytes,
#endif
    [V4L2PIX_FUSED_SPLIT_CHROMA] = v4l2pix_orc_fused_split_chroma,
    [V4L2PIX_FUSED_MERGE_CHROMA] = v4l2pix_orc_fused_merge_chroma,
};

/* Given megabytes at once, memcpy() bypasses the cache. That is slower, and the
 * next element wants the frame there. */
static void
copy_in_pieces (guint8 *out, const guint8 *in, gsize bytes)
{
  const gsize piece = 256 << 10;

  for (gsize done = 0; done < bytes; done += piece)
    memcpy (out + done, in + done, MIN (piece, bytes - done));
}

const V4l2PixKernels v4l2pix_kernels_orc = {
    .name = "orc",
    .mean = {mean2, mean4, mean8},
    .interleave = interleave,
    .deinterleave = deinterleave,
    .gain_offset = gain_offset_row,
    .levels = levels_row,
    .narrow_matrix_row = narrow_matrix_row,
    .wide_matrix_row = wide_matrix_row,
    .wide_matrix = wide_matrix,
    .floats = &float_kernels,
    .pisp = {v4l2pix_pisp_mode1, v4l2pix_pisp_mode2},
    .copy = copy_in_pieces,
    .fused = fused,
    .block = 1,
    .row_alignment = sizeof (guint32),
};
