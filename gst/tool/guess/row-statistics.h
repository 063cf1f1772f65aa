/* Statistics of a file's rows that do not depend on the pixel format.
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
} V4l2PixFileHead;

/* The file as it is after its first @skip bytes, which @head must hold. */
static inline V4l2PixFileHead
v4l2pix_file_head_skip (const V4l2PixFileHead *head, gsize skip)
{
  return (V4l2PixFileHead){
      head->data + skip, head->size - skip, head->file_size - skip};
}

#define V4L2PIX_MAX_LIKELY_STRIDES 16

/* Returns the @nth of a sequence of positions that covers 0 to @range - 1
 * evenly. It steps by the golden ratio, so it aliases with no stride. */
static inline gsize
v4l2pix_sample_position (guint nth, gsize range)
{
  guint32 fraction = (guint32) ((nth + 1) * G_GUINT64_CONSTANT (0x9e3779b9));

  return (guint64) fraction * MIN (range, G_MAXUINT32) >> 32;
}

/* The mean difference between bytes that lie @lag apart, or negative if @head
 * is too short. Results for lags up to the same @longest can be compared. */
gdouble v4l2pix_byte_difference (
    const V4l2PixFileHead *head, gsize lag, gsize longest);

/* Whether bytes are much more like those @lag further than like unrelated ones,
 * as the frames of a recording are. FALSE if @head is too short to tell. */
gboolean v4l2pix_repeats_after (const V4l2PixFileHead *head, gsize lag);

/* Whether the picture starts again after @rows. Within one picture, rows grow
 * less alike with their distance, so this needs less likeness. */
gboolean v4l2pix_rows_repeat (
    const V4l2PixFileHead *head, gsize stride, gsize rows);

/* The mean difference between bytes and those one or two rows below, whichever
 * is less, since Bayer repeats every second row. It is negative if @head is too
 * short. */
gdouble v4l2pix_row_difference (const V4l2PixFileHead *head, gsize stride);

/* Fills @strides with the distances at which bytes are most alike, and returns
 * how many there are. */
guint v4l2pix_likely_strides (
    const V4l2PixFileHead *head, gint strides[V4L2PIX_MAX_LIKELY_STRIDES]);

/* The bytes of a row before its padding, be that a constant or noise, judging
 * by the first @rows. */
gint v4l2pix_used_row_bytes (
    const V4l2PixFileHead *head, gint stride, gint rows);

/* How sharply the contents change just above @row, as they do between planes
 * and frames: about 1 within a picture, and 0 if it cannot be told. */
gdouble v4l2pix_boundary_strength (
    const V4l2PixFileHead *head, gint stride, gint row_bytes, guint64 row);

G_END_DECLS
