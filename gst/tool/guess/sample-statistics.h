/* Statistics of a file's samples, when it is read with a given layout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

typedef struct
{
  /* The entropy: the bits that a simple lossless coder would need for each
   * byte, predicting each sample from its neighbours. It is lowest for the true
   * layout, and 8 for noise. */
  gdouble bits_per_byte;
  /* The share of chroma samples outside the legal range. Legal ones that are
   * more saturated than in photographs count only in part, because test
   * patterns have them. */
  gdouble extreme_chroma;
  /* The share of interleaved Cb and Cr that are equal but not neutral, as when
   * they really are the high bytes of grey. */
  gdouble equal_chroma;
} V4l2PixLayoutStatistics;

/* @layout is resolved, and its planes are plain rows that follow each other.
 * Samples are predicted from those @reach pixels away: 2 for a mosaic. */
V4l2PixLayoutStatistics v4l2pix_measure_layout (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, guint reach);

/* For a MIPI-packed format: the layout's own packing, unless the samples are
 * clearly smoother under another. */
V4l2PixPacking v4l2pix_likeliest_packing (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

G_END_DECLS
