/* How well a layout explains a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

typedef struct
{
  /* What a simple lossless coder would spend on a byte, predicting each sample
   * from its neighbours. The true layout compresses best; noise takes 8. */
  gdouble bits_per_byte;
  /* The share of chroma samples beyond the legal range. Those that are only
   * more vivid than photographs count in part, as test patterns have them. */
  gdouble wild_chroma;
} V4l2PixCost;

/* @layout is resolved, and its planes are plain rows that follow each other. */
V4l2PixCost v4l2pix_layout_cost (
    const V4l2PixDump *dump, const V4l2PixLayout *layout);

/* Whether the greens of a mosaic, which are alike, lie at (0,0) and (1,1). */
gboolean v4l2pix_mosaic_starts_green (
    const V4l2PixDump *dump, const V4l2PixLayout *layout);

/* The bits that the 16-bit little-endian words of the first plane use. */
guint16 v4l2pix_used_word_bits (
    const V4l2PixDump *dump, const V4l2PixLayout *layout);

G_END_DECLS
