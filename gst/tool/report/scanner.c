/* Finds the sections and entries in pasted v4l2-ctl output.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/report/scanner.h"

#include <string.h>

/* Keys are found anywhere in a line, since pasting adds quote marks and time
 * stamps, and web forms join lines. */
static const gchar *const key_patterns[V4L2PIX_KEY_COUNT] = {
    [V4L2PIX_KEY_SIZE] = "Width ?/ ?Height",
    [V4L2PIX_KEY_PIXEL_FORMAT] = "Pixel Format",
    [V4L2PIX_KEY_FIELD] = "Field",
    [V4L2PIX_KEY_COLORSPACE] = "Colorspace",
    [V4L2PIX_KEY_TRANSFER] = "Transfer Function",
    [V4L2PIX_KEY_ENCODING] = "YCbCr(?:/HSV)? Encoding",
    [V4L2PIX_KEY_QUANTIZATION] = "Quantization",
    [V4L2PIX_KEY_FLAGS] = "Flags",
    [V4L2PIX_KEY_PLANE_COUNT] = "Number of planes",
    [V4L2PIX_KEY_BYTES_PER_LINE] = "Bytes per Line",
    [V4L2PIX_KEY_SIZE_IMAGE] = "Size Image",
    [V4L2PIX_KEY_PLANE] = "Plane [0-9]",
    [V4L2PIX_KEY_FRAME_RATE] = "Frames per second",
    [V4L2PIX_KEY_CAPTURE] = "Format Video Capture(?: Multiplanar)?",
    [V4L2PIX_KEY_OUTPUT] = "Format Video Output(?: Multiplanar)?",
    [V4L2PIX_KEY_OTHER_SECTION] =
        "Format (?:Video|VBI|Sliced|SDR|Meta)[a-z ]{0,20}|Framebuffer Format",
};

static gpointer
compile_keys (gpointer unused)
{
  g_autoptr (GString) pattern = g_string_new ("\\b(?:");

  for (guint key = 0; key < V4L2PIX_KEY_COUNT; key++)
    g_string_append_printf (
        pattern, "%s(%s)", key ? "|" : "", key_patterns[key]);
  g_string_append (pattern, ") ?:");
  return g_regex_new (pattern->str, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
}

/* The length of the terminal's colour code at @text, or 0. */
static gsize
escape_length (const gchar *text)
{
  gsize length;

  if (text[0] != '\033' || text[1] != '[')
    return 0;
  length = 2 + strspn (text + 2, "0123456789;?");
  return g_ascii_isalpha (text[length]) ? length + 1 : 0;
}

/* Reduces the text to ASCII, which all keys and values are. Dropping zero bytes
 * decodes UTF-16 and UTF-32 of either byte order. Other bytes that are not
 * ASCII (byte order marks, no-break spaces, curly quotes) become spaces. */
static gchar *
plain_text (const guint8 *data, gsize size)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < size; i++) {
    if (data[i])
      g_string_append_c (bytes, (gchar) data[i]);
  }
  for (const gchar *from = bytes->str; *from;) {
    gsize skip = escape_length (from);
    gchar letter = *from;

    from += MAX (skip, 1);
    if (skip || (letter == '\r' && *from == '\n'))
      continue;
    if (letter == '\r' || letter == '\n')
      g_string_append_c (text, '\n');
    else if (g_ascii_isgraph (letter))
      g_string_append_c (text, letter);
    else if (text->len > 0 && text->str[text->len - 1] != ' ')
      g_string_append_c (text, ' ');
  }
  return g_string_free (text, FALSE);
}

static void
clear_entry (gpointer data)
{
  V4l2PixEntry *entry = data;

  g_free (entry->name);
  g_free (entry->value);
}

static void
scan_line (const gchar *line, guint number, GArray *entries)
{
  static GOnce keys = G_ONCE_INIT;
  g_autoptr (GMatchInfo) match = NULL;

  g_regex_match (g_once (&keys, compile_keys, NULL), line, 0, &match);
  while (g_match_info_matches (match)) {
    /* The last group that took part is the key's own. */
    gint group = g_match_info_get_match_count (match) - 1, start, end;
    V4l2PixEntry entry = {group - 1, g_match_info_fetch (match, group)};

    g_match_info_fetch_pos (match, 0, NULL, &start);
    if (g_match_info_next (match, NULL))
      g_match_info_fetch_pos (match, 0, &end, NULL);
    else
      end = start + (gint) strlen (line + start);
    entry.value = g_strstrip (g_strndup (line + start, end - start));
    entry.line = number;
    g_array_append_val (entries, entry);
  }
}

GArray *
v4l2pix_report_scan (const guint8 *data, gsize size)
{
  g_autofree gchar *text = plain_text (data, size);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (V4l2PixEntry));

  g_array_set_clear_func (entries, clear_entry);
  for (guint i = 0; lines[i]; i++)
    scan_line (lines[i], i + 1, entries);
  return entries;
}
