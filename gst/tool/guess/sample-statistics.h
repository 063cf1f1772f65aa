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
} V4l2PixLayoutStatistics;

/* @layout is resolved, and its planes are plain rows that follow each other. */
V4l2PixLayoutStatistics v4l2pix_measure_layout (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* Whether the green samples of a Bayer cell lie at (0,0) and (1,1). The
 * diagonal whose two samples differ less is taken to be green. */
gboolean v4l2pix_mosaic_starts_green (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* The bits that the 16-bit little-endian words of the first plane use. */
guint16 v4l2pix_used_word_bits (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

G_END_DECLS
