/* Works out what a dump may hold.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Rows resemble their neighbours, which gives a few strides. Each family of
 * formats is laid over each stride, sized by the padding and the seams that
 * show there, and scored by how well the dump would then compress. */

#include "tool/guess/guess.h"

#include <gst/gst.h>
#include <math.h>

#include "format/lookup.h"
#include "tool/guess/cost.h"

/* Scores are natural logarithms of a cost, so 0.1 is about a tenth more. */
#define MISFIT_PENALTY 0.15
#define WILD_CHROMA_PENALTY 1.0
#define SEAM_REWARD 0.12
#define NO_SEAM_PENALTY 0.04
#define SHAPE_PENALTY 0.1
#define FAINT_SEAM 1.35
#define CLEAR_SEAM 3.0
#define MIN_SIDE 8
#define FEW_ROWS 96
#define MAX_SEAMS 4

typedef struct
{
  const gchar *description;
  /* For Bayer, what follows the mosaic's name. A * stands for the depth of
   * samples that may lie anywhere in a 16-bit word. */
  const gchar *format;
  const gchar *swapped;
  /* Added to the score of the less common. */
  gdouble rarity;
  gboolean is_mosaic;
} Family;

static const Family families[] = {
    {"packed Y'CbCr 4:2:2, luma first", "YUYV", "YVYU"},
    {"packed Y'CbCr 4:2:2, chroma first", "UYVY", "VYUY"},
    {"semi-planar Y'CbCr 4:2:0", "NV12", "NV21"},
    {"semi-planar Y'CbCr 4:2:2", "NV16", "NV61", 0.01},
    {"semi-planar Y'CbCr 4:4:4", "NV24", "NV42", 0.03},
    {"semi-planar Y'CbCr 4:2:0, 10 bits in words", "P010", NULL, 0.01},
    {"semi-planar Y'CbCr 4:2:0, 10 bits packed", "NV15", NULL, 0.03},
    {"planar Y'CbCr 4:2:0", "YUV420", "YVU420", 0.002},
    {"planar Y'CbCr 4:2:2", "YUV422P", "YVU422M", 0.012},
    {"planar Y'CbCr 4:4:4", "YUV444M", "YVU444M", 0.03},
    {"packed Y'CbCr 4:4:4", "YUV24", NULL, 0.05},
    {"24-bit RGB", "RGB24", "BGR24"},
    {"32-bit RGB, spare byte last", "XBGR32", "RGBX32"},
    {"32-bit RGB, spare byte first", "XRGB32", "BGRX32", 0.01},
    {"16-bit RGB", "RGB565", "BGR16"},
    {"16-bit RGB, big-endian", "RGB565X", NULL, 0.02},
    {"15-bit RGB", "XRGB555", "XBGR555", 0.03},
    {"grey, 8 bits", "GREY"},
    {"grey in 16-bit words", "Y*", NULL, 0.02},
    {"grey in big-endian 16-bit words", "Y16_BE", NULL, 0.05},
    {"grey, 10 bits MIPI-packed", "Y10P"},
    {"grey, 12 bits MIPI-packed", "Y12P"},
    {"grey, 14 bits MIPI-packed", "Y14P", NULL, 0.02},
    {"grey, 10 bits in a stream", "Y10BPACK", NULL, 0.03},
    {"Bayer, 8 bits", "8", .is_mosaic = TRUE},
    {"Bayer in 16-bit words", "*", NULL, 0.02, TRUE},
    {"Bayer, 10 bits MIPI-packed", "10P", .is_mosaic = TRUE},
    {"Bayer, 12 bits MIPI-packed", "12P", .is_mosaic = TRUE},
    {"Bayer, 14 bits MIPI-packed", "14P", NULL, 0.02, TRUE},
};

typedef struct
{
  const V4l2PixDump *dump;
  /* As given, or 0. */
  gint width, height;
  /* The best of each family. */
  V4l2PixGuess best[G_N_ELEMENTS (families)];
} Search;

/* What shows at one stride. */
typedef struct
{
  gint stride, used_bytes;
  /* Rows above which something else starts, from the top; then zeros. */
  gint seams[MAX_SEAMS];
} Rows;

static const V4l2PixFormat *
family_member (const Family *family, const gchar *mosaic, guint depth)
{
  g_autoptr (GString) name = g_string_new (NULL);

  if (family->is_mosaic)
    g_string_printf (name, "S%s", mosaic);
  g_string_append (name, family->format);
  if (g_str_has_suffix (name->str, "*"))
    g_string_append_printf (
        g_string_truncate (name, name->len - 1), "%u", depth);
  return v4l2pix_format_from_name (name->str);
}

/* Returns the depth of samples that use these bits, and sets their shift. */
static guint
align_samples (guint16 used, gint *shift)
{
  gint top = MAX (GST_ROUND_UP_2 (g_bit_storage (used)), 10);
  gint bottom = GST_ROUND_DOWN_2 (MAX (g_bit_nth_lsf (used, -1), 0));

  if (bottom == 0 || top - bottom < 10)
    return top;
  *shift = bottom;
  return top - bottom;
}

/* Picks the member of the family: its depth, alignment and mosaic. */
static void
choose_member (const Search *search, const Family *family, V4l2PixGuess *guess)
{
  V4l2PixLayout *layout = &guess->layout;
  gboolean green =
      family->is_mosaic && v4l2pix_mosaic_starts_green (search->dump, layout);
  guint depth = 0;

  if (g_str_has_suffix (family->format, "*"))
    depth = align_samples (
        v4l2pix_used_word_bits (search->dump, layout), &layout->sample_shift);
  layout->format = family_member (family, green ? "GRBG" : "RGGB", depth);
  if (family->is_mosaic)
    guess->swapped = family_member (family, green ? "GBRG" : "BGGR", depth);
  else if (family->swapped)
    guess->swapped = v4l2pix_format_parse (family->swapped, NULL);
}

static gdouble
seam_score (const Search *search, const Rows *rows, guint64 offset)
{
  gdouble strength = v4l2pix_seam_strength (
      search->dump, rows->stride, rows->used_bytes, offset / rows->stride);

  if (strength == 0)
    return 0;
  return NO_SEAM_PENALTY -
      (SEAM_REWARD + NO_SEAM_PENALTY) *
      CLAMP (log (strength) / log (CLEAR_SEAM), 0, 1);
}

/* What speaks for a layout apart from its samples. */
static gdouble
shape_score (
    const Search *search, const Rows *rows, const V4l2PixLayout *layout)
{
  gdouble score = 0, seams = 0;

  if (search->dump->file_size % layout->size != 0)
    score += MISFIT_PENALTY;
  if (layout->n_planes > 1)
    seams = seam_score (search, rows, layout->offset[1]);
  /* Chroma that starts where luma ends explains a seam better than frames. */
  if (layout->size < search->dump->file_size)
    seams += seam_score (search, rows, layout->size) / 4;
  if (search->width == 0) {
    gdouble aspect = (gdouble) layout->width / layout->height;

    score += SHAPE_PENALTY * MAX (fabs (log (aspect / 1.3)) - 0.6, 0);
  }
  return score + seams;
}

static gboolean
lay_out (V4l2PixLayout *layout, const V4l2PixFormat *format, gint width,
    gint64 height, gint stride)
{
  v4l2pix_layout_init (layout, format, width, (gint) MIN (height, G_MAXINT));
  return v4l2pix_layout_resolve (layout, &(V4l2PixPlaneLayout){stride}, NULL);
}

static void
try_size (
    Search *search, guint index, const Rows *rows, gint width, gint64 height)
{
  const Family *family = &families[index];
  V4l2PixGuess guess = {.family = family->description};
  V4l2PixGuess *best = &search->best[index];
  V4l2PixCost cost;

  if (!lay_out (&guess.layout, family_member (family, "RGGB", 16), width,
          height, rows->stride) ||
      guess.layout.min_size > search->dump->file_size)
    return;
  choose_member (search, family, &guess);
  cost = v4l2pix_layout_cost (search->dump, &guess.layout);
  guess.bits_per_byte = cost.bits_per_byte;
  guess.score = log (cost.bits_per_byte + 0.25) + family->rarity +
      WILD_CHROMA_PENALTY * cost.wild_chroma +
      shape_score (search, rows, &guess.layout);
  if (!best->family || guess.score < best->score)
    *best = guess;
}

/* Tries the whole file as one frame, and each seam as the end of its luma. */
static void
try_family (Search *search, guint index, const Rows *rows)
{
  const V4l2PixFormat *format = family_member (&families[index], "RGGB", 16);
  const V4l2PixTraits *traits = v4l2pix_format_traits (format);
  gint bytes = (gint) traits->plane[0].group_bytes;
  gint groups =
      MIN ((rows->used_bytes + bytes - 1) / bytes, rows->stride / bytes);
  gint width = groups * (gint) traits->plane[0].group_pixels;
  guint64 file_size = search->dump->file_size;
  V4l2PixLayout layout;

  if (search->width > 0) {
    try_size (search, index, rows, search->width, search->height);
    return;
  }
  if (width < MIN_SIDE || !lay_out (&layout, format, width, 2, rows->stride))
    return;
  try_size (search, index, rows, width, (gint64) (2 * file_size / layout.size));
  for (guint i = 0; i < G_N_ELEMENTS (rows->seams); i++) {
    if (lay_out (&layout, format, width, rows->seams[i], rows->stride) &&
        layout.size < file_size && file_size % layout.size == 0)
      try_size (search, index, rows, width, rows->seams[i]);
  }
}

/* Only the first seams can end the first frame's luma. */
static void
find_seams (const V4l2PixDump *dump, Rows *rows)
{
  gint last = (gint) MIN (dump->size / rows->stride, V4L2PIX_MAX_SIDE);
  guint found = 0;

  for (gint y = MIN_SIDE; y < last && found < G_N_ELEMENTS (rows->seams); y++) {
    if (2 * dump->file_size % y == 0 &&
        v4l2pix_seam_strength (dump, rows->stride, rows->used_bytes, y) >
            FAINT_SEAM)
      rows->seams[found++] = y;
  }
}

static Rows
survey_rows (const Search *search, gint stride)
{
  const V4l2PixDump *dump = search->dump;
  gint third = (gint) MIN (dump->size / stride / 3, V4L2PIX_MAX_SIDE);
  Rows rows = {stride, stride};

  /* Chroma planes have their padding elsewhere, so look at luma alone. */
  if (search->height == 0)
    find_seams (dump, &rows);
  rows.used_bytes = v4l2pix_used_row_bytes (dump, stride,
      search->height      ? search->height
          : rows.seams[0] ? MIN (MAX (rows.seams[0], FEW_ROWS), third)
                          : third);
  return rows;
}

/* With the size known, a picture with no detail still has a likely stride. */
static void
try_unpadded (Search *search, guint index)
{
  V4l2PixLayout layout;
  Rows rows;

  if (!lay_out (&layout, family_member (&families[index], "RGGB", 16),
          search->width, search->height, 0))
    return;
  rows = survey_rows (search, layout.stride[0]);
  try_family (search, index, &rows);
}

guint
v4l2pix_guess (const V4l2PixDump *dump, gint width, gint height,
    V4l2PixGuess *guesses, guint max)
{
  Search search = {dump, width, height};
  gint strides[V4L2PIX_MAX_LIKELY_STRIDES];
  guint n_strides = v4l2pix_likely_strides (dump, strides), count = 0;

  for (guint f = 0; width > 0 && f < G_N_ELEMENTS (families); f++)
    try_unpadded (&search, f);
  for (guint s = 0; s < n_strides; s++) {
    Rows rows = survey_rows (&search, strides[s]);

    for (guint f = 0; f < G_N_ELEMENTS (families); f++)
      try_family (&search, f, &rows);
  }

  for (; count < max; count++) {
    V4l2PixGuess *next = NULL;

    for (guint f = 0; f < G_N_ELEMENTS (families); f++) {
      if (search.best[f].family &&
          (!next || search.best[f].score < next->score))
        next = &search.best[f];
    }
    if (!next)
      break;
    guesses[count] = *next;
    next->family = NULL;
  }
  return count;
}
