/* The input or the output as plain rows in picture order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/graph/image-access.h"

#include <string.h>

#include "format/storage.h"
#include "kernels/orc/rows.h"
#include "kernels/tiles.h"

void
v4l2pix_image_init (
    V4l2PixImageAccess *image, const V4l2PixLayout *layout, V4l2PixCoder *coder)
{
  const gchar *notation =
      coder ? v4l2pix_coder_get_notation (coder) : layout->format->planes;

  *image = (V4l2PixImageAccess){.layout = *layout,
      .coder = coder,
      .n_planes = v4l2pix_format_traits (layout->format)->n_planes};
  for (guint p = 0; p < image->n_planes; p++) {
    v4l2pix_group_parse (&image->plane[p].group, notation, p,
        layout->sample_shift, layout->packing);
    image->plane[p].row_bytes = coder
        ? layout->width * (gint) image->plane[p].group.bytes
        : v4l2pix_layout_plain_row_bytes (layout, p);
    image->plane[p].rows = v4l2pix_layout_plain_rows (layout, p);
  }
}

void
v4l2pix_image_clear (V4l2PixImageAccess *image)
{
  g_clear_pointer (&image->coder, v4l2pix_coder_free);
}

gint
v4l2pix_image_find_plane (const V4l2PixImageAccess *image, guint component)
{
  for (guint p = 0; p < image->n_planes; p++) {
    if (image->plane[p].group.count[component] > 0)
      return (gint) p;
  }
  return -1;
}

gboolean
v4l2pix_image_keeps_fields_apart (const V4l2PixImageAccess *image)
{
  return image->by_field || v4l2pix_field_is_sequential (image->layout.field);
}

static gboolean
is_signed (const V4l2PixImageAccess *image)
{
  return image->layout.format->coding == V4L2PIX_CODING_SIGNED;
}

gboolean
v4l2pix_image_has_plain_rows (const V4l2PixImageAccess *image)
{
  return !image->coder && !is_signed (image) &&
      !image->layout.format->storage &&
      !v4l2pix_image_keeps_fields_apart (image);
}

static gboolean
is_aligned (const guint8 *row, guint alignment)
{
  return alignment > 0 && ((guintptr) row & (alignment - 1)) == 0;
}

static gsize
stored_row (const V4l2PixImageAccess *image, guint plane, gint y)
{
  gint rows = image->plane[plane].rows, bottom = y % 2;

  if (image->by_field)
    return MIN (y / 2, rows - 1);
  /* The bottom field can be a row short; it repeats its own last one. */
  if (y >= rows) {
    y = MAX (rows - 1 - (rows - 1 + y) % 2, 0);
    bottom = y % 2;
  }
  if (!v4l2pix_field_is_sequential (image->layout.field))
    return y;
  rows = v4l2pix_layout_stored_rows (&image->layout, plane);
  if (image->layout.field == V4L2PIX_FIELD_SEQ_TB)
    return y / 2 + (bottom ? (rows + 1) / 2 : 0);
  return y / 2 + (bottom ? 0 : rows / 2);
}

/* Returns the number of runs, or 0 for a row that is in one piece at @start. */
static guint
locate (const V4l2PixImageAccess *image, const V4l2PixFrame *frame, guint plane,
    gint y, guint8 **start, V4l2PixRun *runs)
{
  const V4l2PixFormat *format = image->layout.format;
  guint stored_plane = v4l2pix_storage_is_shared (format->storage) ? 0 : plane;
  gsize row = stored_row (image, plane, y);
  guint count;

  *start = frame->data[stored_plane];
  if (!format->storage) {
    *start += (gssize) row * frame->stride[plane];
    return 0;
  }
  count = v4l2pix_layout_locate_row (
      &image->layout, plane, frame->stride[stored_plane], row, runs);
  if (count > 1 || runs[0].stored_pitch > 0)
    return count;
  *start += runs[0].stored_offset;
  return 0;
}

static void
flip_signs (const V4l2PixImageAccess *image, guint plane, guint8 *row)
{
  if (!is_signed (image))
    return;
  if (!image->plane[plane].group.has_word_samples) {
    v4l2pix_orc_flip_sign (row, image->plane[plane].row_bytes);
    return;
  }
  /* The only signed words are little-endian, from touch sensors of a few
   * thousand samples. */
  for (gint i = 1; i < image->plane[plane].row_bytes; i += 2)
    row[i] ^= 0x80;
}

/* Writes nothing past the row's end, since @row may be in the output frame. */
static void
gather_run (guint8 *row, guint row_bytes, const guint8 *start,
    const V4l2PixRun *run, gint y)
{
  const guint8 *stored = start + run->stored_offset;
  gsize last = run->count - 1;
  gsize last_at = run->row_offset + last * run->row_pitch;

  if (run->bytes == V4L2PIX_COLUMN_BYTES && run->row_pitch == run->bytes)
    v4l2pix_gather_columns (
        row + run->row_offset, stored, run->stored_pitch, y, last);
  else
    v4l2pix_copy_strided (row + run->row_offset, run->row_pitch, stored,
        run->stored_pitch, run->bytes, last);
  memcpy (row + last_at, stored + last * run->stored_pitch,
      MIN (run->bytes, row_bytes - last_at));
}

const guint8 *
v4l2pix_image_read_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *const frames[2], guint plane, gint y, guint alignment,
    guint8 *scratch)
{
  V4l2PixRun runs[V4L2PIX_MAX_RUNS];
  guint8 *start;
  guint count;

  y += image->plane[plane].first_row;
  count = locate (image, frames[y % 2], plane, y, &start, runs);
  if (image->coder)
    v4l2pix_coder_run (image->coder, scratch, start, image->layout.width);
  else if (count == 0 && !is_signed (image) && is_aligned (start, alignment))
    return start;
  else if (count == 0)
    memcpy (scratch, start, image->plane[plane].row_bytes);

  for (const V4l2PixRun *run = runs; run < runs + count; run++) {
    if (run->count == 0)
      continue;
    if (run->bit_pair < 0)
      gather_run (scratch, image->plane[plane].row_bytes, start, run, y);
    else
      v4l2pix_gather_bit_pairs (scratch + run->row_offset, run->row_pitch,
          start + run->stored_offset, run->stored_pitch, run->bit_pair,
          run->count);
  }
  flip_signs (image, plane, scratch);
  return scratch;
}

guint8 *
v4l2pix_image_start_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *frame, guint plane, gint y, guint alignment,
    guint8 *scratch)
{
  V4l2PixRun runs[V4L2PIX_MAX_RUNS];
  guint8 *start;

  return image->coder || locate (image, frame, plane, y, &start, runs) > 0 ||
          !is_aligned (start, alignment)
      ? scratch
      : start;
}

static void
clear_row_padding (const V4l2PixImageAccess *image, const V4l2PixFrame *frame,
    guint plane, guint8 *row)
{
  gsize used =
      image->coder ? image->layout.width : image->plane[plane].row_bytes;
  const guint8 *start =
      v4l2pix_frame_plane_start (frame, &image->layout, plane);
  gsize owned = MIN (
      (gsize) ABS (frame->stride[plane]), frame->size[plane] - (row - start));

  if (owned > used)
    memset (row + used, 0, owned - used);
}

void
v4l2pix_image_finish_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *frame, guint plane, gint y, guint8 *row)
{
  V4l2PixRun runs[V4L2PIX_MAX_RUNS];
  guint8 *start;
  guint count = locate (image, frame, plane, y, &start, runs);

  flip_signs (image, plane, row);
  if (image->coder)
    v4l2pix_coder_run (image->coder, start, row, image->layout.width);
  else if (count == 0 && row != start)
    memcpy (start, row, image->plane[plane].row_bytes);
  for (const V4l2PixRun *run = runs; run < runs + count; run++) {
    if (run->count == 0)
      continue;
    if (run->bit_pair < 0)
      v4l2pix_copy_strided (start + run->stored_offset, run->stored_pitch,
          row + run->row_offset, run->row_pitch, run->bytes, run->count);
    else
      v4l2pix_scatter_bit_pairs (start + run->stored_offset, run->stored_pitch,
          row + run->row_offset, run->row_pitch, run->bit_pair, run->count);
  }
  if (!image->layout.format->storage)
    clear_row_padding (image, frame, plane, start);
}

void
v4l2pix_image_clear_padding (
    const V4l2PixImageAccess *image, const V4l2PixFrame *frame)
{
  const V4l2PixLayout *layout = &image->layout;
  gboolean is_scattered = layout->format->storage || layout->stored_height;
  guint64 used[V4L2PIX_MAX_PLANES] = {0};

  for (guint p = 0; p < image->n_planes; p++) {
    gint bytes =
        is_scattered ? image->plane[p].row_bytes : ABS (frame->stride[p]);

    used[MIN (p, layout->n_planes - 1)] +=
        (guint64) bytes * image->plane[p].rows;
  }
  for (guint p = 0; p < layout->n_planes; p++) {
    /* Where padding can lie anywhere, the whole plane is cleared. */
    gsize from = is_scattered ? 0 : used[p];

    if (frame->size[p] > used[p])
      memset (v4l2pix_frame_plane_start (frame, layout, p) + from, 0,
          frame->size[p] - from);
  }
}
