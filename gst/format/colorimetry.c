/* V4L2's and GStreamer's ways of stating colour.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/colorimetry.h"

/* GStreamer takes anything taller for high definition. */
#define STANDARD_DEFINITION_ROWS 576

#define PRIMARIES(name) GST_VIDEO_COLOR_PRIMARIES_##name
#define TRANSFER(name) V4L2PIX_TRANSFER_##name
#define ENCODING(name) V4L2PIX_ENCODING_##name

/* clang-format off */
static const struct
{
  GstVideoColorPrimaries primaries;
  V4l2PixTransfer transfer;
  V4l2PixEncoding encoding;
} colorspaces[] = {
#define ROW(name, primaries, transfer, encoding) [V4L2PIX_COLORSPACE_##name] = \
    {PRIMARIES (primaries), TRANSFER (transfer), ENCODING (encoding)}
  ROW (SMPTE170M, SMPTE170M, BT601,     BT601),
  ROW (SMPTE240M, SMPTE240M, SMPTE240M, SMPTE240M),
  ROW (REC709,    BT709,     BT709,     BT709),
  ROW (BT878,     UNKNOWN,   BT709,     BT601),
  ROW (470M,      BT470M,    BT709,     BT601),
  ROW (470BG,     BT470BG,   BT709,     BT601),
  ROW (JPEG,      BT709,     SRGB,      BT601),
  ROW (SRGB,      BT709,     SRGB,      BT601),
  ROW (OPRGB,     ADOBERGB,  OPRGB,     BT601),
  ROW (BT2020,    BT2020,    BT2020_10, BT2020),
  ROW (RAW,       UNKNOWN,   LINEAR,    BT601),
  ROW (DCI_P3,    SMPTERP431, DCI_P3,   BT709),
#undef ROW
};

/* What GStreamer and V4L2 call a value, or else the nearest that they have.
 * Where rows share a name, looking it up finds the first. */
typedef struct
{
  gint gst, v4l2;
  enum
  {
    IN_BOTH,
    NOT_IN_GST,
    NOT_IN_V4L2,
  } lack;
} Names;

static const Names transfers[V4L2PIX_TRANSFER_COUNT] = {
#define ROW(name, gst, v4l2, lack) [TRANSFER (name)] = \
    {GST_VIDEO_TRANSFER_##gst, V4L2PIX_XFER_FUNC_##v4l2, lack}
  ROW (LINEAR,    GAMMA10,      NONE,      IN_BOTH),
  ROW (BT709,     BT709,        709,       IN_BOTH),
  ROW (BT601,     BT601,        709,       IN_BOTH),
  ROW (BT2020_10, BT2020_10,    709,       IN_BOTH),
  /* V4L2 uses the rounded constants at any depth. */
  ROW (BT2020_12, BT2020_12,    709,       IN_BOTH),
  ROW (SRGB,      SRGB,         SRGB,      IN_BOTH),
  ROW (OPRGB,     ADOBERGB,     OPRGB,     IN_BOTH),
  ROW (SMPTE240M, SMPTE240M,    SMPTE240M, IN_BOTH),
  ROW (DCI_P3,    GAMMA28,      DCI_P3,    NOT_IN_GST),
  ROW (SMPTE2084, SMPTE2084,    SMPTE2084, IN_BOTH),
  ROW (HLG,       ARIB_STD_B67, SMPTE2084, NOT_IN_V4L2),
  ROW (GAMMA18,   GAMMA18,      OPRGB,     NOT_IN_V4L2),
  ROW (GAMMA20,   GAMMA20,      OPRGB,     NOT_IN_V4L2),
  ROW (GAMMA22,   GAMMA22,      OPRGB,     NOT_IN_V4L2),
  ROW (GAMMA28,   GAMMA28,      DCI_P3,    NOT_IN_V4L2),
  ROW (LOG100,    LOG100,       SRGB,      NOT_IN_V4L2),
  ROW (LOG316,    LOG316,       SRGB,      NOT_IN_V4L2),
#undef ROW
};

static const Names encodings[V4L2PIX_ENCODING_COUNT] = {
#define ROW(name, gst, v4l2, lack) [ENCODING (name)] = \
    {GST_VIDEO_COLOR_MATRIX_##gst, V4L2PIX_##v4l2, lack}
  ROW (BT601,           BT601,     YCBCR_ENC_601,              IN_BOTH),
  ROW (BT709,           BT709,     YCBCR_ENC_709,              IN_BOTH),
  ROW (XV601,           BT601,     YCBCR_ENC_XV601,            NOT_IN_GST),
  ROW (XV709,           BT709,     YCBCR_ENC_XV709,            NOT_IN_GST),
  ROW (BT2020,          BT2020,    YCBCR_ENC_BT2020,           IN_BOTH),
  ROW (BT2020_CONSTANT, BT2020,    YCBCR_ENC_BT2020_CONST_LUM, NOT_IN_GST),
  ROW (SMPTE240M,       SMPTE240M, YCBCR_ENC_SMPTE240M,        IN_BOTH),
  ROW (FCC,             FCC,       YCBCR_ENC_601,              NOT_IN_V4L2),
  ROW (HSV180,          RGB,       HSV_ENC_180,                NOT_IN_GST),
  ROW (HSV256,          RGB,       HSV_ENC_256,                NOT_IN_GST),
#undef ROW
};

static const Names primaries[] = {
#define ROW(name, v4l2, lack) [PRIMARIES (name)] = \
    {PRIMARIES (name), V4L2PIX_COLORSPACE_##v4l2, lack}
  ROW (UNKNOWN,    RAW,       IN_BOTH),
  ROW (BT709,      REC709,    IN_BOTH),
  ROW (BT470M,     470M,      IN_BOTH),
  ROW (BT470BG,    470BG,     IN_BOTH),
  ROW (SMPTE170M,  SMPTE170M, IN_BOTH),
  ROW (SMPTE240M,  SMPTE240M, IN_BOTH),
  ROW (FILM,       BT2020,    NOT_IN_V4L2),
  ROW (BT2020,     BT2020,    IN_BOTH),
  ROW (ADOBERGB,   OPRGB,     IN_BOTH),
  ROW (SMPTEST428, BT2020,    NOT_IN_V4L2),
  ROW (SMPTERP431, DCI_P3,    IN_BOTH),
  ROW (SMPTEEG432, DCI_P3,    NOT_IN_V4L2),
  ROW (EBU3213,    470BG,     NOT_IN_V4L2),
#undef ROW
};
/* clang-format on */

/* Both look-ups return row 0, the unknown value, if nothing matches. */
static guint
find_gst (const Names *rows, guint count, gint name)
{
  for (guint i = 0; i < count; i++) {
    if (rows[i].gst == name && rows[i].lack != NOT_IN_GST)
      return i;
  }
  return 0;
}

static guint
find_v4l2 (const Names *rows, guint count, gint name)
{
  for (guint i = 0; i < count; i++) {
    if (rows[i].v4l2 == name && rows[i].lack != NOT_IN_V4L2)
      return i;
  }
  return 0;
}

#define FIND_GST(rows, name) find_gst (rows, G_N_ELEMENTS (rows), (gint) (name))
#define FIND_V4L2(rows, name) find_v4l2 (rows, G_N_ELEMENTS (rows), name)

static gboolean
has_luma (V4l2PixModel model)
{
  return model != V4L2PIX_MODEL_RGB && model != V4L2PIX_MODEL_BAYER &&
      model != V4L2PIX_MODEL_HSV;
}

static gboolean
is_limited_by_default (V4l2PixModel model)
{
  return has_luma (model) && model != V4L2PIX_MODEL_GREY;
}

static gboolean
is_same_curve (V4l2PixTransfer a, V4l2PixTransfer b)
{
  return a == b ||
      (transfers[a].v4l2 == V4L2PIX_XFER_FUNC_709 &&
          transfers[b].v4l2 == V4L2PIX_XFER_FUNC_709);
}

/* Makes the encoding and range ones that @model can have. */
static void
fit_model (V4l2PixColor *color, V4l2PixModel model)
{
  gboolean is_xvycc = color->encoding == ENCODING (XV601) ||
      color->encoding == ENCODING (XV709);

  if (model == V4L2PIX_MODEL_HSV) {
    if (color->encoding != ENCODING (HSV256))
      color->encoding = ENCODING (HSV180);
    color->limited_range = FALSE;
  } else if (!has_luma (model)) {
    color->encoding = ENCODING (NONE);
  } else if (is_xvycc && model == V4L2PIX_MODEL_GREY) {
    color->encoding = FIND_GST (encodings, encodings[color->encoding].gst);
  } else if (is_xvycc) {
    color->limited_range = TRUE;
  }
}

/* The encoding that @colorimetry states, or NONE if it is left at the
 * default. */
static V4l2PixEncoding
stated_encoding (const V4l2PixColorimetry *colorimetry, V4l2PixModel model)
{
  if (model == V4L2PIX_MODEL_HSV)
    return FIND_V4L2 (encodings, colorimetry->hsv_enc);
  if (colorimetry->ycbcr_enc == V4L2PIX_YCBCR_ENC_SYCC)
    return ENCODING (BT601);
  if (colorimetry->ycbcr_enc >= V4L2PIX_HSV_ENC_180)
    return ENCODING (NONE);
  return FIND_V4L2 (encodings, colorimetry->ycbcr_enc);
}

static gboolean
states_colorspace (const V4l2PixColorimetry *colorimetry)
{
  return colorimetry->colorspace > 0 &&
      colorimetry->colorspace < (gint) G_N_ELEMENTS (colorspaces);
}

static V4l2PixColor
default_color (gint colorspace, V4l2PixModel model)
{
  V4l2PixColor color = {colorspaces[colorspace].primaries,
      colorspaces[colorspace].transfer, colorspaces[colorspace].encoding,
      is_limited_by_default (model) && colorspace != V4L2PIX_COLORSPACE_JPEG,
      GST_VIDEO_CHROMA_SITE_NONE};

  fit_model (&color, model);
  return color;
}

/* Applies all but the colorspace. */
static void
apply_stated_parts (
    V4l2PixColor *color, V4l2PixModel model, const V4l2PixColorimetry *stated)
{
  V4l2PixTransfer transfer = FIND_V4L2 (transfers, stated->xfer_func);
  V4l2PixEncoding encoding = stated_encoding (stated, model);

  /* GStreamer names the 709 curve after the primaries that it comes with. */
  if (transfer == TRANSFER (BT709) && color->primaries == PRIMARIES (SMPTE170M))
    transfer = TRANSFER (BT601);
  if (transfer == TRANSFER (BT709) && color->primaries == PRIMARIES (BT2020))
    transfer = TRANSFER (BT2020_10);

  if (transfer != TRANSFER (UNKNOWN)) {
    color->transfer = transfer;
    color->assumed.transfer = FALSE;
  }
  if (encoding != ENCODING (NONE))
    color->encoding = encoding;
  if (stated->quantization == V4L2PIX_QUANTIZATION_FULL ||
      stated->quantization == V4L2PIX_QUANTIZATION_LIMITED)
    color->limited_range = stated->quantization == V4L2PIX_QUANTIZATION_LIMITED;
  fit_model (color, model);
}

V4l2PixColor
v4l2pix_color_from_v4l2 (
    const V4l2PixColorimetry *colorimetry, V4l2PixModel model)
{
  V4l2PixColor color =
      default_color (states_colorspace (colorimetry) ? colorimetry->colorspace
                                                     : V4L2PIX_COLORSPACE_SRGB,
          model);

  apply_stated_parts (&color, model, colorimetry);
  return color;
}

static V4l2PixColor
default_gst_color (V4l2PixModel model, gint height)
{
  gboolean is_high = height > STANDARD_DEFINITION_ROWS;
  V4l2PixColor color = default_color (V4L2PIX_COLORSPACE_SRGB, model);

  if (model == V4L2PIX_MODEL_GREY) {
    color.primaries = PRIMARIES (UNKNOWN);
    color.transfer = TRANSFER (UNKNOWN);
  } else if (has_luma (model)) {
    color = default_color (
        is_high ? V4L2PIX_COLORSPACE_REC709 : V4L2PIX_COLORSPACE_SMPTE170M,
        model);
    if (is_high)
      color.chroma_site = GST_VIDEO_CHROMA_SITE_H_COSITED;
  }
  color.assumed.primaries = color.assumed.transfer = TRUE;
  color.assumed.chroma_site = TRUE;
  return color;
}

V4l2PixColor
v4l2pix_color_from_gst (
    const GstVideoColorimetry *colorimetry, V4l2PixModel model, gint height)
{
  V4l2PixColor color = default_gst_color (model, height);
  V4l2PixEncoding encoding;

  /* As GStreamer does, ignore the whole colorimetry if it has the RGB matrix
   * but the format is Y'CbCr. */
  if (!colorimetry ||
      (has_luma (model) && colorimetry->matrix == GST_VIDEO_COLOR_MATRIX_RGB))
    return color;

  color.primaries = FIND_GST (primaries, colorimetry->primaries);
  color.transfer = FIND_GST (transfers, colorimetry->transfer);
  color.assumed.primaries = color.assumed.transfer = FALSE;
  color.chroma_site = GST_VIDEO_CHROMA_SITE_NONE;
  encoding = FIND_GST (encodings, colorimetry->matrix);
  if (encoding != ENCODING (NONE) || model == V4L2PIX_MODEL_GREY)
    color.encoding = encoding;
  if (colorimetry->range == GST_VIDEO_COLOR_RANGE_0_255 ||
      colorimetry->range == GST_VIDEO_COLOR_RANGE_16_235)
    color.limited_range = colorimetry->range == GST_VIDEO_COLOR_RANGE_16_235;
  fit_model (&color, model);
  return color;
}

V4l2PixColor
v4l2pix_color_as_stated (const V4l2PixColor *color)
{
  V4l2PixColor stated = *color;

  if (color->assumed.primaries)
    stated.primaries = PRIMARIES (UNKNOWN);
  if (color->assumed.transfer)
    stated.transfer = TRANSFER (UNKNOWN);
  return stated;
}

static gint
nearest_colorspace (const V4l2PixColor *color, V4l2PixModel model)
{
  if (color->primaries == PRIMARIES (UNKNOWN) &&
      color->transfer == TRANSFER (UNKNOWN))
    return 0;
  if (color->primaries != PRIMARIES (BT709) ||
      color->transfer != TRANSFER (SRGB))
    return primaries[color->primaries].v4l2;
  if (is_limited_by_default (model) && !color->limited_range &&
      color->encoding == ENCODING (BT601))
    return V4L2PIX_COLORSPACE_JPEG;
  return V4L2PIX_COLORSPACE_SRGB;
}

gboolean
v4l2pix_color_to_v4l2 (const V4l2PixColor *color, V4l2PixModel model,
    V4l2PixColorimetry *colorimetry)
{
  *colorimetry = (V4l2PixColorimetry){
      .colorspace = nearest_colorspace (color, model),
      .xfer_func = transfers[color->transfer].v4l2,
      .quantization = color->limited_range ? V4L2PIX_QUANTIZATION_LIMITED
                                           : V4L2PIX_QUANTIZATION_FULL,
  };
  if (model == V4L2PIX_MODEL_HSV)
    colorimetry->hsv_enc = encodings[color->encoding].v4l2;
  else if (has_luma (model))
    colorimetry->ycbcr_enc = encodings[color->encoding].v4l2;

  return primaries[color->primaries].lack != NOT_IN_V4L2 &&
      transfers[color->transfer].lack != NOT_IN_V4L2 &&
      encodings[color->encoding].lack != NOT_IN_V4L2;
}

gboolean
v4l2pix_color_to_gst (const V4l2PixColor *color, V4l2PixModel model,
    GstVideoColorimetry *colorimetry)
{
  V4l2PixColor stated = v4l2pix_color_as_stated (color);

  *colorimetry = (GstVideoColorimetry){
      .range = color->limited_range ? GST_VIDEO_COLOR_RANGE_16_235
                                    : GST_VIDEO_COLOR_RANGE_0_255,
      .matrix = has_luma (model) ? encodings[color->encoding].gst
                                 : GST_VIDEO_COLOR_MATRIX_RGB,
      .transfer = transfers[stated.transfer].gst,
      .primaries = stated.primaries,
  };
  return !color->premultiplied &&
      transfers[color->transfer].lack != NOT_IN_GST &&
      encodings[color->encoding].lack != NOT_IN_GST;
}

V4l2PixColor
v4l2pix_color_nearest_v4l2 (const V4l2PixColor *color)
{
  V4l2PixColor nearest = *color;

  nearest.primaries = colorspaces[primaries[color->primaries].v4l2].primaries;
  if (transfers[color->transfer].lack == NOT_IN_V4L2)
    nearest.transfer = FIND_V4L2 (transfers, transfers[color->transfer].v4l2);
  nearest.encoding = FIND_V4L2 (encodings, encodings[color->encoding].v4l2);
  return nearest;
}

V4l2PixColor
v4l2pix_color_nearest_gst (const V4l2PixColor *color)
{
  V4l2PixColor nearest = *color;

  nearest.transfer = FIND_GST (transfers, transfers[color->transfer].gst);
  nearest.encoding = FIND_GST (encodings, encodings[color->encoding].gst);
  nearest.premultiplied = FALSE;
  return nearest;
}

/* This never picks the JPEG colorspace, which would imply full range; the
 * range is stated separately. */
static gint
own_colorspace (const V4l2PixColor *color, V4l2PixModel model)
{
  gint own = nearest_colorspace (color, model);

  return own && own != V4L2PIX_COLORSPACE_JPEG ? own : V4L2PIX_COLORSPACE_SRGB;
}

static void
change_colorspace (V4l2PixColor *color, V4l2PixModel model, gint colorspace)
{
  V4l2PixColor before = default_color (own_colorspace (color, model), model);
  V4l2PixColor after = default_color (colorspace, model);

  color->primaries = after.primaries;
  color->assumed.primaries = color->assumed.transfer = FALSE;
  if (color->transfer == TRANSFER (UNKNOWN) ||
      is_same_curve (color->transfer, before.transfer))
    color->transfer = after.transfer;
  if (color->encoding == ENCODING (NONE) || color->encoding == before.encoding)
    color->encoding = after.encoding;
  if (color->limited_range == before.limited_range)
    color->limited_range = after.limited_range;
}

void
v4l2pix_color_amend (
    V4l2PixColor *color, V4l2PixModel model, const V4l2PixColorimetry *changes)
{
  if (states_colorspace (changes))
    change_colorspace (color, model, changes->colorspace);
  apply_stated_parts (color, model, changes);
}

V4l2PixColor
v4l2pix_color_carry (
    const V4l2PixColor *color, V4l2PixModel from, V4l2PixModel to)
{
  V4l2PixColor carried = *color;

  if (from == to)
    return carried;
  if (!has_luma (from) || color->encoding == ENCODING (NONE))
    carried.encoding =
        default_color (own_colorspace (color, from), to).encoding;
  carried.limited_range = is_limited_by_default (to);
  carried.chroma_site = GST_VIDEO_CHROMA_SITE_NONE;
  fit_model (&carried, to);
  return carried;
}

gboolean
v4l2pix_color_is_equivalent (
    const V4l2PixColor *a, const V4l2PixColor *b, const V4l2PixFormat *format)
{
  guint siting =
      (format->chroma_width > 1 ? GST_VIDEO_CHROMA_SITE_H_COSITED : 0) |
      (format->chroma_height > 1 ? GST_VIDEO_CHROMA_SITE_V_COSITED : 0);

  if (a->assumed.chroma_site && b->assumed.chroma_site)
    siting = 0;
  return (a->primaries == b->primaries || a->assumed.primaries ||
             b->assumed.primaries) &&
      (is_same_curve (a->transfer, b->transfer) || a->assumed.transfer ||
          b->assumed.transfer) &&
      a->encoding == b->encoding && !a->limited_range == !b->limited_range &&
      ((a->chroma_site ^ b->chroma_site) & siting) == 0 &&
      (!a->premultiplied == !b->premultiplied ||
          !v4l2pix_format_traits (format)->has_alpha);
}

gboolean
v4l2pix_color_is_untagged (
    const V4l2PixColor *color, V4l2PixModel model, gint height)
{
  V4l2PixColor defaults = default_gst_color (model, height);

  return color->assumed.primaries && color->assumed.transfer &&
      color->encoding == defaults.encoding &&
      !color->limited_range == !defaults.limited_range;
}

gboolean
v4l2pix_transfers_are_shown_alike (V4l2PixTransfer a, V4l2PixTransfer b)
{
  return (a == TRANSFER (SRGB) || is_same_curve (a, TRANSFER (BT709))) &&
      (b == TRANSFER (SRGB) || is_same_curve (b, TRANSFER (BT709)));
}
