/* The caps that one pad of v4l2pixconvert allows on the other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/transform.h"

#include "caps/caps.h"
#include "caps/drm.h"
#include "caps/interlace.h"
#include "caps/output/input-only.h"
#include "caps/output/picture.h"
#include "caps/output/resize.h"
#include "caps/value-list.h"

#define N_SHIFTS 3
#define OVERLAY_FEATURE GST_CAPS_FEATURE_META_GST_VIDEO_OVERLAY_COMPOSITION

static gpointer
make_convertible_caps (gpointer unused)
{
  GstCaps *caps = v4l2pix_caps_new_template (V4L2PIX_SUPPORT_BIT (CONVERT));

  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  return caps;
}

/* One structure for each kind of caps, with all of its formats. */
static GstCaps *
convertible_caps (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, make_convertible_caps, NULL);
}

static GstCaps *
new_template (gboolean with_input_only)
{
  GstCaps *caps = gst_caps_copy (convertible_caps ());

  if (with_input_only)
    gst_caps_append (caps, v4l2pix_caps_input_only (caps));
  gst_caps_append (caps,
      gst_caps_from_string (V4L2PIX_MEDIA_RAW
          "(ANY), width=" GST_VIDEO_SIZE_RANGE ", height=" GST_VIDEO_SIZE_RANGE
          ", framerate=" GST_VIDEO_FPS_RANGE));
  return caps;
}

GstCaps *
v4l2pix_convert_caps_new_template (void)
{
  return new_template (TRUE);
}

gboolean
v4l2pix_convert_can_map (
    const GstCapsFeatures *features, GstPadDirection direction)
{
  for (guint i = 0; i < gst_caps_features_get_size (features); i++) {
    const gchar *feature = gst_caps_features_get_nth (features, i);

    if (!g_str_equal (feature, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY) &&
        !g_str_equal (feature, GST_CAPS_FEATURE_FORMAT_INTERLACED) &&
        !g_str_equal (feature, OVERLAY_FEATURE) &&
        !(direction == GST_PAD_SINK &&
            g_str_equal (feature, V4L2PIX_FEATURE_DMABUF)))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_convertible (const GstStructure *structure, const GstCapsFeatures *features,
    GstPadDirection direction)
{
  const GstCaps *kinds = convertible_caps ();

  if (!v4l2pix_convert_can_map (features, direction))
    return FALSE;
  if (direction == GST_PAD_SINK && v4l2pix_structure_is_input_only (structure))
    return TRUE;
  for (guint i = 0; i < gst_caps_get_size (kinds); i++) {
    const GstStructure *kind = gst_caps_get_structure (kinds, i);

    if (gst_structure_has_name (kind, gst_structure_get_name (structure)))
      return gst_structure_can_intersect (kind, structure);
  }
  return FALSE;
}

gboolean
v4l2pix_convert_caps_are_convertible (
    const GstCaps *caps, GstPadDirection direction)
{
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    if (is_convertible (gst_caps_get_structure (caps, i),
            gst_caps_get_features (caps, i), direction))
      return TRUE;
  }
  return gst_caps_is_any (caps);
}

static gboolean
has_separate_views (const GstStructure *structure)
{
  const gchar *mode = gst_structure_get_string (structure, "multiview-mode");

  return !g_strcmp0 (mode, "separated") ||
      !g_strcmp0 (mode, "multiview-separated");
}

gboolean
v4l2pix_convert_caps_read (
    const GstCaps *caps, V4l2PixLabel *label, GError **error)
{
  V4l2PixInfo info;

  if (!v4l2pix_convert_caps_are_convertible (caps, GST_PAD_SINK))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "this format or kind of memory can only pass through unchanged");
  if (has_separate_views (gst_caps_get_structure (caps, 0)))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "buffers that hold separate views can only pass through unchanged; "
        "put the views side by side first, as glviewconvert does");
  return v4l2pix_label_from_caps (label, caps, error) &&
      v4l2pix_label_resolve (label, &info, error);
}

/* Copies what a conversion does not change: the size, the rates and the fields
 * that we do not know. */
static GstStructure *
copy_kept_fields (const GstStructure *structure)
{
  static const gchar *const kept[] = {
      "width", "height", "framerate", "pixel-aspect-ratio"};
  GstStructure *copy = gst_structure_new_empty (V4L2PIX_MEDIA_RAW);

  for (guint i = 0; i < G_N_ELEMENTS (kept); i++) {
    const GValue *value = gst_structure_get_value (structure, kept[i]);

    if (value)
      gst_structure_set_value (copy, kept[i], value);
  }
  v4l2pix_structure_copy_other_fields (copy, structure);
  return copy;
}

static gboolean
has_any_height (const GstStructure *structure)
{
  const GValue *height = gst_structure_get_value (structure, "height");

  return !height ||
      (GST_VALUE_HOLDS_INT_RANGE (height) &&
          gst_value_get_int_range_min (height) <= 1 &&
          gst_value_get_int_range_max (height) >= V4L2PIX_MAX_SIDE);
}

/* Doubles or halves the height. A list becomes the full range. FALSE if no
 * height is left. */
static gboolean
shift_height (GstStructure *structure, gint shift)
{
  const GValue *height = gst_structure_get_value (structure, "height");
  gint least = 1, most = V4L2PIX_MAX_SIDE;

  if (G_VALUE_HOLDS_INT (height)) {
    least = most = g_value_get_int (height);
  } else if (GST_VALUE_HOLDS_INT_RANGE (height)) {
    least = gst_value_get_int_range_min (height);
    most = gst_value_get_int_range_max (height);
  }
  least = CLAMP (least, 1, V4L2PIX_MAX_SIDE);
  most = CLAMP (most, 1, V4L2PIX_MAX_SIDE);
  least = shift > 0 ? least * 2 : (least + 1) / 2;
  most = shift > 0 ? most * 2 : most / 2;

  if (least == most)
    gst_structure_set (structure, "height", G_TYPE_INT, least, NULL);
  else if (least < most)
    gst_structure_set (
        structure, "height", GST_TYPE_INT_RANGE, least, most, NULL);
  return least <= most;
}

/* Finds the field modes that the other pad can have, grouped by whether its
 * height is then the same, half or double. */
static void
reach_fields (V4l2PixFieldSet own, gboolean own_v4l2, V4l2PixFieldSet others,
    gboolean others_v4l2, GstPadDirection direction,
    V4l2PixFieldSet reached[N_SHIFTS])
{
  for (guint a = 0; own >> a; a++) {
    for (guint b = 0; own & V4L2PIX_FIELD_BIT (a) && others >> b; b++) {
      V4l2PixFieldChange change = direction == GST_PAD_SINK
          ? v4l2pix_field_change (a, b)
          : v4l2pix_field_change (b, a);
      gint shift = v4l2pix_field_height_shift (a, own_v4l2, b, others_v4l2);

      if (change != V4L2PIX_FIELDS_IMPOSSIBLE)
        reached[shift > 0 ? 2 : -shift] |= others & V4L2PIX_FIELD_BIT (b);
    }
  }
}

gboolean
v4l2pix_features_have_overlay (const GstCapsFeatures *features)
{
  return !gst_caps_features_is_any (features) &&
      gst_caps_features_contains (features, OVERLAY_FEATURE);
}

/* The features of one @kind of caps, for a stream that has @own. An overlay
 * that is still to be drawn stays in the caps, or nobody would draw it. */
static GstCapsFeatures *
counterpart_features (const GstCapsFeatures *own, const GstCapsFeatures *kind)
{
  GstCapsFeatures *features =
      gst_caps_features_copy (v4l2pix_features_have_overlay (own) ? own : kind);

  if (v4l2pix_features_have_dmabuf (features)) {
    gst_caps_features_remove (features, V4L2PIX_FEATURE_DMABUF);
    gst_caps_features_add (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
  }
  if (gst_caps_features_contains (kind, GST_CAPS_FEATURE_FORMAT_INTERLACED))
    gst_caps_features_add (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  else
    gst_caps_features_remove (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  return features;
}

/* Adds what @structure allows in caps of one @kind, as yet without formats:
 * comparing their long lists is what makes caps slow. */
static GstCaps *
merge_counterparts (GstCaps *result, const GstStructure *structure,
    const GstCapsFeatures *own_features, guint kind_index,
    GstPadDirection direction)
{
  V4l2PixFieldSet fields =
      v4l2pix_field_set_from_structure (structure, own_features);
  GstStructure *kind = gst_caps_get_structure (convertible_caps (), kind_index);
  GstCapsFeatures *features =
      gst_caps_get_features (convertible_caps (), kind_index);
  V4l2PixFieldSet reached[N_SHIFTS] = {0};

  /* The template has other features only for video/x-raw. */
  if (v4l2pix_features_have_overlay (own_features) &&
      !gst_structure_has_name (kind, V4L2PIX_MEDIA_RAW))
    return result;

  reach_fields (fields, gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2),
      v4l2pix_field_set_from_structure (kind, features),
      gst_structure_has_name (kind, V4L2PIX_MEDIA_V4L2), direction, reached);
  if (has_any_height (structure)) {
    reached[0] |= reached[1] | reached[2];
    reached[1] = reached[2] = 0;
  }

  for (guint i = 0; i < N_SHIFTS; i++) {
    GstStructure *other;

    if (!reached[i])
      continue;
    other = copy_kept_fields (structure);
    gst_structure_set_name (other, gst_structure_get_name (kind));
    v4l2pix_field_set_to_structure (reached[i], other);
    if (i == 0 || shift_height (other, i == 2 ? 1 : -1))
      result = gst_caps_merge_structure_full (
          result, other, counterpart_features (own_features, features));
    else
      gst_structure_free (other);
  }
  return result;
}

static GstCaps *
counterparts_of_kind (
    GstCaps *caps, guint kind_index, GstPadDirection direction)
{
  const GValue *formats = gst_structure_get_value (
      gst_caps_get_structure (convertible_caps (), kind_index), "format");
  GstCaps *result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    result = merge_counterparts (result, gst_caps_get_structure (caps, i),
        gst_caps_get_features (caps, i), kind_index, direction);
  gst_caps_set_value (result, "format", formats);
  return result;
}

static GstCaps *
counterparts (GstCaps *caps, GstPadDirection direction)
{
  GstCaps *result = gst_caps_new_empty ();

  for (guint k = 0; k < gst_caps_get_size (convertible_caps ()); k++)
    gst_caps_append (result, counterparts_of_kind (caps, k, direction));
  return result;
}

/* The crop counts the rows of the input, so it comes before fields are woven or
 * split. */
static GstCaps *
resized_counterparts (GstCaps *caps, GstPadDirection direction,
    const V4l2PixSettings *settings, gboolean halves)
{
  g_autoptr (GstCaps) pictures = NULL;

  if (direction == GST_PAD_SRC)
    return v4l2pix_caps_resize (
        counterparts (caps, direction), direction, settings, halves);
  pictures =
      v4l2pix_caps_resize (gst_caps_ref (caps), direction, settings, halves);
  return counterparts (pictures, direction);
}

/* With demosaic=half, the size halves from Bayer to any other format. */
static GstCaps *
counterparts_with_half (
    GstCaps *caps, GstPadDirection direction, const V4l2PixSettings *settings)
{
  gboolean is_input = direction == GST_PAD_SINK;
  g_autoptr (GstCaps) halving = v4l2pix_caps_select_bayer (caps, is_input);
  g_autoptr (GstCaps) others = v4l2pix_caps_select_bayer (caps, !is_input);
  g_autoptr (GstCaps) halved =
      resized_counterparts (halving, direction, settings, TRUE);
  g_autoptr (GstCaps) whole =
      resized_counterparts (halving, direction, settings, FALSE);
  GstCaps *result = v4l2pix_caps_select_bayer (halved, !is_input);

  gst_caps_append (result, v4l2pix_caps_select_bayer (whole, is_input));
  gst_caps_append (
      result, resized_counterparts (others, direction, settings, FALSE));
  return result;
}

/* Nothing passes through a crop, but a source that can should still pick a
 * format that downstream takes. */
static GstCaps *
same_formats_uncropped (GstCaps *wanted, const V4l2PixSettings *settings)
{
  GstCaps *caps = gst_caps_intersect_full (
      wanted, convertible_caps (), GST_CAPS_INTERSECT_FIRST);

  caps = gst_caps_make_writable (caps);
  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    gst_structure_remove_fields (gst_caps_get_structure (caps, i),
        "bytesperline", "plane-strides", "plane-offsets", "sizeimage",
        "stored-height", NULL);
  return v4l2pix_caps_resize (caps, GST_PAD_SRC, settings, FALSE);
}

static gboolean
keep_convertible (
    GstCapsFeatures *features, GstStructure *structure, gpointer direction)
{
  return is_convertible (structure, features, GPOINTER_TO_INT (direction));
}

/* Caps that leave out `field` are progressive, and must not come back from a
 * query with a list of modes: a caps filter could no longer set them. */
static GstCaps *
keep_field_unstated (GstCaps *answer)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (answer); i++) {
    GstCaps *choice = gst_caps_copy_nth (answer, i);
    GstStructure *structure = gst_caps_get_structure (choice, 0);

    if (v4l2pix_structure_allows (structure, "field", "none") &&
        !gst_structure_get_string (structure, "field"))
      gst_structure_remove_field (structure, "field");
    caps = gst_caps_merge (caps, choice);
  }
  gst_caps_unref (answer);
  return caps;
}

/* Takes @caps. */
static GstCaps *
apply_filter (GstCaps *caps, GstPadDirection direction, GstCaps *filter)
{
  GstCaps *filtered;

  if (!filter)
    return caps;
  filtered = gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST);
  gst_caps_unref (caps);
  return direction == GST_PAD_SRC && gst_caps_is_fixed (filter)
      ? keep_field_unstated (filtered)
      : filtered;
}

GstCaps *
v4l2pix_convert_caps_transform (GstCaps *caps, GstPadDirection direction,
    const V4l2PixSettings *settings, GstCaps *filter)
{
  GstCaps *result =
      gst_caps_is_any (caps) ? new_template (FALSE) : gst_caps_copy (caps);
  g_autoptr (GstCaps) sources = gst_caps_copy (result);
  GstCaps *converted, *last;

  gst_caps_filter_and_map_in_place (
      sources, keep_convertible, GINT_TO_POINTER (direction));
  if (v4l2pix_settings_crop (settings))
    gst_caps_take (&result,
        direction == GST_PAD_SRC ? same_formats_uncropped (sources, settings)
                                 : gst_caps_new_empty ());
  converted = settings->demosaic == V4L2PIX_DEMOSAIC_HALF
      ? counterparts_with_half (sources, direction, settings)
      : resized_counterparts (sources, direction, settings, FALSE);
  last = direction == GST_PAD_SRC ? v4l2pix_caps_input_only (converted)
                                  : gst_caps_new_empty ();
  gst_caps_append (result, converted);

  /* What is only read comes last even if the filter lists it first. */
  result = gst_caps_make_writable (apply_filter (result, direction, filter));
  last = gst_caps_make_writable (apply_filter (last, direction, filter));
  if (filter)
    v4l2pix_caps_drop_unreadable (&last, gst_caps_is_empty (result));
  gst_caps_append (result, last);
  return result;
}
