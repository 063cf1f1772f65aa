/* Says which stated options do nothing for a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/notes.h"

#include "engine/stages/resample.h"
#include "format/colorimetry.h"
#include "format/tone-map.h"
#include "format/transfer.h"

/* Each of the functions below says why its option does nothing, or gives
 * NULL. */
typedef const gchar *(*Reason) (
    const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated);

static gboolean
reads (const V4l2PixPlanBuilder *builder, V4l2PixModel model)
{
  return builder->conversion->in.format->model == model;
}

static gboolean
has_coding (const V4l2PixPlanBuilder *builder, V4l2PixCoding coding)
{
  return builder->conversion->in.format->coding == coding ||
      builder->conversion->out.format->coding == coding;
}

static gboolean
labels_differ_in_light (const V4l2PixPlanBuilder *builder, gboolean primaries)
{
  const V4l2PixColor in = v4l2pix_color_as_stated (&builder->treatment->color),
                     out = v4l2pix_color_as_stated (
                         &builder->conversion->out_color);

  return v4l2pix_transfers_differ (in.transfer, out.transfer, 16) ||
      (primaries && v4l2pix_primaries_differ (in.primaries, out.primaries));
}

static gboolean
could_map_tones (
    const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  return v4l2pix_transfer_is_hdr (builder->from.color.transfer) &&
      (V4L2PIX_IS_STATED (stated, tone_map)
              ? stated->tone_map != V4L2PIX_TONE_MAP_CLIP
              : stated->look == V4L2PIX_LOOK_NATURAL);
}

static const gchar *
chroma_filter (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  const V4l2PixColorDescription *from = &builder->from, *to = &builder->to;

  if (from->model == V4L2PIX_MODEL_GREY ||
      (to->model == V4L2PIX_MODEL_GREY && builder->is_matrix_only &&
          from->color.encoding == to->color.encoding) ||
      (v4l2pix_grid_is_same (&from->chroma_x, &to->chroma_x) &&
          v4l2pix_grid_is_same (&from->chroma_y, &to->chroma_y)))
    return "no chroma is resampled";
  return NULL;
}

static const gchar *
color_mode (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  return labels_differ_in_light (builder, TRUE) ||
          could_map_tones (builder, stated)
      ? NULL
      : "the curve and the primaries stay the same anyway";
}

static const gchar *
bayer_only (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  return reads (builder, V4L2PIX_MODEL_BAYER) ? NULL : "it is for Bayer input";
}

static const gchar *
demosaic (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (builder->keeps_mosaic)
    return "the mosaic is kept";
  if (reads (builder, V4L2PIX_MODEL_BAYER) &&
      builder->settings->demosaic != stated->demosaic)
    return "Bayer output keeps the input's size";
  return bayer_only (builder, stated);
}

static const gchar *
view (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (!v4l2pix_format_traits (builder->conversion->in.format)->is_stereo)
    return "the input has only one view";
  if (v4l2pix_format_traits (builder->conversion->out.format)->is_stereo)
    return "the output keeps both views";
  return NULL;
}

static const gchar *
alpha (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (!v4l2pix_format_traits (builder->conversion->out.format)->has_alpha)
    return "the output has no alpha";
  if (v4l2pix_format_traits (builder->conversion->in.format)->has_alpha)
    return "the input has alpha of its own";
  return NULL;
}

static const gchar *
palette (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (has_coding (builder, V4L2PIX_CODING_PALETTE) ||
      builder->settings->false_color == V4L2PIX_FALSE_COLOR_PALETTE)
    return NULL;
  return reads (builder, V4L2PIX_MODEL_GREY)
      ? "grey takes its colours only with false-color=palette"
      : "it is for PAL8, and for false-color=palette";
}

static const gchar *
alaw_table (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  return has_coding (builder, V4L2PIX_CODING_ALAW)
      ? NULL
      : "it is for the ALAW8 formats";
}

static const gchar *
levels (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  return reads (builder, V4L2PIX_MODEL_BAYER) ||
          reads (builder, V4L2PIX_MODEL_GREY)
      ? NULL
      : "it is for grey and Bayer input";
}

static const gchar *
auto_levels (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (levels (builder, stated))
    return levels (builder, stated);
  return stated->auto_levels && !builder->treatment->automatic.black_level &&
          !builder->treatment->automatic.white_level
      ? "black-level and white-level are both stated"
      : NULL;
}

static const gchar *
look (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  const V4l2PixSettings *used = builder->settings;

  if (stated->look == V4L2PIX_LOOK_EXACT)
    return NULL;
  if (reads (builder, V4L2PIX_MODEL_BAYER))
    return used->look == stated->look ? NULL : "Bayer output stays undeveloped";
  if (stated->color_mode == V4L2PIX_COLOR_MODE_MATRIX &&
      could_map_tones (builder, stated))
    return "color-mode=matrix rules out tone mapping";
  if (used->auto_levels || used->false_color != V4L2PIX_FALSE_COLOR_NONE ||
      labels_differ_in_light (builder, FALSE))
    return NULL;
  if (used->tone_map != V4L2PIX_TONE_MAP_CLIP)
    return "the output keeps the input's HDR curve";
  return "the picture is left as it is";
}

static const gchar *
color_matrix (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (builder->treatment->has_matrix ||
      !v4l2pix_settings_have_color_matrix (stated))
    return NULL;
  return reads (builder, V4L2PIX_MODEL_BAYER)
      ? "Bayer output stays undeveloped"
      : "it is for Bayer input, and for RGB in the raw colorspace";
}

static const gchar *
tuning_file (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (!stated->tuning_file || v4l2pix_meter_uses_tuning (builder->meter))
    return NULL;
  return levels (builder, stated) ? levels (builder, stated)
                                  : "it has no black level, matrix or "
                                    "white-balance curve that applies here";
}

static const gchar *
tone_map (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  const V4l2PixTransfer from = builder->from.color.transfer;

  if (!v4l2pix_transfer_is_hdr (from))
    return "it is for PQ and HLG input";
  if (stated->color_mode == V4L2PIX_COLOR_MODE_MATRIX)
    return "color-mode=matrix only relabels the curve";
  if (!v4l2pix_tone_map_applies (from, builder->to.color.transfer))
    return "the output's curve has no less range";
  return NULL;
}

static const gchar *
false_color (const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  if (!reads (builder, V4L2PIX_MODEL_GREY))
    return "it is for grey and depth input";
  return stated->false_color != V4L2PIX_FALSE_COLOR_NONE &&
          builder->settings->false_color == V4L2PIX_FALSE_COLOR_NONE
      ? "the output has no colour"
      : NULL;
}

/* The options that are not listed always count. */
static const struct
{
  const gchar *name;
  gsize offset;
  Reason reason;
} options[] = {
#define ROW(name, member, reason)                                              \
  {                                                                            \
    name, offsetof (V4l2PixSettings, member), reason                           \
  }
    ROW ("look", look, look),
    ROW ("chroma-filter", chroma_filter, chroma_filter),
    ROW ("color-mode", color_mode, color_mode),
    ROW ("demosaic", demosaic, demosaic),
    ROW ("view", view, view),
    ROW ("alpha", alpha, alpha),
    ROW ("palette", palette, palette),
    ROW ("alaw-table", alaw_table, alaw_table),
    ROW ("black-level", black_level, levels),
    ROW ("white-level", white_level, levels),
    ROW ("auto-levels", auto_levels, auto_levels),
    ROW ("auto-white-balance", auto_white_balance, bayer_only),
    ROW ("red-gain", red_gain, bayer_only),
    ROW ("blue-gain", blue_gain, bayer_only),
    ROW ("color-matrix", color_matrix, color_matrix),
    ROW ("tuning-file", tuning_file, tuning_file),
    ROW ("tone-map", tone_map, tone_map),
    ROW ("false-color", false_color, false_color),
#undef ROW
};

gchar **
v4l2pix_plan_notes (
    const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated)
{
  GPtrArray *notes = g_ptr_array_new ();

  for (guint i = 0; i < G_N_ELEMENTS (options); i++) {
    const gchar *reason = v4l2pix_settings_is_stated (stated, options[i].offset)
        ? options[i].reason (builder, stated)
        : NULL;

    if (reason)
      g_ptr_array_add (notes,
          g_strdup_printf ("%s does nothing from %s to %s: %s", options[i].name,
              builder->conversion->in.format->name,
              builder->conversion->out.format->name, reason));
  }
  g_ptr_array_add (notes, NULL);
  return (gchar **) g_ptr_array_free (notes, FALSE);
}
