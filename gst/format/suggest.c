/* The formats that an unknown name is likely to mean.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/suggest.h"

#include <string.h>

#include "format/lookup.h"

#define LONGEST_NAME 40
#define SUGGESTIONS 4

/* Words of datasheets and forums, which do not say just one layout. Each
 * pattern is tried on the whole name, in capitals and without punctuation.
 * Names that the table lacks are left out. */
static const struct
{
  const gchar *pattern, *names;
} hints[] = {
    {"(?:RAW|BAYER)8?", "SRGGB8 SBGGR8 GREY"},
    {"(?:RAW|BAYER|MIPI|MIPIRAW)(1[0246])", "SRGGB\\1 SRGGB\\1P Y\\1 Y\\1P"},
    {"(?:RAW|BAYER)(1[024])P(?:ACKED)?", "SRGGB\\1P SBGGR\\1P Y\\1P"},
    {"(?:BAYER|S)?(RGGB|BGGR|GRBG|GBRG)(1[024])P(?:ACKED)?", "S\\1\\2P"},
    {"(?:BAYER|S)?(RGGB|BGGR|GRBG|GBRG)(\\d\\d?)(?:[12]X\\d+)?",
        "S\\1\\2 S\\1\\2P"},
    {"(?:BAYER|S)(RGGB|BGGR|GRBG|GBRG)",
        "S\\g<1>8 S\\g<1>10 S\\g<1>10P S\\g<1>12"},
    {"(?:Y|L|GR[AE]Y|MONO)(?:SCALE|CHROME)?(?:8|08|800|81X8)?", "GREY"},
    {"(?:Y|L|GR[AE]Y|MONO)(1[0246])(?:LE|1X\\d+)?", "Y\\1 Y\\1P"},
    {"(?:D|DEPTH)(?:16)?", "Z16"},
    {"(YUYV|UYVY|YVYU|VYUY)(?:8[12]X\\d+|\\d*)", "\\1"},
    {"(?:YUV|YCBCR)(?:422)?(?:8|8BIT|I)?", "YUYV UYVY NV12 YUV420"},
    {"(?:YUV|YCBCR)420SP", "NV12 NV21"},
    {"(?:YUV|YCBCR)422SP", "NV16 NV61"},
    {"IYUV|YCBCR420P?", "YUV420 NV12"},
    {"RGB8881X24", "RGB24 BGR24"},
    {"SAND(?:128|8)?", "NV12_COL128 NV12MT_COL128"},
    {"SAND30|(?:DRMFORMAT)?P030", "NV12_10_COL128 NV12MT_10_COL128"},
    {"M?JPE?G", "MJPEG JPEG"},
    {"H265", "HEVC"},
};

static void
add_name (GPtrArray *names, const gchar *name)
{
  if (names->len < SUGGESTIONS &&
      !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
    g_ptr_array_add (names, (gpointer) name);
}

static void
add_hints (GPtrArray *names, const gchar *unknown)
{
  g_autoptr (GString) word = g_string_new (NULL);

  for (; *unknown; unknown++) {
    if (g_ascii_isalnum (*unknown))
      g_string_append_c (word, g_ascii_toupper (*unknown));
  }
  for (guint h = 0; h < G_N_ELEMENTS (hints) && names->len == 0; h++) {
    g_autofree gchar *whole = g_strdup_printf ("^(?:%s)$", hints[h].pattern);
    g_autoptr (GRegex) regex = g_regex_new (whole, 0, 0, NULL);
    g_autoptr (GMatchInfo) match = NULL;
    g_autofree gchar *list = NULL;
    g_auto (GStrv) each = NULL;

    if (!g_regex_match (regex, word->str, 0, &match))
      continue;
    list = g_match_info_expand_references (match, hints[h].names, NULL);
    each = g_strsplit (list, " ", -1);
    for (guint i = 0; each[i]; i++) {
      const V4l2PixFormat *format = v4l2pix_format_from_name (each[i]);

      if (format)
        add_name (names, format->name);
    }
  }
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

/* A name that differs in more than a third of its letters is no slip. */
static void
add_near_spellings (GPtrArray *names, const gchar *unknown)
{
  guint most = CLAMP (strlen (unknown) / 3, 1, 3);

  for (guint distance = 0; distance <= most; distance++) {
    for (guint i = 0; i < v4l2pix_n_formats; i++) {
      if (v4l2pix_formats[i].fourcc &&
          edit_distance (unknown, v4l2pix_formats[i].name) == distance)
        add_name (names, v4l2pix_formats[i].name);
    }
    for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
      if (edit_distance (unknown, n->name) == distance &&
          g_ascii_strcasecmp (n->name, n->spec.format->name) != 0)
        add_name (names, n->name);
    }
  }
}

GPtrArray *
v4l2pix_suggest_names (const gchar *unknown)
{
  GPtrArray *names = g_ptr_array_new ();

  add_hints (names, unknown);
  if (names->len == 0)
    add_near_spellings (names, unknown);
  return names;
}
