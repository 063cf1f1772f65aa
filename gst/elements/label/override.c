/* Overrides upstream's caps and video metas with v4l2pixlabel's properties.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/label/override.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "caps/drm.h"
#include "caps/label-properties.h"
#include "caps/stock.h"

static gboolean
is_empty (const V4l2PixLabel *label)
{
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    if (v4l2pix_label_has (label, &v4l2pix_label_properties[i]))
      return FALSE;
  }
  return !label->format;
}

static gboolean
add_if_missing (GQuark name, const GValue *value, gpointer to)
{
  if (!gst_structure_id_has_field (to, name))
    gst_structure_id_set_value (to, name, value);
  return TRUE;
}

/* Carries over what a label does not hold: codec_data, multiview-mode... */
static void
keep_other_fields (GstStructure *candidate, const GstStructure *in,
    const V4l2PixLabel *changes)
{
  gboolean is_v4l2 = gst_structure_has_name (candidate, V4L2PIX_MEDIA_V4L2);

  if (!changes->format)
    v4l2pix_structure_copy_other_fields (candidate, in);
  if (!is_v4l2 &&
      gst_structure_has_name (candidate, gst_structure_get_name (in))) {
    g_autoptr (GstStructure) rest = gst_structure_copy (in);

    gst_structure_remove_fields (
        rest, "drm-format", V4L2PIX_CAPS_DEPTH_FORMAT, NULL);
    if (changes->field)
      gst_structure_remove_field (rest, "field-order");
    gst_structure_foreach (rest, add_if_missing, candidate);
  }
}

/* The memory is the same, so what the caps say about it still holds. */
static void
keep_features (GstCaps *candidates, guint index, const GstCapsFeatures *in)
{
  GstCapsFeatures *features = gst_caps_features_copy (in);

  gst_caps_features_remove (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
  gst_caps_features_remove (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  if (gst_caps_features_contains (gst_caps_get_features (candidates, index),
          GST_CAPS_FEATURE_FORMAT_INTERLACED))
    gst_caps_features_add (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  if (gst_caps_features_get_size (features) > 0)
    gst_caps_set_features (candidates, index, features);
  else
    gst_caps_features_free (features);
}

static gboolean
moves_bytes (const V4l2PixLabel *changes)
{
  return changes->format || changes->width || changes->height ||
      v4l2pix_label_states_strides (changes) ||
      v4l2pix_label_states_offsets (changes);
}

/* The merged @label in DMA_DRM caps, if the input has such caps and they can
 * say it; else empty. As long as the bytes stay, any modifier will do. */
static GstCaps *
make_drm_caps (const GstV4l2PixOverride *override, V4l2PixLabel label,
    const GstStructure *in)
{
  const gchar *drm_format = gst_structure_get_string (in, "drm-format");
  GstCaps *caps = NULL;
  V4l2PixInfo info;

  if (moves_bytes (&override->changes))
    drm_format = label.format ? v4l2pix_drm_format_of (label.format) : NULL;
  if (!override->in.stock.drm || !drm_format)
    return gst_caps_new_empty ();
  label.format = v4l2pix_drm_linear_format (drm_format);
  label.plane_layout = (V4l2PixPlaneLayout){0};
  if (v4l2pix_label_resolve (&label, &info, NULL))
    caps = v4l2pix_info_to_stock_caps (&info);
  if (!caps)
    return gst_caps_new_empty ();
  gst_caps_set_simple (caps, "format", G_TYPE_STRING, V4L2PIX_DMA_DRM,
      "drm-format", G_TYPE_STRING, drm_format, NULL);
  return caps;
}

static GstCaps *
make_candidates (GstV4l2PixOverride *override, GstCaps *in_caps, GError **error)
{
  const V4l2PixLabel *changes = &override->changes;
  g_autoptr (GError) parse_error = NULL;
  V4l2PixLabel label;
  g_autoptr (GstCaps) candidates = NULL;
  GstCaps *others;

  v4l2pix_label_from_caps (&override->in, in_caps, &parse_error);
  label = override->in;
  v4l2pix_label_merge (&label, changes);
  candidates =
      make_drm_caps (override, label, gst_caps_get_structure (in_caps, 0));
  if (parse_error &&
      (parse_error->code != V4L2PIX_ERROR_UNKNOWN_FORMAT ||
          (!changes->format && gst_caps_is_empty (candidates)))) {
    g_propagate_error (error, g_steal_pointer (&parse_error));
    return NULL;
  }
  if (label.format && label.format->support == V4L2PIX_SUPPORT_RADIO &&
      !label.rate) {
    v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s needs a sample rate; set rate to the samples a second",
        label.format->name);
    return NULL;
  }
  others = v4l2pix_label_to_caps (
      &label, TRUE, gst_caps_is_empty (candidates) ? error : NULL);
  if (others)
    gst_caps_append (candidates, others);
  if (gst_caps_is_empty (candidates))
    return NULL;

  if (label.format)
    v4l2pix_label_resolve (&label, &override->actual, NULL);
  for (guint i = 0; i < gst_caps_get_size (candidates); i++) {
    keep_other_fields (gst_caps_get_structure (candidates, i),
        gst_caps_get_structure (in_caps, 0), changes);
    keep_features (candidates, i, gst_caps_get_features (in_caps, 0));
  }
  return g_steal_pointer (&candidates);
}

GstCaps *
gst_v4l2pix_override_init (GstV4l2PixOverride *override, GstCaps *in_caps,
    const V4l2PixLabel *changes, GError **error)
{
  GstCaps *candidates;

  *override = (GstV4l2PixOverride){.changes = *changes};
  if (!is_empty (changes))
    return make_candidates (override, in_caps, error);

  /* With nothing to change, even caps that mean nothing to us go through. */
  candidates = make_candidates (override, in_caps, NULL);
  return candidates ? gst_caps_merge (gst_caps_copy (in_caps), candidates)
                    : gst_caps_copy (in_caps);
}

void
gst_v4l2pix_override_set_output (
    GstV4l2PixOverride *override, const GstCaps *caps)
{
  if (!v4l2pix_info_from_caps (&override->out, caps, NULL))
    override->out = override->actual;
}

static gboolean
matches_caps (const V4l2PixInfo *info, const V4l2PixInfo *caps)
{
  return v4l2pix_layout_same_planes (&info->layout, &caps->layout) &&
      info->layout.width == caps->layout.width &&
      info->layout.height == caps->layout.height &&
      info->palette_offset == caps->palette_offset &&
      info->layout.size >= caps->layout.size;
}

gboolean
gst_v4l2pix_override_needs_meta (const GstV4l2PixOverride *override)
{
  return !matches_caps (&override->actual, &override->out);
}

gboolean
gst_v4l2pix_override_keeps_metas (const GstV4l2PixOverride *override)
{
  const V4l2PixLabel *in = &override->in, *changes = &override->changes;
  const V4l2PixLayout *out = &override->out.layout;

  if (!out->format)
    return TRUE;
  if (in->stock.drm && !override->out.is_drm)
    return FALSE;
  return in->format && v4l2pix_format_same_bytes (in->format, out->format) &&
      in->width == out->width && in->height == out->height &&
      (in->field == V4L2PIX_FIELD_ALTERNATE) ==
      (out->field == V4L2PIX_FIELD_ALTERNATE) &&
      !v4l2pix_label_states_strides (changes) &&
      !v4l2pix_label_states_offsets (changes) &&
      (in->stock.layout ||
          override->out.video_format == GST_VIDEO_FORMAT_UNKNOWN);
}

/* Fills @info with the layout in the buffer's meta, with the properties
 * applied. Fails if that meta adds nothing to the caps, or no longer fits the
 * buffer. */
static gboolean
get_info_from_meta (
    const GstV4l2PixOverride *override, GstBuffer *buffer, V4l2PixInfo *info)
{
  V4l2PixLabel label = override->in;
  V4l2PixInfo caps, own;

  if (v4l2pix_label_states_strides (&override->changes) ||
      !v4l2pix_label_resolve (&label, &caps, NULL) ||
      !v4l2pix_buffer_get_info (buffer, &caps, &own, NULL) ||
      matches_caps (&own, &caps))
    return FALSE;
  label.format = own.layout.format;
  label.width = own.layout.width;
  label.height = own.layout.height;
  label.plane_layout = v4l2pix_plane_layout_in_full (&own.layout);
  label.stock.layout = FALSE;
  v4l2pix_label_merge (&label, &override->changes);
  if (!v4l2pix_label_resolve (&label, info, NULL))
    return FALSE;
  info->palette_offset = override->out.palette_offset ? own.palette_offset : 0;
  return info->layout.min_size <= gst_buffer_get_size (buffer);
}

/* Some GStreamer versions copy the video meta only along with the memory. */
static void
keep_video_meta (GstBuffer *to, GstBuffer *from)
{
  GstMeta *meta = gst_buffer_get_meta (from, GST_VIDEO_META_API_TYPE);

  if (meta && !gst_buffer_get_video_meta (to))
    meta->info->transform_func (to, meta, from,
        g_quark_from_static_string ("gst-copy"),
        &(GstMetaTransformCopy){FALSE, 0, (gsize) -1});
}

/* Makes a new buffer even if @buffer is writable, since the metas that a pool
 * attached are locked. */
static GstBuffer *
share_memory (GstBuffer *buffer)
{
  GstBuffer *shared = gst_buffer_new ();

  /* gst_buffer_copy() would duplicate memory that a driver has mapped. */
  for (guint i = 0; i < gst_buffer_n_memory (buffer); i++)
    gst_buffer_append_memory (shared, gst_buffer_get_memory (buffer, i));
  gst_buffer_copy_into (shared, buffer, GST_BUFFER_COPY_METADATA, 0, -1);
  keep_video_meta (shared, buffer);
  if (buffer->pool)
    gst_buffer_add_parent_buffer_meta (shared, buffer);
  return shared;
}

static void
set_meta (GstBuffer *buffer, const V4l2PixInfo *info)
{
  GstVideoMeta *meta;

  while ((meta = gst_buffer_get_video_meta (buffer)))
    gst_buffer_remove_meta (buffer, &meta->meta);
  if (info)
    v4l2pix_buffer_add_meta (buffer, info);
}

/* A meta with negative strides or its own map function cannot be replaced, so
 * this copies the rows to ordinary memory. Returns NULL if no copy is needed or
 * possible. */
static GstBuffer *
copy_rows (const GstV4l2PixOverride *override, GstBuffer *buffer)
{
  V4l2PixInfo caps, own;
  GstBuffer *copy;

  if (!v4l2pix_buffer_depends_on_meta (buffer) ||
      v4l2pix_label_states_strides (&override->changes) ||
      !v4l2pix_label_resolve (&override->in, &caps, NULL) ||
      !v4l2pix_buffer_get_info (buffer, &caps, &own, NULL))
    return NULL;
  if (own.palette_offset && own.palette_offset <= V4L2PIX_MAX_FRAME_SIZE)
    own.layout.size =
        MAX (own.layout.size, own.palette_offset + V4L2PIX_PALETTE_BYTES);
  copy = v4l2pix_buffer_repack (buffer, &caps, &own, NULL);
  if (copy) {
    gst_buffer_copy_into (copy, buffer, GST_BUFFER_COPY_META, 0, -1);
    set_meta (copy, &own);
  }
  return copy;
}

static gboolean
needs_new_meta (const GstV4l2PixOverride *override, GstBuffer *buffer)
{
  if (gst_buffer_get_video_meta (buffer) &&
      !gst_v4l2pix_override_keeps_metas (override))
    return TRUE;
  return !v4l2pix_buffer_get_usable_meta (buffer) &&
      gst_v4l2pix_override_needs_meta (override);
}

GstBuffer *
gst_v4l2pix_override_apply (
    const GstV4l2PixOverride *override, GstBuffer *buffer, gboolean bottom)
{
  gboolean has_meta = v4l2pix_buffer_get_usable_meta (buffer) != NULL;
  gboolean new_meta = needs_new_meta (override, buffer);
  V4l2PixField field = override->changes.field;
  V4l2PixInfo info;
  GstBuffer *out;

  if (field == V4L2PIX_FIELD_ALTERNATE &&
      GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_ONEFIELD))
    field = 0;
  if (!new_meta && !field)
    return buffer;

  out = new_meta ? copy_rows (override, buffer) : NULL;
  if (!out)
    out = share_memory (buffer);
  if (field)
    v4l2pix_buffer_set_field_flags (out, field, bottom);
  if (new_meta) {
    if (!has_meta || override->out.layout.n_planes == 0 ||
        !get_info_from_meta (override, out, &info))
      info = override->actual;
    info.video_format = override->out.video_format;
    /* DMA_DRM buffers always have a meta, whose strides are in bytes. */
    if (override->out.is_drm &&
        (!info.layout.format || info.layout.format->storage))
      info.video_format = gst_video_format_from_string (V4L2PIX_DMA_DRM);
    set_meta (out,
        matches_caps (&info, &override->out) && !override->out.is_drm ? NULL
                                                                      : &info);
  }
  return out;
}

gint
gst_v4l2pix_override_guess_stride (
    const GstV4l2PixOverride *override, GstBuffer *buffer)
{
  const V4l2PixLayout *stated = &override->actual.layout;
  gsize size = gst_buffer_get_size (buffer);
  V4l2PixLayout trial = *stated;
  V4l2PixPlaneLayout plane_layout = {.bytesperline = stated->stride[0]};
  V4l2PixInfo own;

  if (stated->n_planes == 0 || override->actual.palette_offset ||
      override->in.stock.drm || v4l2pix_buffer_depends_on_meta (buffer) ||
      v4l2pix_label_states_offsets (&override->changes) ||
      get_info_from_meta (override, buffer, &own))
    return 0;
  /* The size is proportional to the stride only if every plane is derived from
   * that one stride. */
  if (!v4l2pix_layout_resolve (&trial, &plane_layout, NULL) ||
      !v4l2pix_layout_same_planes (&trial, stated))
    return 0;
  plane_layout.bytesperline =
      (gint64) gst_util_uint64_scale_round (size, trial.stride[0], trial.size);
  if (plane_layout.bytesperline == stated->stride[0] ||
      !v4l2pix_layout_resolve (&trial, &plane_layout, NULL) ||
      trial.size != size)
    return 0;
  return trial.stride[0];
}

void
gst_v4l2pix_override_remove_fields (GstCaps *caps, const V4l2PixLabel *changes)
{
  const V4l2PixColorimetry *color = &changes->colorimetry;

  for (guint s = 0; s < gst_caps_get_size (caps); s++) {
    GstStructure *structure = gst_caps_get_structure (caps, s);

    for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
      if (v4l2pix_label_has (changes, &v4l2pix_label_properties[i]))
        gst_structure_remove_field (
            structure, v4l2pix_label_properties[i].name);
    }
    if (changes->format)
      gst_structure_remove_fields (structure, "format", "drm-format", NULL);
    if (changes->field)
      gst_structure_remove_fields (
          structure, "interlace-mode", "field-order", NULL);
    if (changes->format || color->colorspace || color->xfer_func ||
        color->ycbcr_enc || color->quantization)
      gst_structure_remove_field (structure, "colorimetry");
  }
}
