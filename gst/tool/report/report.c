/* Reads the description of a format that v4l2-ctl printed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/report/report.h"

#include <linux/videodev2.h>
#include <string.h>

#include "caps/v4l2format.h"
#include "format/lookup.h"
#include "tool/report/scanner.h"

/* v4l2-ctl's words for a number, in lower case and without punctuation. */
typedef struct
{
  const gchar *words;
  guint number;
} Phrase;

/* clang-format off */
static const Phrase fields[] = {
  {"any", V4L2PIX_FIELD_NONE},
  {"none", V4L2PIX_FIELD_NONE},
  {"top", V4L2PIX_FIELD_TOP},
  {"bottom", V4L2PIX_FIELD_BOTTOM},
  {"interlaced", V4L2PIX_FIELD_INTERLACED},
  {"sequentialtopbottom", V4L2PIX_FIELD_SEQ_TB},
  {"sequentialbottomtop", V4L2PIX_FIELD_SEQ_BT},
  {"alternating", V4L2PIX_FIELD_ALTERNATE},
  {"interlacedtopbottom", V4L2PIX_FIELD_INTERLACED_TB},
  {"interlacedbottomtop", V4L2PIX_FIELD_INTERLACED_BT},
  {NULL},
};

static const Phrase colorspaces[] = {
  {"smpte170m", V4L2PIX_COLORSPACE_SMPTE170M},
  {"smpte240m", V4L2PIX_COLORSPACE_SMPTE240M},
  {"rec709", V4L2PIX_COLORSPACE_REC709},
  {"brokenbt878", V4L2PIX_COLORSPACE_BT878},
  {"470systemm", V4L2PIX_COLORSPACE_470M},
  {"470systembg", V4L2PIX_COLORSPACE_470BG},
  {"jpeg", V4L2PIX_COLORSPACE_JPEG},
  {"srgb", V4L2PIX_COLORSPACE_SRGB},
  {"oprgb", V4L2PIX_COLORSPACE_OPRGB},
  {"bt2020", V4L2PIX_COLORSPACE_BT2020},
  {"raw", V4L2PIX_COLORSPACE_RAW},
  {"dcip3", V4L2PIX_COLORSPACE_DCI_P3},
  /* From older versions. */
  {"adobergb", V4L2PIX_COLORSPACE_OPRGB},
  {"broadcastntscpal", V4L2PIX_COLORSPACE_SMPTE170M},
  {"1125line", V4L2PIX_COLORSPACE_SMPTE240M},
  {"hdtvandmoderndevices", V4L2PIX_COLORSPACE_REC709},
  {"ntscm", V4L2PIX_COLORSPACE_470M},
  {"palsecambg", V4L2PIX_COLORSPACE_470BG},
  {NULL},
};

static const Phrase transfers[] = {
  {"rec709", V4L2PIX_XFER_FUNC_709},
  {"srgb", V4L2PIX_XFER_FUNC_SRGB},
  {"oprgb", V4L2PIX_XFER_FUNC_OPRGB},
  {"adobergb", V4L2PIX_XFER_FUNC_OPRGB},
  {"smpte240m", V4L2PIX_XFER_FUNC_SMPTE240M},
  {"none", V4L2PIX_XFER_FUNC_NONE},
  {"dcip3", V4L2PIX_XFER_FUNC_DCI_P3},
  {"smpte2084", V4L2PIX_XFER_FUNC_SMPTE2084},
  {NULL},
};

static const Phrase encodings[] = {
  {"itur601", V4L2PIX_YCBCR_ENC_601},
  {"rec709", V4L2PIX_YCBCR_ENC_709},
  {"xvycc601", V4L2PIX_YCBCR_ENC_XV601},
  {"xvycc709", V4L2PIX_YCBCR_ENC_XV709},
  {"sycc", V4L2PIX_YCBCR_ENC_SYCC},
  {"bt2020", V4L2PIX_YCBCR_ENC_BT2020},
  {"bt2020constantluminance", V4L2PIX_YCBCR_ENC_BT2020_CONST_LUM},
  {"smpte240m", V4L2PIX_YCBCR_ENC_SMPTE240M},
  {"hsvwithhue0179", V4L2PIX_HSV_ENC_180},
  {"hsvwithhue0255", V4L2PIX_HSV_ENC_256},
  {NULL},
};

static const Phrase quantizations[] = {
  {"fullrange", V4L2PIX_QUANTIZATION_FULL},
  {"limitedrange", V4L2PIX_QUANTIZATION_LIMITED},
  {NULL},
};
/* clang-format on */

/* One section's values, which are 0 where it has none. */
typedef struct
{
  guint32 width, height, fourcc, field;
  guint32 colorspace, xfer_func, encoding, quantization, flags;
  guint32 n_planes;
  guint32 bytesperline[V4L2PIX_MAX_PLANES], sizeimage[V4L2PIX_MAX_PLANES];
} ReportedFormat;

static gboolean
refuse (const V4l2PixEntry *entry, const gchar *why, GError **error)
{
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID, "line %u, '%s: %.60s': %s",
      entry->line, entry->name, entry->value, why);
}

static gboolean
store (const V4l2PixEntry *entry, guint32 *place, guint32 value, GError **error)
{
  if (*place != 0 && *place != value)
    return refuse (
        entry, "an earlier line says otherwise; keep one description", error);
  *place = value;
  return TRUE;
}

/* Reads digits and what spaces follow them. */
static gboolean
take_number (const gchar **text, guint32 *number)
{
  gchar *end;
  guint64 value = g_ascii_strtoull (*text, &end, 10);

  if (!g_ascii_isdigit (**text) || value > G_MAXINT32)
    return FALSE;
  *number = value;
  *text = end + strspn (end, " ");
  return TRUE;
}

static gboolean
take_pair (const gchar **text, guint32 *first, guint32 *second)
{
  if (!take_number (text, first) || (**text != '/' && **text != 'x'))
    return FALSE;
  *text += 1 + strspn (*text + 1, " ");
  return take_number (text, second);
}

/* Whether @rest may follow a number. Words may, since pasting can join lines,
 * but "1,280" must not be read as 1. */
static gboolean
ends_number (const gchar *rest)
{
  return !*rest || (rest[-1] == ' ' && !g_ascii_isdigit (*rest)) ||
      !strpbrk (rest, "0123456789");
}

static gboolean
read_number (const V4l2PixEntry *entry, guint32 *place, GError **error)
{
  const gchar *text = entry->value;
  guint32 number;

  if (!take_number (&text, &number) || !ends_number (text))
    return refuse (entry, "expected plain digits, below 2147483648", error);
  return store (entry, place, number, error);
}

static gboolean
read_size (const V4l2PixEntry *entry, ReportedFormat *reported, GError **error)
{
  const gchar *text = entry->value;
  guint32 width, height;

  if (!take_pair (&text, &width, &height) || !ends_number (text))
    return refuse (entry, "expected a size such as 1920/1080", error);
  return store (entry, &reported->width, width, error) &&
      store (entry, &reported->height, height, error);
}

/* "'Y16 -BE' (16-bit Greyscale BE)", perhaps without its quotes. */
static gboolean
read_fourcc (const V4l2PixEntry *entry, guint32 *place, GError **error)
{
  const gchar *start = entry->value + strspn (entry->value, "'\"` ");
  g_autofree gchar *code =
      g_strstrip (g_strndup (start, strcspn (start, "'\"`(")));
  const V4l2PixFormat *format = v4l2pix_format_parse (code, NULL);
  guint32 fourcc;
  gboolean is_code = v4l2pix_fourcc_parse (code, &fourcc);

  if (format && format->fourcc &&
      !(is_code && v4l2pix_format_from_fourcc (fourcc)))
    fourcc = format->fourcc;
  else if (!is_code)
    return refuse (entry, "expected a FourCC such as 'YUYV'", error);
  return store (entry, place, fourcc, error);
}

/* Takes the longest phrase that the value starts with. What a default "maps to"
 * is left for the label to work out, which knows that grey is full range. */
static gboolean
read_phrase (const V4l2PixEntry *entry, const Phrase *phrases, guint32 *place,
    GError **error)
{
  g_autoptr (GString) words = g_string_new (NULL);
  const Phrase *found = NULL;

  for (const gchar *letter = entry->value; *letter; letter++) {
    if (g_ascii_isalnum (*letter))
      g_string_append_c (words, g_ascii_tolower (*letter));
  }
  if (g_str_has_prefix (words->str, "default") ||
      g_str_has_prefix (words->str, "unknown"))
    return TRUE;
  for (; phrases->words; phrases++) {
    if (g_str_has_prefix (words->str, phrases->words) &&
        (!found || strlen (phrases->words) > strlen (found->words)))
      found = phrases;
  }
  if (!found)
    return refuse (entry,
        "v4l2-ctl prints no such value; correct the line or remove it", error);
  return store (entry, place, found->number, error);
}

static gboolean
read_entry (const V4l2PixEntry *entry, ReportedFormat *reported, guint *plane,
    GError **error)
{
  switch (entry->key) {
    case V4L2PIX_KEY_SIZE:
      return read_size (entry, reported, error);
    case V4L2PIX_KEY_PIXEL_FORMAT:
      return read_fourcc (entry, &reported->fourcc, error);
    case V4L2PIX_KEY_FIELD:
      return read_phrase (entry, fields, &reported->field, error);
    case V4L2PIX_KEY_COLORSPACE:
      return read_phrase (entry, colorspaces, &reported->colorspace, error);
    case V4L2PIX_KEY_TRANSFER:
      return read_phrase (entry, transfers, &reported->xfer_func, error);
    case V4L2PIX_KEY_ENCODING:
      return read_phrase (entry, encodings, &reported->encoding, error);
    case V4L2PIX_KEY_QUANTIZATION:
      return read_phrase (entry, quantizations, &reported->quantization, error);
    case V4L2PIX_KEY_FLAGS:
      if (g_regex_match_simple ("premul", entry->value, G_REGEX_CASELESS, 0))
        reported->flags = V4L2_PIX_FMT_FLAG_PREMUL_ALPHA;
      return TRUE;
    case V4L2PIX_KEY_PLANE_COUNT:
      return read_number (entry, &reported->n_planes, error) &&
          (reported->n_planes <= V4L2PIX_MAX_PLANES ||
              refuse (entry, "no format has so many planes", error));
    case V4L2PIX_KEY_PLANE:
      *plane = g_ascii_digit_value (entry->name[strlen ("Plane ")]);
      if (*plane >= V4L2PIX_MAX_PLANES)
        return refuse (entry, "no format has so many planes", error);
      reported->n_planes = MAX (reported->n_planes, *plane + 1);
      return TRUE;
    case V4L2PIX_KEY_BYTES_PER_LINE:
      return read_number (entry, &reported->bytesperline[*plane], error);
    case V4L2PIX_KEY_SIZE_IMAGE:
      return read_number (entry, &reported->sizeimage[*plane], error);
    default:
      return TRUE;
  }
}

static gboolean
has_key (const GArray *entries, V4l2PixKey key)
{
  for (guint i = 0; i < entries->len; i++) {
    if (g_array_index (entries, V4l2PixEntry, i).key == key)
      return TRUE;
  }
  return FALSE;
}

/* Reads the sections with the heading @wanted. V4L2PIX_KEY_COUNT stands for the
 * text before the first heading. */
static gboolean
read_side (const GArray *entries, V4l2PixKey wanted, ReportedFormat *reported,
    GError **error)
{
  V4l2PixKey section = V4L2PIX_KEY_COUNT;
  guint plane = 0;

  for (guint i = 0; i < entries->len; i++) {
    const V4l2PixEntry *entry = &g_array_index (entries, V4l2PixEntry, i);

    if (entry->key >= V4L2PIX_KEY_CAPTURE) {
      section = entry->key;
      plane = 0;
    } else if (section == wanted &&
        !read_entry (entry, reported, &plane, error))
      return FALSE;
  }
  return TRUE;
}

/* How well one side of a device describes a dump in the @wanted format. */
static guint
rank_side (const ReportedFormat *side, const V4l2PixFormat *wanted)
{
  const V4l2PixFormat *format = v4l2pix_format_from_fourcc (side->fourcc);

  if (!side->fourcc)
    return 0;
  if (format && wanted && format == wanted)
    return 4;
  if (format && format->planes && wanted && wanted->planes &&
      v4l2pix_format_same_bytes (format, wanted))
    return 3;
  /* Only a side with rows has a stride to give to a format with rows. */
  return wanted && wanted->planes && (!format || format->planes) ? 2 : 1;
}

/* Encoders, decoders and scalers have a format on each side. */
static gboolean
read_sections (const GArray *entries, const V4l2PixFormat *wanted,
    ReportedFormat *reported, GError **error)
{
  gboolean has_output = has_key (entries, V4L2PIX_KEY_OUTPUT);
  ReportedFormat output = {0};

  if (!has_key (entries, V4L2PIX_KEY_CAPTURE))
    return read_side (entries,
        has_output ? V4L2PIX_KEY_OUTPUT : V4L2PIX_KEY_COUNT, reported, error);
  if (!read_side (entries, V4L2PIX_KEY_CAPTURE, reported, error))
    return FALSE;
  /* A fault in the output side matters only if that side is used. */
  read_side (entries, V4L2PIX_KEY_OUTPUT, &output, NULL);
  if (!wanted || rank_side (&output, wanted) <= rank_side (reported, wanted))
    return TRUE;
  *reported = (ReportedFormat){0};
  return read_side (entries, V4L2PIX_KEY_OUTPUT, reported, error);
}

static gboolean
check_complete (const ReportedFormat *reported, GError **error)
{
  if (!reported->width || !reported->height || !reported->fourcc)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "found no '%s' of a video format; expected what "
        "`v4l2-ctl --get-fmt-video` prints",
        reported->width && reported->height ? "Pixel Format" : "Width/Height");
  for (guint p = 0; reported->n_planes > 1 && p < reported->n_planes; p++) {
    if (!reported->sizeimage[p])
      return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "the format has %u planes, but plane %u has no 'Size Image'; is the "
          "text cut short?",
          reported->n_planes, p);
  }
  return TRUE;
}

/* Uses the multi-planar structure, which can describe single-planar formats
 * too. */
static gboolean
make_label (const ReportedFormat *reported, V4l2PixLabel *label, GError **error)
{
  struct v4l2_format format = {.type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE};
  struct v4l2_pix_format_mplane *pix = &format.fmt.pix_mp;

  pix->width = reported->width;
  pix->height = reported->height;
  pix->pixelformat = reported->fourcc;
  pix->field = reported->field;
  pix->colorspace = reported->colorspace;
  pix->xfer_func = reported->xfer_func;
  pix->ycbcr_enc = reported->encoding;
  pix->quantization = reported->quantization;
  pix->flags = reported->flags;
  pix->num_planes = MAX (reported->n_planes, 1);
  for (guint p = 0; p < pix->num_planes; p++) {
    pix->plane_fmt[p].bytesperline = reported->bytesperline[p];
    pix->plane_fmt[p].sizeimage = reported->sizeimage[p];
  }
  return v4l2pix_label_from_v4l2_format (label, &format, error);
}

/* "29.970 (30000/1001)", or "invalid (0/0)". */
static void
read_frame_rate (const GArray *entries, V4l2PixLabel *label)
{
  for (guint i = 0; i < entries->len && label->fps_d == 0; i++) {
    const V4l2PixEntry *entry = &g_array_index (entries, V4l2PixEntry, i);
    const gchar *text = strchr (entry->value, '(');
    guint32 frames, seconds;

    if (entry->key != V4L2PIX_KEY_FRAME_RATE || !text)
      continue;
    text++;
    if (take_pair (&text, &frames, &seconds) && frames && seconds) {
      label->fps_n = (gint) frames;
      label->fps_d = (gint) seconds;
    }
  }
}

gboolean
v4l2pix_report_parse (const guint8 *data, gsize size,
    const V4l2PixFormat *wanted, V4l2PixLabel *label, GError **error)
{
  g_autoptr (GArray) entries = NULL;
  ReportedFormat reported = {0};

  if (size > V4L2PIX_MAX_REPORT_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "over 1 MiB is too long for what `v4l2-ctl --get-fmt-video` prints");
  entries = v4l2pix_report_scan (data, size);
  if (!read_sections (entries, wanted, &reported, error) ||
      !check_complete (&reported, error) ||
      !make_label (&reported, label, error))
    return FALSE;
  read_frame_rate (entries, label);
  return TRUE;
}
