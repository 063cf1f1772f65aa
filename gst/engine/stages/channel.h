/* Describes one component at some point in a plan, and unpacks and packs it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/graph/graph.h"

G_BEGIN_DECLS

#define V4L2PIX_WORD_BITS 16

/* Where the samples lie along one axis of the output picture. */
typedef struct
{
  /* The pixels for each sample, and the pixel at which the first sample
   * starts. 4:2:2 chroma has step 2 and start 0, or -1 after cropping an odd
   * number of columns. */
  gint step, start;
  gint count;
  gboolean cosited;
  /* Rows of two fields take turns, and the rest holds within each field. */
  gboolean interlaced;
} V4l2PixGrid;

/* How values are coded, with the sample at the top of a 16-bit word: word =
 * zero + span * value. The value is from 0 to 1, or from -0.5 to 0.5 for
 * chroma. Limited-range luma has zero = 16 << 8 and span = 219 << 8 at any
 * depth. */
typedef struct
{
  /* The number of significant bits. The bits below them are zero. */
  guint depth;
  gdouble zero, span;
} V4l2PixRange;

typedef struct
{
  /* With no stage, the channel is the constant @value. */
  V4l2PixLink link;
  gdouble value;
  V4l2PixRange range;
  V4l2PixGrid x, y;

  /* Set while the samples are still packed as in the input: those of
   * @component from @first on, taking one in @every. */
  const V4l2PixGroup *group;
  guint component, first, every;
  /* Where a stage unpacks all components at once, this one's word rows. */
  V4l2PixLink unpacked;
  /* When written to a deeper sample, its bits are repeated instead of padded
   * with zeros. */
  gboolean repeats_bits;
} V4l2PixChannel;

/* A channel like @model, made by @stage. */
V4l2PixChannel v4l2pix_channel_from_stage (
    const V4l2PixChannel *model, V4l2PixStage *stage);

/* The same samples in word rows. */
V4l2PixChannel v4l2pix_channel_unpack (
    V4l2PixGraph *graph, const V4l2PixChannel *channel);

/* Whether the channel is in word rows, with no bits left to move. */
static inline gboolean
v4l2pix_channel_is_words (const V4l2PixChannel *channel)
{
  return channel->link.stage && !channel->group && !channel->repeats_bits;
}

/* Whether @link gives just the samples of @packed, unpacked. */
gboolean v4l2pix_channel_is_unpacking (
    const V4l2PixLink *link, const V4l2PixChannel *packed);

/* Adds a stage that makes @rows rows of @group from the top bits of its
 * components. */
V4l2PixStage *v4l2pix_channels_pack (V4l2PixGraph *graph,
    const V4l2PixChannel channels[V4L2PIX_MAX_COMPONENTS],
    const V4l2PixGroup *group, gint row_bytes, gint rows);

/* Adds the stage that writes @plane from the top bits of its components. */
void v4l2pix_channels_write (V4l2PixGraph *graph,
    const V4l2PixChannel channels[V4L2PIX_MAX_COMPONENTS], guint plane);

/* The word of a constant, rounded to the depth of its range. */
guint16 v4l2pix_range_quantize (const V4l2PixRange *range, gdouble value);

/* Half a code, in words: added before the bits below the depth are dropped. */
gdouble v4l2pix_range_half_code (const V4l2PixRange *range);

/* Black is all zeros and white all ones. */
V4l2PixRange v4l2pix_range_full (guint depth);

G_END_DECLS
