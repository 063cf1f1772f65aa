/* Where the planes of a frame lie in memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/layout.h"

static gint
divide_up (gint value, guint divisor)
{
  return (value + (gint) divisor - 1) / (gint) divisor;
}

static gint
round_up (gint value, guint multiple)
{
  return divide_up (value, multiple) * (gint) multiple;
}

void
v4l2pix_layout_init (
    V4l2PixLayout *layout, const V4l2PixFormat *format, gint width, gint height)
{
  *layout = (V4l2PixLayout){format, width, height, V4L2PIX_FIELD_NONE,
      V4L2PIX_OWN_SHIFT, V4L2PIX_PACKING_MIPI};
}

gint
v4l2pix_layout_plain_row_bytes (const V4l2PixLayout *layout, guint plane)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (layout->format);
  guint pixels = traits->plane[plane].group_pixels;
  gint bytes = (gint) traits->plane[plane].group_bytes;

  if (layout->packing == V4L2PIX_PACKING_GIGE)
    return divide_up (layout->width, 2) * 3;
  if (layout->format->ends_at_word)
    return round_up (
        divide_up (round_up (layout->width,
                       v4l2pix_format_sample_width (layout->format, plane)) *
                bytes,
            pixels),
        4);
  return divide_up (layout->width, pixels) * bytes;
}

gint
v4l2pix_layout_plain_rows (const V4l2PixLayout *layout, guint plane)
{
  return divide_up (layout->height,
      v4l2pix_format_traits (layout->format)->plane[plane].row_height);
}

static gboolean
is_stored_as (const V4l2PixLayout *layout, V4l2PixStorageKind kind)
{
  return layout->format->storage && layout->format->storage->kind == kind;
}

gint
v4l2pix_layout_stored_rows (const V4l2PixLayout *layout, guint plane)
{
  return divide_up (MAX (layout->height, layout->stored_height),
      v4l2pix_format_traits (layout->format)->plane[plane].row_height);
}

/* The rows of the notation's @plane in each column. Only a stored height gives
 * luma that is not a multiple of the format's own rows. */
static gint
column_rows (const V4l2PixLayout *layout, guint plane)
{
  gint luma = round_up (v4l2pix_layout_stored_rows (layout, 0),
      layout->stored_height ? 2 : layout->format->storage->tile_rows[0]);

  return plane ? luma / 2 : luma;
}

guint
v4l2pix_layout_locate_row (const V4l2PixLayout *layout, guint plane,
    gint stride, guint y, V4l2PixRun runs[V4L2PIX_MAX_RUNS])
{
  const V4l2PixStorage *storage = layout->format->storage;
  const V4l2PixStorageRow row = {storage, plane, y,
      v4l2pix_layout_plain_row_bytes (layout, plane),
      v4l2pix_storage_has_columns (storage)
          ? column_rows (layout, plane)
          : v4l2pix_layout_stored_rows (layout, plane),
      stride};

  return v4l2pix_storage_locate_row (&row, runs);
}

gint
v4l2pix_layout_min_stride (const V4l2PixLayout *layout, guint plane)
{
  const V4l2PixStorage *storage = layout->format->storage;
  gint bytes = v4l2pix_layout_plain_row_bytes (layout, plane);

  if (is_stored_as (layout, V4L2PIX_STORAGE_SHARED_COLUMNS))
    return column_rows (layout, 0) + column_rows (layout, 1);
  if (v4l2pix_storage_is_shared (storage))
    return MAX (bytes, v4l2pix_layout_plain_row_bytes (layout, 1));
  return storage && storage->stride_multiple
      ? round_up (bytes, storage->stride_multiple)
      : bytes;
}

gint
v4l2pix_layout_rows (const V4l2PixLayout *layout, guint plane)
{
  const V4l2PixStorage *storage = layout->format->storage;
  gint rows = v4l2pix_layout_stored_rows (layout, plane);

  if (is_stored_as (layout, V4L2PIX_STORAGE_SHARED_COLUMNS))
    return round_up (
        v4l2pix_layout_plain_row_bytes (layout, 0), storage->tile_bytes);
  if (is_stored_as (layout, V4L2PIX_STORAGE_COLUMNS))
    return column_rows (layout, plane);
  if (v4l2pix_storage_is_shared (storage))
    return 3 * divide_up (rows, 2);
  return v4l2pix_storage_is_tiled (storage)
      ? round_up (rows, storage->tile_rows[plane])
      : rows;
}

guint64
v4l2pix_layout_extent (const V4l2PixLayout *layout, guint plane, gint stride)
{
  gint last_row = v4l2pix_storage_is_tiled (layout->format->storage)
      ? stride
      : v4l2pix_layout_min_stride (layout, plane);

  return (guint64) stride * (v4l2pix_layout_rows (layout, plane) - 1) +
      last_row;
}

gboolean
v4l2pix_layout_check_stride (
    const V4l2PixLayout *layout, guint plane, gint64 stride, GError **error)
{
  const V4l2PixStorage *storage = layout->format->storage;
  const gchar *name = layout->format->name;
  gint least = v4l2pix_layout_min_stride (layout, plane);

  if (stride < least && is_stored_as (layout, V4L2PIX_STORAGE_SHARED_COLUMNS))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the bytesperline of %s counts the lines in a column, and "
        "%" G_GINT64_FORMAT " is too few for %d of luma and %d of chroma",
        name, stride, column_rows (layout, 0), column_rows (layout, 1));
  if (stride < least)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "a stride (bytesperline) of %" G_GINT64_FORMAT
        " is too small for plane %u of %s at width %d, which needs at least %d",
        stride, plane, name, layout->width, least);
  if (stride > V4L2PIX_MAX_FRAME_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "a stride (bytesperline) of %" G_GINT64_FORMAT
        " is past the limit of 2 GiB a frame",
        stride);
  if (storage && storage->unpadded && stride != least)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s has no row padding, so its stride (bytesperline) must be %d, not "
        "%" G_GINT64_FORMAT,
        name, least, stride);
  if (storage && storage->stride_multiple &&
      stride % storage->stride_multiple != 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s is tiled, so its stride (bytesperline) must be a multiple of %u, "
        "which %" G_GINT64_FORMAT " is not",
        name, storage->stride_multiple, stride);
  return TRUE;
}

gboolean
v4l2pix_layout_planes_overlap (const V4l2PixLayout *layout)
{
  for (guint a = 0; a < layout->n_planes; a++) {
    guint64 end = layout->offset[a] +
        v4l2pix_layout_extent (layout, a, layout->stride[a]);

    for (guint b = 0; b < layout->n_planes; b++) {
      if (a != b && layout->offset[b] >= layout->offset[a] &&
          layout->offset[b] < end)
        return TRUE;
    }
  }
  return FALSE;
}

static gboolean
check_multiple (const V4l2PixLayout *layout, const gchar *what, gint value,
    guint multiple, GError **error)
{
  if (multiple == 0 || value % (gint) multiple == 0)
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "the %s of %s must be a multiple of %u, which %d is not", what,
      layout->format->name, multiple, value);
}

static gboolean
check_height (
    const V4l2PixLayout *layout, const gchar *what, gint rows, GError **error)
{
  const V4l2PixStorage *storage = layout->format->storage;

  return !storage ||
      (check_multiple (layout, what, rows, storage->height_multiple, error) &&
          check_multiple (layout, "width times height", layout->width * rows,
              storage->area_multiple, error));
}

static gboolean
check_size (const V4l2PixLayout *layout, GError **error)
{
  const V4l2PixStorage *storage = layout->format->storage;

  if (layout->width < 1 || layout->height < 1)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s needs a width and a height of at least 1, but has width=%d and "
        "height=%d",
        layout->format->name, layout->width, layout->height);
  if (layout->width > V4L2PIX_MAX_SIDE || layout->height > V4L2PIX_MAX_SIDE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "%dx%d is past the limit of %d pixels a side", layout->width,
        layout->height, V4L2PIX_MAX_SIDE);
  return !storage ||
      (check_multiple (
           layout, "width", layout->width, storage->width_multiple, error) &&
          check_height (layout, "height", layout->height, error));
}

static gboolean
resolve_shift (V4l2PixLayout *layout, GError **error)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (layout->format);
  gint most = 16 - (gint) traits->depth[0];
  V4l2PixGroup own, shifted;

  if (layout->sample_shift == V4L2PIX_OWN_SHIFT)
    return TRUE;
  if (!traits->has_word_samples)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "sample-shift=%d needs samples in 16-bit words, which %s does not "
        "have; leave it unset",
        layout->sample_shift, layout->format->name);
  if (layout->sample_shift < 0 || layout->sample_shift > most)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "sample-shift=%d pushes the %u-bit samples of %s out of their 16-bit "
        "words; it must be from 0 to %d",
        layout->sample_shift, traits->depth[0], layout->format->name, most);

  v4l2pix_group_parse (
      &own, layout->format->planes, 0, V4L2PIX_OWN_SHIFT, layout->packing);
  v4l2pix_group_parse (&shifted, layout->format->planes, 0,
      layout->sample_shift, layout->packing);
  if (own.samples[0].bit[0] == shifted.samples[0].bit[0])
    layout->sample_shift = V4L2PIX_OWN_SHIFT;
  return TRUE;
}

static gboolean
check_packing (const V4l2PixLayout *layout, GError **error)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (layout->format);

  if (layout->packing != V4L2PIX_PACKING_MIPI && !traits->is_mipi)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "packing=%s is for MIPI-packed formats such as Y10P and SRGGB12P, not "
        "for %s; leave it unset",
        v4l2pix_packing_name (layout->packing), layout->format->name);
  if (layout->packing == V4L2PIX_PACKING_GIGE && traits->max_depth > 12)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "packing=gige holds 10 or 12 bits, but %s has %u", layout->format->name,
        traits->max_depth);
  return TRUE;
}

static gboolean
check_stored_height (const V4l2PixLayout *layout, gint rows, GError **error)
{
  if (rows == 0 || (rows >= layout->height && rows <= V4L2PIX_MAX_SIDE))
    return check_height (layout, "stored-height", rows, error);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "stored-height=%d counts the picture's rows and those below it, so it "
      "must be from the height, %d, to %d",
      rows, layout->height, V4L2PIX_MAX_SIDE);
}

static gboolean
check_count (
    const V4l2PixLayout *layout, const gchar *what, guint count, GError **error)
{
  if (count == 0 || count == layout->n_planes)
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s has %u entries, but %s needs %u, one for each plane", what, count,
      layout->format->name, layout->n_planes);
}

/* V4L2 scales the first plane's stride by the bytes that a pixel takes. */
static gint64
following_stride (const V4l2PixLayout *layout, guint plane)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (layout->format);
  gint64 scaled = (gint64) layout->stride[0] *
      traits->plane[plane].group_bytes * traits->plane[0].group_pixels /
      ((gint64) traits->plane[plane].group_pixels *
          traits->plane[0].group_bytes);

  return MAX (scaled, v4l2pix_layout_min_stride (layout, plane));
}

static gint64
choose_stride (const V4l2PixLayout *layout,
    const V4l2PixPlaneLayout *plane_layout, guint plane)
{
  if (plane_layout->n_strides > 0)
    return plane_layout->strides[plane];
  if (plane > 0)
    return following_stride (layout, plane);
  return plane_layout->bytesperline ? plane_layout->bytesperline
                                    : v4l2pix_layout_min_stride (layout, 0);
}

static gboolean
check_frame_size (const V4l2PixLayout *layout, guint64 size, GError **error)
{
  if (size <= V4L2PIX_MAX_FRAME_SIZE)
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
      "a frame of %s at %dx%d would take %" G_GUINT64_FORMAT
      " bytes, past the limit of 2 GiB",
      layout->format->name, layout->width, layout->height, size);
}

/* Drivers say how high a column is only by the size of the luma plane. A size
 * that is not whole rows was rounded up to pages. 0 if the offsets tell nothing
 * new. */
static gint
column_height_of (
    const V4l2PixLayout *layout, const V4l2PixPlaneLayout *plane_layout)
{
  const gint64 *offsets = plane_layout->offsets;
  gint64 stride = choose_stride (layout, plane_layout, 0), rows;

  if (plane_layout->n_offsets == 0 || stride < 1 || offsets[0] < 0 ||
      offsets[1] < offsets[0])
    return 0;
  rows = (offsets[1] - offsets[0]) / stride;
  if ((offsets[1] - offsets[0]) % stride != 0 || rows % 2 != 0)
    rows -= rows % layout->format->storage->tile_rows[0];
  if (rows < layout->height || rows > V4L2PIX_MAX_SIDE)
    return 0;
  return rows == column_rows (layout, 0) ? 0 : (gint) rows;
}

/* Whether any row of the picture lies elsewhere in its plane for @stored's
 * stored height. */
static gboolean
moves_rows (const V4l2PixLayout *layout, const V4l2PixLayout *stored)
{
  if (v4l2pix_field_is_sequential (layout->field) &&
      stored->stored_height > layout->height)
    return TRUE;
  if (v4l2pix_storage_has_columns (layout->format->storage))
    return column_rows (stored, 0) != column_rows (layout, 0);
  return is_stored_as (layout, V4L2PIX_STORAGE_Z_TILES) &&
      v4l2pix_layout_rows (stored, 0) != v4l2pix_layout_rows (layout, 0);
}

static gboolean
place_planes (V4l2PixLayout *layout, const V4l2PixPlaneLayout *plane_layout,
    GError **error)
{
  V4l2PixLayout stored = *layout;

  stored.stored_height = plane_layout->stored_height;
  if (!stored.stored_height && is_stored_as (layout, V4L2PIX_STORAGE_COLUMNS))
    stored.stored_height = column_height_of (layout, plane_layout);
  if (moves_rows (layout, &stored))
    layout->stored_height = stored.stored_height;

  for (guint p = 0; p < layout->n_planes; p++) {
    gint64 stride = choose_stride (layout, plane_layout, p);
    gint64 offset = plane_layout->n_offsets > 0 ? plane_layout->offsets[p]
                                                : (gint64) layout->size;
    guint64 end;

    if (!v4l2pix_layout_check_stride (layout, p, stride, error))
      return FALSE;
    if (offset < 0)
      return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "plane %u has the offset %" G_GINT64_FORMAT
          "; offsets must be 0 or more",
          p, offset);
    end =
        (guint64) offset + (guint64) stride * v4l2pix_layout_rows (&stored, p);
    if (!check_frame_size (layout, end, error))
      return FALSE;

    layout->stride[p] = (gint) stride;
    layout->offset[p] = offset;
    layout->size = MAX (layout->size, end);
    layout->min_size = MAX (layout->min_size,
        offset + v4l2pix_layout_extent (layout, p, layout->stride[p]));
  }
  return TRUE;
}

static gboolean
apply_sizeimage (V4l2PixLayout *layout, gint64 sizeimage, GError **error)
{
  if (sizeimage == 0)
    return TRUE;
  if (sizeimage < (gint64) layout->min_size)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "sizeimage=%" G_GINT64_FORMAT
        " is too small for %s at %dx%d with stride %d, whose last plane ends "
        "at %" G_GSIZE_FORMAT,
        sizeimage, layout->format->name, layout->width, layout->height,
        layout->stride[0], layout->min_size);
  if (!check_frame_size (layout, sizeimage, error))
    return FALSE;
  layout->size = sizeimage;
  return TRUE;
}

gboolean
v4l2pix_layout_resolve (V4l2PixLayout *layout,
    const V4l2PixPlaneLayout *plane_layout, GError **error)
{
  static const V4l2PixPlaneLayout none;

  if (!plane_layout)
    plane_layout = &none;
  layout->n_planes = v4l2pix_storage_is_shared (layout->format->storage)
      ? 1
      : v4l2pix_format_traits (layout->format)->n_planes;
  layout->size = layout->min_size = 0;
  layout->stored_height = 0;

  if (!check_size (layout, error) || !resolve_shift (layout, error) ||
      !check_packing (layout, error) ||
      !check_stored_height (layout, plane_layout->stored_height, error))
    return FALSE;
  if (layout->n_planes > 0 &&
      (!check_count (layout, "plane-strides", plane_layout->n_strides, error) ||
          !check_count (
              layout, "plane-offsets", plane_layout->n_offsets, error)))
    return FALSE;
  return place_planes (layout, plane_layout, error) &&
      apply_sizeimage (layout, plane_layout->sizeimage, error);
}
