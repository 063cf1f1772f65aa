/* Choosing the output caps that lose least.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/fixate.h"

#include "caps/caps.h"
#include "caps/output/color.h"
#include "caps/output/field-mode.h"
#include "caps/output/picture.h"
#include "caps/output/transform.h"
#include "caps/value-list.h"
#include "engine/converter.h"
#include "format/lookup.h"

#define N_MODELS (V4L2PIX_MODEL_HSV + 1)

typedef struct
{
  V4l2PixLoss loss;
  const V4l2PixFormat *format;
  /* The index of its caps in Choice.partial_caps. */
  guint partial;
} Candidate;

typedef struct
{
  /* The input, and the picture that the options make of it. */
  V4l2PixLabel source, in;
  /* The input's caps, with the height of the picture. */
  GstStructure *in_structure;
  /* Whether the picture is more than the cropped input. */
  gboolean is_developed;
  V4l2PixColorMode color_mode;
  /* The output so far, if its colorimetry is to be kept; or NULL. */
  const GstStructure *running;
  /* Output caps with all chosen but the format and what depends on it. */
  GstCaps *partial_caps;
  GArray *candidates;
} Choice;

/* Whether structure @index is only our own offer of the unchanged input, which
 * downstream has echoed. It does not tell what downstream itself asks for. */
static gboolean
is_echo (const GstCaps *allowed, guint index, const GstCaps *in)
{
  GstStructure *structure = gst_caps_get_structure (allowed, index);
  GstCapsFeatures *features = gst_caps_get_features (allowed, index);

  if (!gst_caps_is_subset_structure_full (in, structure, features))
    return FALSE;
  for (guint i = 0; i < gst_caps_get_size (allowed); i++) {
    GstStructure *other = gst_caps_get_structure (allowed, i);

    if (gst_caps_features_is_equal (
            features, gst_caps_get_features (allowed, i)) &&
        gst_structure_is_subset (structure, other) &&
        !gst_structure_is_subset (other, structure))
      return TRUE;
  }
  return FALSE;
}

/* Downstream caps that name a format, but no stride, shift or packing, ask for
 * the format's usual bytes. */
static gboolean
expects_other_bytes (const GstStructure *wanted, const GstStructure *in)
{
  static const gchar *const fields[] = {"bytesperline", "plane-strides",
      "plane-offsets", "sizeimage", "stored-height", "sample-shift", "packing"};

  if (!gst_structure_get_string (wanted, "format"))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (fields); i++) {
    if (gst_structure_has_field (in, fields[i]) &&
        !gst_structure_has_field (wanted, fields[i]))
      return TRUE;
  }
  return FALSE;
}

static gboolean
allows_unchanged (const GstCaps *allowed, const GstCaps *in)
{
  const GstStructure *own = gst_caps_get_structure (in, 0);

  for (guint i = 0; i < gst_caps_get_size (allowed); i++) {
    const GstStructure *wanted = gst_caps_get_structure (allowed, i);

    if (gst_caps_features_is_equal (gst_caps_get_features (in, 0),
            gst_caps_get_features (allowed, i)) &&
        gst_structure_is_subset (own, wanted) &&
        !expects_other_bytes (wanted, own) && !is_echo (allowed, i, in))
      return TRUE;
  }
  return FALSE;
}

static const V4l2PixFormat *
nth_format (const GstStructure *structure, guint index)
{
  const gchar *name = v4l2pix_value_nth_string (
      gst_structure_get_value (structure, "format"), index);

  return gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2)
      ? v4l2pix_format_from_name (name)
      : v4l2pix_format_from_stock (name);
}

/* Muxers stop when the colorimetry changes. So where only a label is at stake,
 * a running stream keeps the one that it has: in color-mode=matrix, between
 * curves that are shown alike, and not to or from a wide gamut. */
static gboolean
keeps_colorimetry (const Choice *choice, const GstCaps *running)
{
  V4l2PixColor in = v4l2pix_label_color (&choice->in);
  V4l2PixInfo out;

  return choice->color_mode == V4L2PIX_COLOR_MODE_MATRIX && running &&
      gst_structure_has_field (
          gst_caps_get_structure (running, 0), "colorimetry") &&
      v4l2pix_info_from_caps (&out, running, NULL) &&
      v4l2pix_transfers_are_shown_alike (in.transfer, out.color.transfer) &&
      (in.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020) ==
      (out.color.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020);
}

static void
keep_running_colorimetry (
    const Choice *choice, const GstStructure *wanted, GstStructure *out)
{
  const gchar *format = gst_structure_get_string (wanted, "format");

  if (choice->running && !gst_structure_has_field (out, "colorimetry") &&
      gst_structure_has_name (out, gst_structure_get_name (choice->running)) &&
      !g_strcmp0 (format, gst_structure_get_string (choice->running, "format")))
    gst_structure_set_value (out, "colorimetry",
        gst_structure_get_value (choice->running, "colorimetry"));
}

static void
add_candidates (
    Choice *choice, const GstStructure *wanted, const GstCapsFeatures *features)
{
  g_autoptr (GstStructure) common = gst_structure_copy (wanted);
  guint count =
      v4l2pix_value_count (gst_structure_get_value (wanted, "format"));
  /* Colour is chosen once for each model. */
  Candidate models[N_MODELS] = {0};
  V4l2PixTransfer transfers[N_MODELS] = {0};
  V4l2PixFieldChange change;

  gst_structure_remove_field (common, "format");
  keep_running_colorimetry (choice, wanted, common);
  change = v4l2pix_choose_field (
      common, features, &choice->in, choice->in_structure);
  for (guint i = 0; change != V4L2PIX_FIELDS_IMPOSSIBLE && i < count; i++) {
    const V4l2PixFormat *format = nth_format (wanted, i);
    Candidate candidate, *model;

    if (!format || format->support != V4L2PIX_SUPPORT_CONVERT)
      continue;
    model = &models[format->model];
    if (!model->format) {
      GstStructure *partial = gst_structure_copy (common);
      V4l2PixColor color = v4l2pix_choose_colorimetry (partial, format->model,
          &choice->in, choice->color_mode, &model->loss);

      transfers[format->model] = color.transfer;
      model->partial = gst_caps_get_size (choice->partial_caps);
      gst_caps_append_structure_full (
          choice->partial_caps, partial, gst_caps_features_copy (features));
    }
    model->format = format;
    if (choice->is_developed &&
        !v4l2pix_output_can_show (&choice->in, &choice->source, format->model,
            transfers[format->model]))
      continue;
    candidate = *model;
    v4l2pix_loss_add_formats (&candidate.loss, choice->in.format, format);
    if (choice->is_developed)
      v4l2pix_loss_add_copy (&candidate.loss, choice->in.format, format);
    if (change >= V4L2PIX_FIELDS_REGROUPED)
      candidate.loss.of[V4L2PIX_LOSS_FIELDS] = change;
    else
      candidate.loss.of[V4L2PIX_LOSS_COPY] += change;
    g_array_append_val (choice->candidates, candidate);
  }
}

static gint
compare_candidates (gconstpointer a, gconstpointer b)
{
  return v4l2pix_loss_compare (
      &((const Candidate *) a)->loss, &((const Candidate *) b)->loss);
}

/* Takes the least that is at least @needed from a range or a list. */
static void
fixate_at_least (GstStructure *out, const gchar *field, gint needed)
{
  const GValue *allowed = gst_structure_get_value (out, field);
  g_auto (GValue) enough = G_VALUE_INIT;
  GValue common = G_VALUE_INIT;

  if (!allowed || needed >= G_MAXINT)
    return;
  gst_value_set_int_range (
      g_value_init (&enough, GST_TYPE_INT_RANGE), needed, G_MAXINT);
  if (gst_value_intersect (&common, allowed, &enough))
    gst_structure_take_value (out, field, &common);
  gst_structure_fixate_field_nearest_int (out, field, needed);
}

static void
fixate_padding (GstStructure *out)
{
  V4l2PixLabel label;
  V4l2PixInfo info;

  if (!v4l2pix_label_from_structure (&label, out, NULL) ||
      !v4l2pix_label_resolve (&label, &info, NULL))
    return;
  fixate_at_least (out, "bytesperline", info.layout.stride[0]);
  if (v4l2pix_label_from_structure (&label, out, NULL) &&
      v4l2pix_label_resolve (&label, &info, NULL))
    fixate_at_least (out, "sizeimage", (gint) info.layout.size);
}

/* Fixes the other fields. Pixels stay as near to square as they can. */
static GstCaps *
fixate_rest (GstCaps *caps)
{
  GstStructure *out = gst_caps_get_structure (caps, 0);

  if (gst_structure_has_field (out, "pixel-aspect-ratio"))
    gst_structure_fixate_field_nearest_fraction (
        out, "pixel-aspect-ratio", 1, 1);
  return gst_caps_fixate (caps);
}

static GstCaps *
complete (const Choice *choice, const Candidate *candidate, GError **error)
{
  g_autoptr (GstCaps) caps =
      gst_caps_copy_nth (choice->partial_caps, candidate->partial);
  GstStructure *out = gst_caps_get_structure (caps, 0);
  const V4l2PixFormat *format = candidate->format;
  gboolean is_v4l2 = gst_structure_has_name (out, V4L2PIX_MEDIA_V4L2);
  V4l2PixInfo info;

  gst_structure_set (out, "format", G_TYPE_STRING,
      is_v4l2 ? format->name : format->stock, NULL);
  v4l2pix_choose_color_details (out, format, &choice->in);
  if (is_v4l2)
    fixate_padding (out);
  caps = fixate_rest (caps);
  if (!v4l2pix_info_from_caps (&info, caps, error))
    return NULL;
  if (v4l2pix_layout_planes_overlap (&info.layout)) {
    v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "its plane-offsets make the planes of %s overlap", format->name);
    return NULL;
  }
  if (!info.color.assumed.transfer &&
      info.color.transfer != v4l2pix_label_color (&choice->source).transfer)
    gst_structure_remove_fields (gst_caps_get_structure (caps, 0),
        "mastering-display-info", "content-light-level", NULL);
  return g_steal_pointer (&caps);
}

static GstCaps *
choose (Choice *choice, GstCaps *in, GstCaps *allowed, GError **error)
{
  g_autoptr (GError) reason = NULL;

  for (guint i = 0; i < gst_caps_get_size (allowed); i++) {
    const GstCapsFeatures *features = gst_caps_get_features (allowed, i);

    if (v4l2pix_convert_can_map (features, GST_PAD_SRC) &&
        !is_echo (allowed, i, in))
      add_candidates (choice, gst_caps_get_structure (allowed, i), features);
  }
  /* The sort is stable, so downstream's order settles ties. */
  g_array_sort (choice->candidates, compare_candidates);
  for (guint i = 0; i < choice->candidates->len; i++) {
    GstCaps *caps =
        complete (choice, &g_array_index (choice->candidates, Candidate, i),
            reason ? NULL : &reason);

    if (caps)
      return caps;
  }
  if (reason)
    g_propagate_error (error, g_steal_pointer (&reason));
  else
    v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "the heights or fields differ by more than moving rows; insert "
        "videoscale, deinterlace or interlace");
  return NULL;
}

/* Caps that cannot be read can still be passed on, if downstream takes them. */
static GstCaps *
pass_on (GstCaps *in, GstCaps *allowed)
{
  GstCaps *common =
      gst_caps_intersect_full (in, allowed, GST_CAPS_INTERSECT_FIRST);

  if (!gst_caps_is_empty (common))
    return fixate_rest (gst_caps_truncate (common));
  gst_caps_unref (common);
  return NULL;
}

/* The answer to a filtered query comes in the order of the filter, which is
 * ours. This puts it back into the order of what downstream @prefers. */
static GstCaps *
in_order_of (GstCaps *allowed, GstCaps *prefers)
{
  GstCaps *ordered =
      gst_caps_intersect_full (prefers, allowed, GST_CAPS_INTERSECT_FIRST);

  if (gst_caps_is_empty (ordered))
    gst_caps_replace (&ordered, allowed);
  return ordered;
}

/* Takes a @choice with its labels and mode. */
static GstCaps *
choose_for_picture (Choice choice, GstCaps *in, GstCaps *allowed,
    GstPad *srcpad, GError **error)
{
  g_autoptr (GstStructure) structure =
      gst_structure_copy (gst_caps_get_structure (in, 0));
  g_autoptr (GstCaps) partial_caps = gst_caps_new_empty ();
  g_autoptr (GstCaps) running = gst_pad_get_current_caps (srcpad);
  g_autoptr (GstCaps) prefers = gst_pad_peer_query_caps (srcpad, NULL);
  g_autoptr (GstCaps) ordered = in_order_of (allowed, prefers);
  g_autoptr (GArray) candidates =
      g_array_new (FALSE, FALSE, sizeof (Candidate));
  gboolean counts_both_fields = choice.in.field == V4L2PIX_FIELD_ALTERNATE &&
      !gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2);

  if (choice.in.height != choice.source.height ||
      choice.in.width != choice.source.width)
    gst_structure_set (structure, "height", G_TYPE_INT,
        choice.in.height * (counts_both_fields ? 2 : 1), NULL);
  choice.in_structure = structure;
  choice.partial_caps = partial_caps;
  choice.candidates = candidates;
  if (keeps_colorimetry (&choice, running))
    choice.running = gst_caps_get_structure (running, 0);
  return choose (&choice, in, ordered, error);
}

/* Other memory cannot be written, so there equal caps would mean that the
 * levels are not applied. */
static gboolean
needs_system_memory (
    GstCaps *in, const V4l2PixLabel *label, const V4l2PixSettings *settings)
{
  g_autoptr (V4l2PixConverter) converter = NULL;
  V4l2PixConversion conversion;
  V4l2PixInfo info;

  if (v4l2pix_convert_can_map (gst_caps_get_features (in, 0), GST_PAD_SRC) ||
      !v4l2pix_label_resolve (label, &info, NULL))
    return FALSE;
  converter = v4l2pix_converter_new ();
  conversion = v4l2pix_output_conversion (&info, &info, settings);
  return !v4l2pix_converter_configure (
             converter, &conversion, settings, NULL) ||
      !v4l2pix_converter_is_relabel (converter);
}

GstCaps *
v4l2pix_convert_caps_fixate (GstCaps *in, GstCaps *allowed, GstPad *srcpad,
    const V4l2PixSettings *settings, GError **error)
{
  Choice choice = {.color_mode = settings->color_mode};
  g_autoptr (GError) reason = NULL;
  V4l2PixLabel cropped;
  GstCaps *out;

  if (!v4l2pix_convert_caps_read (in, &choice.source, &reason)) {
    out = allows_unchanged (allowed, in) ? gst_caps_ref (in)
                                         : pass_on (in, allowed);
    if (!out)
      g_propagate_error (error, g_steal_pointer (&reason));
    return out;
  }
  if (!v4l2pix_output_crop (&cropped, &choice.source, settings, error) ||
      !v4l2pix_output_picture (
          &choice.in, &choice.source, NULL, settings, error))
    return NULL;

  /* Only if downstream cannot show the developed picture does it get the one
   * that came in. */
  choice.is_developed = !v4l2pix_pictures_are_alike (&choice.in, &cropped);
  out =
      choice.is_developed || needs_system_memory (in, &choice.source, settings)
      ? choose_for_picture (choice, in, allowed, srcpad, NULL)
      : NULL;
  if (out)
    return out;
  if (allows_unchanged (allowed, in))
    return gst_caps_ref (in);
  choice.in = cropped;
  choice.is_developed = FALSE;
  return choose_for_picture (choice, in, allowed, srcpad, error);
}
