/* Template caps, made from the table of formats.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "format/lookup.h"

/* The name of @format in one media type, or NULL. */
typedef const gchar *(*Namer) (const V4l2PixFormat *format);

static const gchar *
stock_name (const V4l2PixFormat *format)
{
  return v4l2pix_stock_has_format (format) &&
          v4l2pix_format_from_stock (format->stock) == format
      ? format->stock
      : NULL;
}

static const gchar *
raw_name (const V4l2PixFormat *format)
{
  return format->model != V4L2PIX_MODEL_BAYER ? stock_name (format) : NULL;
}

static const gchar *
bayer_name (const V4l2PixFormat *format)
{
  return format->model == V4L2PIX_MODEL_BAYER ? stock_name (format) : NULL;
}

static const gchar *
v4l2_name (const V4l2PixFormat *format)
{
  return format->fourcc && format->support != V4L2PIX_SUPPORT_RADIO
      ? format->name
      : NULL;
}

static const gchar *
radio_name (const V4l2PixFormat *format)
{
  return format->support == V4L2PIX_SUPPORT_RADIO ? format->name : NULL;
}

static void
append_name (GValue *list, const gchar *name)
{
  GValue entry = G_VALUE_INIT;

  g_value_set_string (g_value_init (&entry, G_TYPE_STRING), name);
  gst_value_list_append_and_take_value (list, &entry);
}

static void
append_formats (
    GstCaps *caps, const gchar *description, Namer namer, guint support_bits)
{
  g_auto (GValue) names = G_VALUE_INIT;
  GstCaps *added;

  g_value_init (&names, GST_TYPE_LIST);
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    const gchar *name =
        support_bits & 1u << format->support ? namer (format) : NULL;

    if (name)
      append_name (&names, name);
  }
  if (gst_value_list_get_size (&names) == 0)
    return;
  added = gst_caps_from_string (description);
  gst_caps_set_value (added, "format", &names);
  gst_caps_append (caps, added);
}

/* Sizes past our limits get through, to be refused with a message. */
#define FORMAT ", format=unset"
#define PICTURE                                                                \
  FORMAT ", width=" GST_VIDEO_SIZE_RANGE ", height=" GST_VIDEO_SIZE_RANGE      \
         ", framerate=" GST_VIDEO_FPS_RANGE
#define ALTERNATE                                                              \
  "(" GST_CAPS_FEATURE_FORMAT_INTERLACED ")" PICTURE                           \
  ", interlace-mode=alternate"

GstCaps *
v4l2pix_caps_new_template (guint support_bits)
{
  GstCaps *caps = gst_caps_new_empty ();

  append_formats (caps, V4L2PIX_MEDIA_RAW PICTURE, raw_name, support_bits);
  append_formats (caps, V4L2PIX_MEDIA_BAYER PICTURE, bayer_name, support_bits);
  append_formats (caps, V4L2PIX_MEDIA_RAW ALTERNATE, raw_name, support_bits);
  append_formats (
      caps, V4L2PIX_MEDIA_BAYER ALTERNATE, bayer_name, support_bits);
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_formats[i].support == V4L2PIX_SUPPORT_CODEC &&
        support_bits & V4L2PIX_SUPPORT_BIT (CODEC))
      caps = gst_caps_merge (
          caps, gst_caps_from_string (v4l2pix_formats[i].stock));
  }
  append_formats (caps, V4L2PIX_MEDIA_V4L2 PICTURE, v4l2_name, support_bits);
  append_formats (caps, V4L2PIX_MEDIA_RADIO FORMAT ", rate=(int)[1, max]",
      radio_name, support_bits);
  return caps;
}

GstCaps *
v4l2pix_caps_new_industrial_bayer (void)
{
  GstCaps *caps = gst_caps_from_string (V4L2PIX_MEDIA_BAYER PICTURE);
  g_auto (GValue) names = G_VALUE_INIT;

  g_value_init (&names, GST_TYPE_LIST);
  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    if (n->library == V4L2PIX_LIBRARY_TISCAMERA &&
        n->spec.format->model == V4L2PIX_MODEL_BAYER)
      append_name (&names, n->name);
  }
  gst_caps_set_value (caps, "format", &names);
  return caps;
}
