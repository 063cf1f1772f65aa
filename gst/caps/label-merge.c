/* Correcting one label with another.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/label-properties.h"

static void
copy_field (V4l2PixLabel *to, const V4l2PixLabel *from,
    const V4l2PixLabelProperty *field)
{
  g_auto (GValue) value = G_VALUE_INIT;

  v4l2pix_label_get (from, field, &value);
  v4l2pix_label_set (to, field, &value, NULL);
}

/* Whether the rows of every plane take the same bytes in both. */
static gboolean
is_same_shape (const V4l2PixLayout *a, const V4l2PixLayout *b)
{
  if (a->n_planes != b->n_planes)
    return FALSE;
  for (guint p = 0; p < a->n_planes; p++) {
    if (v4l2pix_layout_min_stride (a, p) != v4l2pix_layout_min_stride (b, p) ||
        v4l2pix_layout_rows (a, p) != v4l2pix_layout_rows (b, p))
      return FALSE;
  }
  return TRUE;
}

/* Stock caps imply GStreamer's strides and offsets. Renaming the format does
 * not move the planes, so if its rows keep their size those are now stated. */
static void
keep_stock_layout (V4l2PixLabel *label, const V4l2PixLabel *old)
{
  V4l2PixLayout layout;
  V4l2PixInfo before;

  if (!old->stock.layout || !label->format ||
      !v4l2pix_label_resolve (old, &before, NULL))
    return;
  v4l2pix_layout_init (&layout, label->format, label->width, label->height);
  if (v4l2pix_layout_resolve (&layout, NULL, NULL) &&
      is_same_shape (&layout, &before.layout))
    label->plane_layout = v4l2pix_plane_layout_in_full (&before.layout);
}

static void
change_format (V4l2PixLabel *label, const V4l2PixLabel *changes)
{
  const V4l2PixFormat *old = label->format;

  label->format = changes->format;
  label->unknown_fourcc = changes->unknown_fourcc;
  if (old && old != label->format)
    label->stock.layout = FALSE;
  /* The matrix and range of a stock colorimetry do not hold for another colour
   * model. */
  if (old && label->format && label->format->model != old->model) {
    label->stock.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_UNKNOWN;
    label->stock.colorimetry.range = GST_VIDEO_COLOR_RANGE_UNKNOWN;
  }
}

static gboolean
holds (const V4l2PixLabel *label)
{
  V4l2PixInfo info;

  return v4l2pix_label_resolve (label, &info, NULL) &&
      !v4l2pix_layout_planes_overlap (&info.layout);
}

/* Drops the old strides, offsets, shift and packing that no longer fit. It
 * starts with those in @changes alone, and adds each old one that leaves the
 * label valid. */
static void
drop_misfits (V4l2PixLabel *label, const V4l2PixLabel *changes)
{
  static const gchar *const names[] = {"sample-shift", "packing",
      "plane-strides", "bytesperline", "stored-height", "plane-offsets",
      "sizeimage"};
  V4l2PixLabel kept = *label;

  kept.plane_layout = changes->plane_layout;
  kept.sample_shift = changes->sample_shift;
  kept.packing = changes->packing;
  if (holds (label) || !holds (&kept))
    return;

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    const V4l2PixLabelProperty *field = v4l2pix_label_property_find (names[i]);
    V4l2PixLabel trial = kept;

    copy_field (&trial, label, field);
    if (holds (&trial))
      kept = trial;
  }
  *label = kept;
}

/* A new stored height replaces the old offsets. The old size stays only if it
 * has room for every stored row. */
static void
follow_stored_height (V4l2PixLabel *label, const V4l2PixLabel *changes)
{
  V4l2PixLabel unsized;
  V4l2PixInfo info;

  label->plane_layout.n_offsets = changes->plane_layout.n_offsets;
  unsized = *label;
  unsized.plane_layout.sizeimage = 0;
  if (v4l2pix_label_resolve (&unsized, &info, NULL) &&
      label->plane_layout.sizeimage < (gint64) info.layout.size)
    label->plane_layout.sizeimage = changes->plane_layout.sizeimage;
}

static gboolean
changes_bytes (const V4l2PixLabel *changes)
{
  return changes->format || changes->width || changes->height ||
      v4l2pix_label_states_strides (changes) ||
      v4l2pix_label_states_offsets (changes) ||
      changes->packing == V4L2PIX_PACKING_GIGE;
}

void
v4l2pix_label_merge (V4l2PixLabel *label, const V4l2PixLabel *changes)
{
  const V4l2PixLabel old = *label;

  if (changes->format || changes->unknown_fourcc)
    change_format (label, changes);
  if (changes->width)
    label->width = changes->width;
  if (changes->height)
    label->height = changes->height;
  if (changes->field)
    label->stock.mixed = FALSE;

  if (v4l2pix_label_states_strides (changes)) {
    label->plane_layout.bytesperline = 0;
    label->plane_layout.n_strides = 0;
  } else {
    keep_stock_layout (label, &old);
  }
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    if (v4l2pix_label_has (changes, &v4l2pix_label_properties[i]))
      copy_field (label, changes, &v4l2pix_label_properties[i]);
  }
  if (changes->plane_layout.stored_height)
    follow_stored_height (label, changes);
  if (changes_bytes (changes))
    drop_misfits (label, changes);
}
