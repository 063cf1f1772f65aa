/* Values as people type them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/value-text.h"

#include <string.h>

gboolean
v4l2pix_parse_int64 (const gchar *text, gint64 *number)
{
  g_autofree gchar *digits = g_strstrip (g_strdup (text));
  gboolean is_hex = g_ascii_strncasecmp (digits, "0x", 2) == 0;

  return g_ascii_string_to_signed (digits + (is_hex ? 2 : 0), is_hex ? 16 : 10,
      G_MININT64, G_MAXINT64, number, NULL);
}

static gboolean
parse_int (const gchar *text, gint *number)
{
  gint64 wide;

  if (!v4l2pix_parse_int64 (text, &wide) || wide < -G_MAXINT || wide > G_MAXINT)
    return FALSE;
  *number = (gint) wide;
  return TRUE;
}

static gboolean
read_int (GValue *value, gchar *text)
{
  gint number;

  if (!parse_int (text, &number))
    return FALSE;
  g_value_set_int (g_value_init (value, G_TYPE_INT), number);
  return TRUE;
}

static gboolean
read_fraction (GValue *value, gchar *text)
{
  gchar *bar = strpbrk (text, "/:"), *end;
  gint numerator, denominator;

  if (bar) {
    *bar = '\0';
    if (!parse_int (text, &numerator) || !parse_int (bar + 1, &denominator) ||
        denominator <= 0)
      return FALSE;
  } else {
    gdouble number = g_ascii_strtod (text, &end);

    if (end == text || *end || !(number >= 0 && number <= G_MAXINT))
      return FALSE;
    gst_util_double_to_fraction (number, &numerator, &denominator);
  }
  gst_value_set_fraction (
      g_value_init (value, GST_TYPE_FRACTION), numerator, denominator);
  return TRUE;
}

static gboolean
read_array (GValue *value, gchar *text)
{
  g_auto (GStrv) entries =
      g_strsplit_set (g_strstrip (g_strdelimit (text, "<>[]", ' ')), ",;", -1);

  g_value_init (value, GST_TYPE_ARRAY);
  for (guint i = 0; entries[i]; i++) {
    GValue entry = G_VALUE_INIT;

    if (!read_int (&entry, entries[i]))
      return FALSE;
    gst_value_array_append_and_take_value (value, &entry);
  }
  return TRUE;
}

gboolean
v4l2pix_value_from_text (GValue *value, V4l2PixKind kind, const gchar *text)
{
  g_autofree gchar *word = g_strstrip (g_ascii_strdown (text, -1));

  switch (kind) {
    case V4L2PIX_KIND_BOOLEAN:
      return gst_value_deserialize (g_value_init (value, G_TYPE_BOOLEAN), word);
    case V4L2PIX_KIND_CHOICE:
      g_value_set_string (
          g_value_init (value, G_TYPE_STRING), g_strdelimit (word, "_", '-'));
      return TRUE;
    case V4L2PIX_KIND_FRACTION:
      return read_fraction (value, word);
    case V4L2PIX_KIND_ARRAY:
      return read_array (value, word);
    default:
      return read_int (value, word);
  }
}
