/* Finding a format by name or code.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/lookup.h"

#include <string.h>

#include "format/suggest.h"

#define BIG_ENDIAN_FLAG (1u << 31)

typedef gint (*Compare) (const gchar *a, const gchar *b);

const V4l2PixFormat *
v4l2pix_format_from_name (const gchar *v4l2_name)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_formats[i].fourcc &&
        g_strcmp0 (v4l2pix_formats[i].name, v4l2_name) == 0)
      return &v4l2pix_formats[i];
  }
  return NULL;
}

const V4l2PixFormat *
v4l2pix_format_from_fourcc (guint32 fourcc)
{
  for (guint i = 0; fourcc && i < v4l2pix_n_formats; i++) {
    if (v4l2pix_formats[i].fourcc == fourcc)
      return &v4l2pix_formats[i];
  }
  return NULL;
}

const V4l2PixFormat *
v4l2pix_format_from_stock (const gchar *stock_name)
{
  for (guint i = 0; stock_name && i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT && format->stock &&
        strcmp (format->stock, stock_name) == 0)
      return format;
  }
  return NULL;
}

gchar *
v4l2pix_fourcc_to_string (guint32 fourcc, gchar text[V4L2PIX_FOURCC_SIZE])
{
  for (guint i = 0; i < 4; i++) {
    gchar letter = (gchar) ((fourcc & ~BIG_ENDIAN_FLAG) >> (8 * i));

    text[i] = g_ascii_isprint (letter) ? letter : '.';
  }
  g_strlcpy (text + 4, (fourcc & BIG_ENDIAN_FLAG) ? "-BE" : "",
      V4L2PIX_FOURCC_SIZE - 4);
  return text;
}

gboolean
v4l2pix_fourcc_parse (const gchar *text, guint32 *fourcc)
{
  gsize length = strlen (text);
  guint64 number;

  if (length > 4 && g_ascii_strncasecmp (text, "0x", 2) == 0 &&
      g_ascii_string_to_unsigned (
          text + 2, 16, 1, G_MAXUINT32, &number, NULL)) {
    *fourcc = number;
    return TRUE;
  }
  *fourcc = 0;
  if (length > 3 && g_ascii_strcasecmp (text + length - 3, "-BE") == 0) {
    *fourcc = BIG_ENDIAN_FLAG;
    length -= 3;
  }
  if (length == 0 || length > 4)
    return FALSE;
  for (guint i = 0; i < 4; i++) {
    if (i < length && !g_ascii_isprint (text[i]))
      return FALSE;
    *fourcc |= (guint32) (i < length ? text[i] : ' ') << (8 * i);
  }
  return TRUE;
}

/* Removes the prefix and punctuation that come along when a name is pasted. */
static gchar *
bare_name (const gchar *text)
{
  static const gchar *const prefixes[] = {"\xef\xbb\xbf", "'", "\"",
      "V4L2_PIX_FMT_", "V4L2_SDR_FMT_", "V4L2_TCH_FMT_"};
  g_autofree gchar *copy = g_strstrip (g_utf8_make_valid (text, -1));
  gchar *name = copy;

  for (guint i = 0; i < G_N_ELEMENTS (prefixes); i++) {
    if (g_ascii_strncasecmp (name, prefixes[i], strlen (prefixes[i])) == 0)
      name += strlen (prefixes[i]);
  }
  if (g_str_has_suffix (name, "'") || g_str_has_suffix (name, "\""))
    name[strlen (name) - 1] = '\0';
  return g_strdup (g_strstrip (name));
}

static gboolean
has_name (const V4l2PixFormat *format, const gchar *name, Compare compare)
{
  return format->fourcc &&
      (compare (format->name, name) == 0 ||
          (format->alias && compare (format->alias, name) == 0));
}

static gboolean
has_code_in_any_case (const V4l2PixFormat *format, guint32 fourcc)
{
  gchar own[V4L2PIX_FOURCC_SIZE], other[V4L2PIX_FOURCC_SIZE];

  return format->fourcc &&
      g_ascii_strcasecmp (v4l2pix_fourcc_to_string (format->fourcc, own),
          v4l2pix_fourcc_to_string (fourcc, other)) == 0;
}

static void
append_candidate (GString *list, const V4l2PixFormat *format)
{
  gchar code[V4L2PIX_FOURCC_SIZE];

  g_string_append_printf (list, "%s%s ('%s')", list->len ? ", " : "",
      format->name, v4l2pix_fourcc_to_string (format->fourcc, code));
}

static gboolean
report_unknown (const gchar *name, GError **error)
{
  g_autoptr (GPtrArray) names = error ? v4l2pix_suggest_names (name) : NULL;
  g_autoptr (GString) nearest = g_string_new (NULL);

  for (guint i = 0; names && i < names->len; i++) {
    const V4l2PixFormat *format = v4l2pix_format_from_name (names->pdata[i]);

    if (format)
      append_candidate (nearest, format);
    else
      g_string_append_printf (
          nearest, "%s%s", i ? ", " : "", (const gchar *) names->pdata[i]);
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "unknown pixel format '%s'; %s%s; `v4l2pix formats` lists them all", name,
      nearest->len ? "the nearest are "
                   : "give a V4L2 name such as YUYV, or a FourCC",
      nearest->str);
}

static const V4l2PixFormat *
find_exact (const gchar *name, guint32 fourcc)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (has_name (&v4l2pix_formats[i], name, strcmp))
      return &v4l2pix_formats[i];
  }
  return v4l2pix_format_from_fourcc (fourcc);
}

/* Fails only if @name is ambiguous. */
static gboolean
find_v4l2 (const gchar *name, const V4l2PixFormat **found, GError **error)
{
  g_autoptr (GString) candidates = g_string_new (NULL);
  guint32 fourcc;
  guint fits = 0;

  if (!v4l2pix_fourcc_parse (name, &fourcc))
    fourcc = 0;
  *found = find_exact (name, fourcc);
  if (*found)
    return TRUE;

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (has_name (format, name, g_ascii_strcasecmp) ||
        has_code_in_any_case (format, fourcc)) {
      append_candidate (candidates, format);
      *found = format;
      fits++;
    }
  }
  return fits <= 1 ||
      v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
          "pixel format '%s' could be any of %s; give the name, or the FourCC "
          "in its exact case",
          name, candidates->str);
}

/* A library's prefix asks for that library's meaning, whatever V4L2's is. */
static const V4l2PixOtherName *
find_prefixed (const gchar *name)
{
  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    const gchar *prefix = v4l2pix_libraries[n->library].prefix;

    if (g_ascii_strncasecmp (name, prefix, strlen (prefix)) == 0 &&
        g_ascii_strcasecmp (name + strlen (prefix), n->name) == 0)
      return n;
  }
  return NULL;
}

/* RGB8 and BGR8 have 24 bits in GenICam, and in lower case 8 in FFmpeg. */
static gboolean
needs_exact_case (const gchar *name)
{
  return g_ascii_strcasecmp (name, "RGB8") == 0 ||
      g_ascii_strcasecmp (name, "BGR8") == 0;
}

/* GStreamer's names come first, so they win. */
static const V4l2PixOtherName *
find_other (const gchar *name)
{
  Compare compare = needs_exact_case (name) ? strcmp : g_ascii_strcasecmp;

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    if (compare (name, n->name) == 0)
      return n;
  }
  return find_prefixed (name);
}

gboolean
v4l2pix_format_spec_parse (
    V4l2PixFormatSpec *spec, const gchar *text, GError **error)
{
  g_autofree gchar *name = bare_name (text ? text : "");
  const V4l2PixOtherName *other;

  *spec = (V4l2PixFormatSpec){NULL, V4L2PIX_PACKING_MIPI, V4L2PIX_OWN_SHIFT};
  if (!find_v4l2 (name, &spec->format, error))
    return FALSE;
  if (spec->format)
    return TRUE;
  other = find_other (name);
  if (!other)
    return report_unknown (name, error);
  *spec = other->spec;
  return TRUE;
}

const V4l2PixFormat *
v4l2pix_format_parse (const gchar *text, GError **error)
{
  V4l2PixFormatSpec spec;

  return v4l2pix_format_spec_parse (&spec, text, error) ? spec.format : NULL;
}

const V4l2PixFormat *
v4l2pix_format_packed_twin (const V4l2PixFormat *format)
{
  g_autofree gchar *name = g_strconcat (format->name, "P", NULL);
  const V4l2PixFormat *twin = v4l2pix_format_from_name (name);

  return twin && v4l2pix_format_traits (twin)->is_mipi ? twin : NULL;
}
