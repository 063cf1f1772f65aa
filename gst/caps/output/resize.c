/* What the crop and demosaic=half do to the sizes in caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/resize.h"

#include "caps/caps.h"
#include "caps/interlace.h"
#include "caps/value-list.h"
#include "format/lookup.h"

typedef struct
{
  gint64 removed;
  /* 2 where caps count the rows of both fields, and a buffer holds one. */
  gint unit;
  gboolean halves, is_input;
} Side;

typedef struct
{
  gint64 least, most;
} Span;

static Span
to_output (const Side *side, Span in)
{
  Span out = {MAX ((in.least + side->unit - 1) / side->unit - side->removed, 1),
      (in.most + side->unit - 1) / side->unit - side->removed};

  if (side->halves && out.most > 0)
    out = (Span){MAX (out.least / 2, 1), MAX (out.most / 2, 1)};
  return (Span){out.least * side->unit, out.most * side->unit};
}

/* Where any size will do, inputs that the crop leaves nothing of get through
 * too, to be refused with a message. */
static Span
to_input (const Side *side, Span out)
{
  Span in = {(out.least + side->unit - 1) / side->unit, out.most / side->unit};

  if (side->halves)
    in = (Span){2 * in.least, 2 * in.most + 1};
  return (Span){out.least <= 1 && out.most > 1
          ? 1
          : (in.least + side->removed) * side->unit,
      (in.most + side->removed) * side->unit};
}

/* Leaves @result unset if no size is left. */
static void
resize_span (const Side *side, Span span, gint step, GValue *result)
{
  span = side->is_input ? to_output (side, span) : to_input (side, span);
  span.most = MIN (span.most, G_MAXINT);
  /* A range can only step through multiples. */
  if (side->halves || span.least % step != 0 || span.most % step != 0)
    step = 1;
  if (span.least == span.most)
    g_value_set_int (g_value_init (result, G_TYPE_INT), (gint) span.least);
  else if (span.least < span.most)
    gst_value_set_int_range_step (g_value_init (result, GST_TYPE_INT_RANGE),
        (gint) span.least, (gint) span.most, step);
}

static void
resize_entry (const Side *side, const GValue *value, GValue *result)
{
  if (G_VALUE_HOLDS_INT (value))
    resize_span (side, (Span){g_value_get_int (value), g_value_get_int (value)},
        1, result);
  else if (GST_VALUE_HOLDS_INT_RANGE (value))
    resize_span (side,
        (Span){gst_value_get_int_range_min (value),
            gst_value_get_int_range_max (value)},
        gst_value_get_int_range_step (value), result);
}

static gboolean
resize_field (GstStructure *structure, const gchar *name, const Side *side)
{
  const GValue *value = gst_structure_get_value (structure, name);
  GValue result = G_VALUE_INIT;

  if (!value)
    return TRUE;
  for (guint i = 0; i < v4l2pix_value_count (value); i++) {
    GValue entry = G_VALUE_INIT, merged = G_VALUE_INIT;

    resize_entry (side,
        GST_VALUE_HOLDS_LIST (value) ? gst_value_list_get_value (value, i)
                                     : value,
        &entry);
    if (G_IS_VALUE (&entry) && G_IS_VALUE (&result)) {
      gst_value_list_merge (&merged, &result, &entry);
      g_value_unset (&result);
      g_value_unset (&entry);
      result = merged;
    } else if (G_IS_VALUE (&entry)) {
      result = entry;
    }
  }
  if (!G_IS_VALUE (&result))
    return FALSE;
  gst_structure_take_value (structure, name, &result);
  return TRUE;
}

static gboolean
resize_structure (
    GstCapsFeatures *features, GstStructure *structure, gpointer data)
{
  const Side *sides = data;
  Side down = sides[1];

  if (!gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2) &&
      v4l2pix_field_set_from_structure (structure, features) ==
          V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_ALTERNATE))
    down.unit = 2;
  return resize_field (structure, "width", &sides[0]) &&
      resize_field (structure, "height", &down);
}

GstCaps *
v4l2pix_caps_resize (GstCaps *caps, GstPadDirection direction,
    const V4l2PixSettings *settings, gboolean halves)
{
  gboolean is_input = direction == GST_PAD_SINK;
  Side sides[] = {
      {(gint64) settings->crop_left + settings->crop_right, 1, halves,
          is_input},
      {(gint64) settings->crop_top + settings->crop_bottom, 1, halves,
          is_input},
  };

  if (!halves && sides[0].removed == 0 && sides[1].removed == 0)
    return caps;
  caps = gst_caps_make_writable (caps);
  gst_caps_filter_and_map_in_place (caps, resize_structure, sides);
  return caps;
}

static gboolean
select_formats (
    GstCapsFeatures *features, GstStructure *structure, gpointer data)
{
  const GValue *formats = gst_structure_get_value (structure, "format");
  g_autoptr (GPtrArray) kept = g_ptr_array_new ();
  gboolean bayer = GPOINTER_TO_INT (data);

  if (!gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2))
    return gst_structure_has_name (structure, V4L2PIX_MEDIA_BAYER) == bayer;
  if (!formats)
    return TRUE;
  for (guint i = 0; i < v4l2pix_value_count (formats); i++) {
    const V4l2PixFormat *format =
        v4l2pix_format_from_name (v4l2pix_value_nth_string (formats, i));

    if (format && (format->model == V4L2PIX_MODEL_BAYER) == bayer)
      g_ptr_array_add (kept, (gpointer) format->name);
  }
  if (kept->len > 0)
    v4l2pix_structure_set_strings (
        structure, "format", (const gchar *const *) kept->pdata, kept->len);
  return kept->len > 0;
}

GstCaps *
v4l2pix_caps_select_bayer (const GstCaps *caps, gboolean bayer)
{
  GstCaps *selected = gst_caps_copy (caps);

  gst_caps_filter_and_map_in_place (
      selected, select_formats, GINT_TO_POINTER (bayer));
  return selected;
}
