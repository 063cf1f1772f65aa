/* The format properties that v4l2pixlabel, v4l2pixparse and v4l2pixsrc share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/format-properties.h"

#include "caps/label-properties.h"
#include "elements/common/enums.h"
#include "format/lookup.h"

#define PROP_PIXELFORMAT GST_V4L2PIX_FORMAT_PROPERTIES_FIRST_ID
#define PROP_FIRST_FIELD (PROP_PIXELFORMAT + 1)

/* Numbers take any value: GObject would drop a bad one with a mere warning,
 * and the stream would go on under the wrong label. */
static GParamSpec *
new_spec (const V4l2PixLabelProperty *field, GParamFlags flags)
{
  const gchar *name = field->name, *title = field->title,
              *description = field->description;

  switch (field->kind) {
    case V4L2PIX_KIND_BOOLEAN:
      return g_param_spec_boolean (name, title, description, FALSE, flags);
    case V4L2PIX_KIND_CHOICE:
      return g_param_spec_enum (name, title, description,
          gst_v4l2pix_enum_type (name, field->choices), field->unset, flags);
    case V4L2PIX_KIND_FRACTION:
      return gst_param_spec_fraction (
          name, title, description, -G_MAXINT, 1, G_MAXINT, 1, 0, 1, flags);
    case V4L2PIX_KIND_ARRAY:
      return gst_param_spec_array (name, title, description,
          g_param_spec_int ("bytes", "Bytes", "The value for one plane",
              G_MININT, G_MAXINT, 0,
              G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS),
          flags);
    default:
      return g_param_spec_int (
          name, title, description, G_MININT, G_MAXINT, field->unset, flags);
  }
}

void
gst_v4l2pix_format_properties_install (GObjectClass *klass, GParamFlags flags)
{
  flags |= G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
  g_object_class_install_property (klass, PROP_PIXELFORMAT,
      g_param_spec_string ("pixelformat", "Pixel format",
          "A V4L2 name such as SRGGB10P, a FourCC such as pRAA, a code such "
          "as 0x41415270, or the name in GStreamer, libcamera, DRM, FFmpeg or "
          "GenICam",
          NULL, flags));
  for (guint i = 0; i < v4l2pix_n_label_properties; i++)
    g_object_class_install_property (klass, PROP_FIRST_FIELD + i,
        new_spec (&v4l2pix_label_properties[i], flags));
}

void
gst_v4l2pix_format_properties_init (GstV4l2PixFormatProperties *props)
{
  props->pixelformat = NULL;
  v4l2pix_label_init (&props->label);
}

void
gst_v4l2pix_format_properties_clear (GstV4l2PixFormatProperties *props)
{
  g_clear_pointer (&props->pixelformat, g_free);
}

static const V4l2PixLabelProperty *
field_of (guint id)
{
  return id - PROP_FIRST_FIELD < v4l2pix_n_label_properties
      ? &v4l2pix_label_properties[id - PROP_FIRST_FIELD]
      : NULL;
}

static void
set_field (
    V4l2PixLabel *label, const V4l2PixLabelProperty *field, const GValue *value)
{
  if (field->kind == V4L2PIX_KIND_CHOICE)
    G_STRUCT_MEMBER (gint, label, field->offset) = g_value_get_enum (value);
  else
    v4l2pix_label_set (label, field, value, NULL);

  /* A property's 0/1 is its default, and not a variable rate. */
  if (label->fps_n == 0)
    label->fps_d = 0;
  if (label->par_n == 0)
    label->par_d = 0;
}

void
gst_v4l2pix_format_properties_set (GstV4l2PixFormatProperties *props,
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  const V4l2PixLabelProperty *field = field_of (id);

  GST_OBJECT_LOCK (object);
  if (id == PROP_PIXELFORMAT) {
    g_free (props->pixelformat);
    props->pixelformat = g_value_dup_string (value);
  } else if (field) {
    set_field (&props->label, field, value);
  } else {
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (object);
}

void
gst_v4l2pix_format_properties_get (GstV4l2PixFormatProperties *props,
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  const V4l2PixLabelProperty *field = field_of (id);

  GST_OBJECT_LOCK (object);
  if (id == PROP_PIXELFORMAT) {
    g_value_set_string (value, props->pixelformat);
  } else if (field && field->kind == V4L2PIX_KIND_CHOICE) {
    g_value_set_enum (
        value, G_STRUCT_MEMBER (gint, &props->label, field->offset));
  } else if (field) {
    g_value_unset (value);
    v4l2pix_label_get (&props->label, field, value);
  } else {
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (object);
}

static gboolean
check_entries (const gchar *name, guint count, GError **error)
{
  return count <= V4L2PIX_MAX_PLANES ||
      v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "%s has %u entries, but no format has more than %d planes", name,
          count, V4L2PIX_MAX_PLANES);
}

gboolean
gst_v4l2pix_format_properties_read (GstV4l2PixFormatProperties *props,
    GstElement *element, gboolean any_fourcc, V4l2PixLabel *label,
    GError **error)
{
  g_autofree gchar *text = NULL;
  guint32 fourcc;

  GST_OBJECT_LOCK (element);
  *label = props->label;
  text = g_strdup (props->pixelformat);
  GST_OBJECT_UNLOCK (element);

  if (!check_entries ("plane-strides", label->plane_layout.n_strides, error) ||
      !check_entries ("plane-offsets", label->plane_layout.n_offsets, error))
    return FALSE;
  if (!text || !*text)
    return TRUE;
  if (any_fourcc && !v4l2pix_format_parse (text, NULL) &&
      v4l2pix_fourcc_parse (text, &fourcc)) {
    label->unknown_fourcc = fourcc;
    return TRUE;
  }
  return v4l2pix_label_set_text (label, "pixelformat", text, error);
}
