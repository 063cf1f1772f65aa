/* Cuts a dump into pictures, decoding those that are compressed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "codecs/decoder.h"
#include "tool/mjpeg/reader.h"

G_BEGIN_DECLS

typedef struct
{
  /* These describe the pictures after decoding. */
  V4l2PixLabel label;
  V4l2PixInfo info;
  /* The number of pictures in the file, or -1 if it is not known in advance. */
  gint64 total;
  /* The number of pictures read or skipped so far. */
  gint64 count;

  /*< private >*/
  V4l2PixInput *input;
  V4l2PixLayout stored;
  V4l2PixDecoder *decoder;
  GBytes *packet;
  gboolean has_noted_high_bits;
  V4l2PixMjpegReader *mjpeg;
  /* Alternate fields use both in turn, so that a pair can be woven. */
  guint8 *pictures[2];
} V4l2PixSource;

/* @input must outlive @source. A compressed format whose frames have no fixed
 * size takes the label's sizeimage for each, or else the whole file. */
gboolean v4l2pix_source_init (V4l2PixSource *source, V4l2PixInput *input,
    const V4l2PixLabel *label, guint16 black_level_offset, GError **error);
void v4l2pix_source_clear (V4l2PixSource *source);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixSource, v4l2pix_source_clear)

/* Returns FALSE at the end of the input, which is an error only if it held no
 * picture. @frame stays valid until the next call, or for one call longer with
 * alternate fields. */
gboolean v4l2pix_source_next (
    V4l2PixSource *source, V4l2PixFrame *frame, GError **error);

/* Passes over the first @count pictures, or all if there are fewer. */
gboolean v4l2pix_source_skip (
    V4l2PixSource *source, gint64 count, GError **error);

/* The number of pictures in the input, or -1 if it is not known. It may read
 * the rest of a file, so no picture can be read afterwards. */
gint64 v4l2pix_source_count_all (V4l2PixSource *source);

G_END_DECLS
