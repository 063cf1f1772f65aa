/* The caps that v4l2pixconvert reads but never writes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/input-only.h"

#include "caps/caps.h"
#include "caps/drm.h"
#include "caps/value-list.h"

static gpointer
make_industrial_caps (gpointer unused)
{
  GstCaps *caps = v4l2pix_caps_new_industrial_bayer ();

  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  return caps;
}

static const GstStructure *
industrial_bayer (void)
{
  static GOnce once = G_ONCE_INIT;

  return gst_caps_get_structure (g_once (&once, make_industrial_caps, NULL), 0);
}

gboolean
v4l2pix_structure_is_input_only (const GstStructure *structure)
{
  return gst_structure_has_name (structure, V4L2PIX_MEDIA_RAW)
      ? v4l2pix_structure_allows (structure, "format", V4L2PIX_DMA_DRM)
      : gst_structure_can_intersect (structure, industrial_bayer ());
}

/* Copies the structures of that @media_type, or all if it is NULL. */
static GstCaps *
copy_kind (const GstCaps *caps, const gchar *media_type, gboolean in_dmabuf)
{
  GstCaps *copy = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GstStructure *structure = gst_caps_get_structure (caps, i);
    GstCapsFeatures *features;

    if (media_type && !gst_structure_has_name (structure, media_type))
      continue;
    features = gst_caps_features_copy (gst_caps_get_features (caps, i));
    if (in_dmabuf) {
      gst_caps_features_remove (
          features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
      gst_caps_features_add (features, V4L2PIX_FEATURE_DMABUF);
    }
    gst_caps_append_structure_full (
        copy, gst_structure_copy (structure), features);
  }
  return copy;
}

GstCaps *
v4l2pix_caps_input_only (const GstCaps *caps)
{
  GstCaps *result = copy_kind (caps, V4L2PIX_MEDIA_BAYER, FALSE);
  GstCaps *any_drm = copy_kind (caps, V4L2PIX_MEDIA_RAW, TRUE), *known_drm;

  gst_caps_set_value (result, "format",
      gst_structure_get_value (industrial_bayer (), "format"));
  gst_caps_set_simple (any_drm, "format", G_TYPE_STRING, V4L2PIX_DMA_DRM, NULL);
  known_drm = gst_caps_copy (any_drm);
  for (guint i = 0; i < gst_caps_get_size (known_drm); i++)
    v4l2pix_structure_list_drm_formats (gst_caps_get_structure (known_drm, i));

  gst_caps_append (result, known_drm);
  gst_caps_append (result, copy_kind (caps, NULL, TRUE));
  /* No list can hold every height of Broadcom's columns. Other modifiers get
   * through too, to be refused by name. */
  gst_caps_append (result, any_drm);
  return result;
}

static gboolean
keep_readable (
    GstCapsFeatures *features, GstStructure *structure, gpointer unused)
{
  const GValue *values = gst_structure_get_value (structure, "drm-format");
  g_autoptr (GPtrArray) kept = g_ptr_array_new_with_free_func (g_free);

  if (!values)
    return TRUE;
  for (guint i = 0; i < v4l2pix_value_count (values); i++) {
    const gchar *name = v4l2pix_value_nth_string (values, i);

    if (name && v4l2pix_drm_format_is_readable (name))
      g_ptr_array_add (kept, g_strdup (name));
  }
  if (kept->len > 0)
    v4l2pix_structure_set_strings (
        structure, "drm-format", (const gchar *const *) kept->pdata, kept->len);
  return kept->len > 0;
}

void
v4l2pix_caps_drop_unreadable (GstCaps **caps, gboolean only_choice)
{
  g_autoptr (GstCaps) readable = gst_caps_copy (*caps);

  gst_caps_filter_and_map_in_place (readable, keep_readable, NULL);
  if (!only_choice || !gst_caps_is_empty (readable))
    gst_caps_take (caps, g_steal_pointer (&readable));
}
