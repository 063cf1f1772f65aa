/* Cuts a dump into pictures, decoding those that are compressed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "codecs/decoder.h"
#include "tool/input.h"

G_BEGIN_DECLS

typedef struct
{
  /* What the pictures are. */
  V4l2PixLabel label;
  V4l2PixInfo info;
  /* How many the file holds, or -1 if that shows only on reading. */
  gint64 total;
  /* How many were read or passed over. */
  gint64 count;

  /*< private >*/
  V4l2PixInput *input;
  V4l2PixLayout stored;
  V4l2PixDecoder *decoder;
  GBytes *packet;
  /* Two, for weaving. */
  guint8 *pictures[2];
} V4l2PixSource;

/* @input must outlive @source. A compressed format whose frames have no fixed
 * size takes the label's sizeimage for each, or else the whole file. */
gboolean v4l2pix_source_init (V4l2PixSource *source, V4l2PixInput *input,
    const V4l2PixLabel *label, guint16 black_level_offset, GError **error);
void v4l2pix_source_clear (V4l2PixSource *source);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixSource, v4l2pix_source_clear)

/* Returns FALSE at the end, with no error if there was a picture before it.
 * @frame stays valid until the next call; a lone field, through it. */
gboolean v4l2pix_source_next (
    V4l2PixSource *source, V4l2PixFrame *frame, GError **error);

/* Passes over the first @count pictures, or all if there are fewer. */
gboolean v4l2pix_source_skip (
    V4l2PixSource *source, gint64 count, GError **error);

G_END_DECLS
