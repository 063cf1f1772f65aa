/* Filling in what an output label leaves open, for the library and the command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/complete.h"

#include "caps/caps.h"
#include "caps/output/color.h"
#include "caps/output/field-mode.h"

static V4l2PixField
choose_field (const V4l2PixLabel *in, const V4l2PixOutputRules *rules)
{
  V4l2PixField from = in->field ? (V4l2PixField) in->field : V4L2PIX_FIELD_NONE;

  if (from != V4L2PIX_FIELD_ALTERNATE)
    return v4l2pix_best_field_mode (from, from, rules->fields);
  return rules->fields_are_pictures
      ? V4L2PIX_FIELD_NONE
      : v4l2pix_best_field_mode (
            from, V4L2PIX_FIELD_INTERLACED_TB, rules->fields);
}

/* The caps of a downstream element that asks for just the colour of @out. */
static GstStructure *
stated_color_to_structure (const V4l2PixLabel *out)
{
  g_autofree gchar *text = NULL;
  GstStructure *structure;
  V4l2PixLabel color;

  v4l2pix_label_init (&color);
  color.colorimetry = out->colorimetry;
  color.chroma_site = out->chroma_site;
  color.premultiplied = out->premultiplied;
  structure = v4l2pix_label_to_structure (&color);
  if (!out->stock.color)
    return structure;

  gst_structure_set_name (structure, V4L2PIX_MEDIA_RAW);
  gst_structure_set (structure, "height", G_TYPE_INT,
      out->field == V4L2PIX_FIELD_ALTERNATE ? 2 * out->height : out->height,
      NULL);
  if (out->stock.has_colorimetry)
    text = gst_video_colorimetry_to_string (&out->stock.colorimetry);
  if (text)
    gst_structure_set (structure, "colorimetry", G_TYPE_STRING, text, NULL);
  return structure;
}

static gboolean
choose_color (V4l2PixLabel *out, const V4l2PixLabel *in,
    const V4l2PixOutputRules *rules, GError **error)
{
  g_autoptr (GstStructure) structure = stated_color_to_structure (out);
  V4l2PixLabel chosen;
  V4l2PixLoss unused;

  if (!(rules->colorspace_means_defaults && out->colorimetry.colorspace))
    v4l2pix_choose_colorimetry (
        structure, out->format->model, in, rules->color_mode, &unused);
  v4l2pix_choose_color_details (structure, out->format, in);
  if (!v4l2pix_label_from_structure (&chosen, structure, error))
    return FALSE;
  out->colorimetry = chosen.colorimetry;
  out->chroma_site = chosen.chroma_site;
  out->premultiplied = chosen.premultiplied;
  out->stock.has_colorimetry = chosen.stock.has_colorimetry;
  out->stock.colorimetry = chosen.stock.colorimetry;
  return TRUE;
}

gboolean
v4l2pix_output_complete (V4l2PixLabel *out, const V4l2PixLabel *in,
    const V4l2PixOutputRules *rules, GError **error)
{
  if (out->fps_n == 0) {
    out->fps_n = in->fps_n;
    out->fps_d = in->fps_d;
  }
  if (out->par_n == 0) {
    out->par_n = in->par_n;
    out->par_d = in->par_d;
  }
  if (!out->field)
    out->field = choose_field (in, rules);
  return choose_color (out, in, rules, error);
}
