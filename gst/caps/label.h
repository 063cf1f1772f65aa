/* What caps, properties or a driver say about a stream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/info.h"
#include "format/other-names.h"

G_BEGIN_DECLS

#define V4L2PIX_UNSET (-1)

/* Nothing here is checked, and anything may be unset: 0 unless noted.
 * v4l2pix_label_resolve() fills in the defaults, and gives a V4l2PixInfo. */
typedef struct
{
  const V4l2PixFormat *format;
  /* Instead of a format: a code that the table lacks. */
  guint32 unknown_fourcc;
  /* As in V4L2, the height counts the rows in one buffer. */
  gint width, height;
  /* Unset while the denominator is 0. The rate counts frames, not fields. */
  gint fps_n, fps_d;
  gint par_n, par_d;
  V4l2PixPlaneLayout plane_layout;
  /* A V4l2PixField. */
  gint field;
  V4l2PixColorimetry colorimetry;
  /* A GstVideoChromaSite. */
  gint chroma_site;
  /* A boolean, a count and a V4l2PixPacking; each may be V4L2PIX_UNSET. */
  gint premultiplied, sample_shift, packing;
  /* Radio samples a second. */
  gint rate;

  /* From video/x-raw and video/x-bayer, for what the above leaves unset. */
  struct
  {
    /* Whether GStreamer's defaults hold instead of V4L2's. */
    gboolean layout, color;
    gboolean has_colorimetry;
    GstVideoColorimetry colorimetry;
    /* interlace-mode=mixed; the field is then `interlaced`. */
    gboolean mixed;
    /* The format comes from a `drm-format`, and so does any stride. */
    gboolean drm;
  } stock;
} V4l2PixLabel;

void v4l2pix_label_init (V4l2PixLabel *label);

/* Sets the format, or else the unknown code. */
void v4l2pix_label_set_fourcc (V4l2PixLabel *label, guint32 fourcc);

/* Sets the format, and what else its name says and @label leaves unset. */
void v4l2pix_label_set_format_spec (
    V4l2PixLabel *label, const V4l2PixFormatSpec *spec);

/* Overwrites @label with all that is set in @changes. Of the rest, what cannot
 * hold any longer (a stride too small for the new width) is unset. */
void v4l2pix_label_merge (V4l2PixLabel *label, const V4l2PixLabel *changes);

/* Needs a known format and, unless it is a standard codec or radio, a size.
 * Formats whose frames have no fixed size get no planes. */
gboolean v4l2pix_label_resolve (
    const V4l2PixLabel *label, V4l2PixInfo *info, GError **error);

static inline gboolean
v4l2pix_label_states_strides (const V4l2PixLabel *label)
{
  return label->plane_layout.bytesperline || label->plane_layout.n_strides;
}

/* Whether it says where the planes start, outright or by a stored height. */
static inline gboolean
v4l2pix_label_states_offsets (const V4l2PixLabel *label)
{
  return label->plane_layout.n_offsets || label->plane_layout.stored_height;
}

/* Whether any of the colorimetry is stated. */
gboolean v4l2pix_label_states_color (const V4l2PixLabel *label);

/* The colour alone, which cannot fail. Without a format it is Y'CbCr's. */
V4l2PixColor v4l2pix_label_color (const V4l2PixLabel *label);

/* Says the same in V4L2's terms: all of the colour, and only the padding that
 * does not follow from the rules. FALSE if the colour is only the nearest. */
gboolean v4l2pix_label_from_info (V4l2PixLabel *label, const V4l2PixInfo *info);

/* The siting of the same meaning that has a name in caps. */
GstVideoChromaSite v4l2pix_chroma_site_named (GstVideoChromaSite site);

G_END_DECLS
