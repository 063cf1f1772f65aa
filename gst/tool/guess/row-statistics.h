/* What a dump's bytes say about its rows, whatever their format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The start of a file, or all of it. */
typedef struct
{
  const guint8 *data;
  gsize size;
  guint64 file_size;
} V4l2PixDump;

#define V4L2PIX_MAX_LIKELY_STRIDES 16

/* The @nth of a sequence that covers 0 to @range - 1 evenly and keeps step with
 * no stride. */
static inline gsize
v4l2pix_scatter (guint nth, gsize range)
{
  guint32 fraction = (guint32) ((nth + 1) * G_GUINT64_CONSTANT (0x9e3779b9));

  return (guint64) fraction * MIN (range, G_MAXUINT32) >> 32;
}

/* How far bytes are from those one or two rows below, whichever is less, since
 * a mosaic repeats every second row. Negative if the dump is too short. */
gdouble v4l2pix_row_difference (const V4l2PixDump *dump, gsize stride);

/* Lists the distances at which the bytes resemble themselves most. */
guint v4l2pix_likely_strides (
    const V4l2PixDump *dump, gint strides[V4L2PIX_MAX_LIKELY_STRIDES]);

/* The bytes of a row before its padding, be that a constant or noise, judging
 * by the first @rows. */
gint v4l2pix_used_row_bytes (const V4l2PixDump *dump, gint stride, gint rows);

/* How sharply the contents change just above @row, as they do between planes
 * and frames: about 1 within a picture, and 0 if it cannot be told. */
gdouble v4l2pix_seam_strength (
    const V4l2PixDump *dump, gint stride, gint row_bytes, guint64 row);

G_END_DECLS
