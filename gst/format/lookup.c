/* Finding a format by name or code.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/lookup.h"

#include <string.h>

#define BIG_ENDIAN_FLAG (1u << 31)
#define LONGEST_NAME 40
#define SUGGESTIONS 4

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

static const V4l2PixFormat *
find_stock (const gchar *name, Compare compare)
{
  for (guint i = 0; name && i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT && format->stock &&
        compare (format->stock, name) == 0)
      return format;
  }
  return NULL;
}

const V4l2PixFormat *
v4l2pix_format_from_stock (const gchar *stock_name)
{
  return find_stock (stock_name, strcmp);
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
  static const gchar *const prefixes[] = {
      "\xef\xbb\xbf", "'", "\"", "V4L2_PIX_FMT_", "V4L2_SDR_FMT_"};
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

/* Edits that turn one into the other, ignoring case; a swap counts as one. */
static guint
edit_distance (const gchar *a, const gchar *b)
{
  guint8 cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
  guint rows = MIN (strlen (a), LONGEST_NAME),
        columns = MIN (strlen (b), LONGEST_NAME);

  for (guint i = 0; i <= rows; i++) {
    for (guint j = 0; j <= columns; j++) {
      guint best = i + j;

      if (i > 0 && j > 0) {
        best = MIN (cost[i - 1][j], cost[i][j - 1]) + 1;
        best = MIN (best,
            cost[i - 1][j - 1] +
                (guint) (g_ascii_toupper (a[i - 1]) !=
                    g_ascii_toupper (b[j - 1])));
      }
      if (i > 1 && j > 1 &&
          g_ascii_toupper (a[i - 1]) == g_ascii_toupper (b[j - 2]) &&
          g_ascii_toupper (a[i - 2]) == g_ascii_toupper (b[j - 1]))
        best = MIN (best, cost[i - 2][j - 2] + 1u);
      cost[i][j] = best;
    }
  }
  return cost[rows][columns];
}

static void
report_unknown (const gchar *name, GError **error)
{
  g_autoptr (GString) nearest = g_string_new (NULL);
  guint listed = 0;

  for (guint distance = 0; distance <= 3; distance++) {
    for (guint i = 0; i < v4l2pix_n_formats && listed < SUGGESTIONS; i++) {
      if (v4l2pix_formats[i].fourcc &&
          edit_distance (name, v4l2pix_formats[i].name) == distance) {
        append_candidate (nearest, &v4l2pix_formats[i]);
        listed++;
      }
    }
  }
  v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "unknown pixel format '%s'; %s%s; `v4l2pix formats` lists them all", name,
      listed ? "the nearest are "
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

const V4l2PixFormat *
v4l2pix_format_parse (const gchar *text, GError **error)
{
  g_autofree gchar *name = bare_name (text ? text : "");
  g_autoptr (GString) candidates = g_string_new (NULL);
  const V4l2PixFormat *found;
  guint32 fourcc;
  guint fits = 0;

  if (!v4l2pix_fourcc_parse (name, &fourcc))
    fourcc = 0;
  found = find_exact (name, fourcc);
  if (found)
    return found;

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (has_name (format, name, g_ascii_strcasecmp) ||
        has_code_in_any_case (format, fourcc)) {
      append_candidate (candidates, format);
      found = format;
      fits++;
    }
  }
  if (fits > 1) {
    v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
        "pixel format '%s' could be any of %s; give the name, or the FourCC in "
        "its exact case",
        name, candidates->str);
    return NULL;
  }
  if (!found)
    found = find_stock (name, g_ascii_strcasecmp);
  if (!found)
    report_unknown (name, error);
  return found;
}
