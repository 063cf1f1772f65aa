/* Works out what a dump may hold.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Neighbouring rows are similar, so autocorrelation gives a few likely strides.
 * Each family of formats is tried at each of them. The width comes from where
 * the padding starts, and the height from the boundaries between planes or
 * frames. The layout under which the file would compress best wins. */

#include "tool/guess/guess.h"

#include <gst/gst.h>
#include <math.h>

#include "format/lookup.h"
#include "tool/guess/sample-statistics.h"

/* A score is the natural logarithm of the bits per byte, plus these terms.
 * Lower is better, and adding 0.1 is like needing a tenth more bits. */
#define LEFTOVER_PENALTY 0.15
#define EXTREME_CHROMA_PENALTY 1.0
#define BOUNDARY_REWARD 0.12
#define NO_BOUNDARY_PENALTY 0.04
#define SHAPE_PENALTY 0.1
#define FAINT_BOUNDARY 1.35
#define CLEAR_BOUNDARY 3.0
#define MIN_SIDE 8
#define FEW_ROWS 96
#define MAX_BOUNDARIES 4

typedef struct
{
  const gchar *description;
  /* The format's name; for Bayer, only the part after SRGGB or the like. A *
   * stands for the depth of samples that may lie anywhere in a 16-bit word. */
  const gchar *format;
  const gchar *swapped;
  /* A penalty for families that are less common. */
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
  const V4l2PixFileHead *head;
  /* The size that the user gave, or 0. */
  gint width, height;
  /* The best of each family. */
  V4l2PixGuess best[G_N_ELEMENTS (families)];
} Search;

/* What the file looks like when it is cut into rows of one stride. */
typedef struct
{
  gint stride, used_bytes;
  /* The first rows at which a new plane or frame seems to start. Unused entries
   * are 0. */
  gint boundaries[MAX_BOUNDARIES];
} RowStructure;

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
      family->is_mosaic && v4l2pix_mosaic_starts_green (search->head, layout);
  guint depth = 0;

  if (g_str_has_suffix (family->format, "*"))
    depth = align_samples (
        v4l2pix_used_word_bits (search->head, layout), &layout->sample_shift);
  layout->format = family_member (family, green ? "GRBG" : "RGGB", depth);
  if (family->is_mosaic)
    guess->swapped = family_member (family, green ? "GBRG" : "BGGR", depth);
  else if (family->swapped)
    guess->swapped = v4l2pix_format_parse (family->swapped, NULL);
}

static gdouble
boundary_score (const Search *search, const RowStructure *rows, guint64 offset)
{
  gdouble strength = v4l2pix_boundary_strength (
      search->head, rows->stride, rows->used_bytes, offset / rows->stride);

  if (strength == 0)
    return 0;
  return NO_BOUNDARY_PENALTY -
      (BOUNDARY_REWARD + NO_BOUNDARY_PENALTY) *
      CLAMP (log (strength) / log (CLEAR_BOUNDARY), 0, 1);
}

/* Scores how well a layout fits the file's size and boundaries, and how usual
 * its aspect ratio is. */
static gdouble
shape_score (
    const Search *search, const RowStructure *rows, const V4l2PixLayout *layout)
{
  gdouble score = 0, boundaries = 0;

  if (search->head->file_size % layout->size != 0)
    score += LEFTOVER_PENALTY;
  if (layout->n_planes > 1)
    boundaries = boundary_score (search, rows, layout->offset[1]);
  /* A boundary is more likely to start a chroma plane than a frame, so the end
   * of the frame has less weight. */
  if (layout->size < search->head->file_size)
    boundaries += boundary_score (search, rows, layout->size) / 4;
  if (search->width == 0) {
    gdouble aspect = (gdouble) layout->width / layout->height;

    score += SHAPE_PENALTY * MAX (fabs (log (aspect / 1.3)) - 0.6, 0);
  }
  return score + boundaries;
}

static gboolean
resolve_layout (V4l2PixLayout *layout, const V4l2PixFormat *format, gint width,
    gint64 height, gint stride)
{
  v4l2pix_layout_init (layout, format, width, (gint) MIN (height, G_MAXINT));
  return v4l2pix_layout_resolve (layout, &(V4l2PixPlaneLayout){stride}, NULL);
}

static void
try_size (Search *search, guint index, const RowStructure *rows, gint width,
    gint64 height)
{
  const Family *family = &families[index];
  V4l2PixGuess guess = {.family = family->description};
  V4l2PixGuess *best = &search->best[index];
  V4l2PixLayoutStatistics statistics;

  if (!resolve_layout (&guess.layout, family_member (family, "RGGB", 16), width,
          height, rows->stride) ||
      guess.layout.min_size > search->head->file_size)
    return;
  choose_member (search, family, &guess);
  statistics = v4l2pix_measure_layout (search->head, &guess.layout);
  guess.bits_per_byte = statistics.bits_per_byte;
  guess.score = log (statistics.bits_per_byte + 0.25) + family->rarity +
      EXTREME_CHROMA_PENALTY * statistics.extreme_chroma +
      shape_score (search, rows, &guess.layout);
  if (!best->family || guess.score < best->score)
    *best = guess;
}

/* Tries the whole file as one frame, and each boundary as the end of its luma. */
static void
try_family (Search *search, guint index, const RowStructure *rows)
{
  const V4l2PixFormat *format = family_member (&families[index], "RGGB", 16);
  const V4l2PixTraits *traits = v4l2pix_format_traits (format);
  gint bytes = (gint) traits->plane[0].group_bytes;
  gint groups =
      MIN ((rows->used_bytes + bytes - 1) / bytes, rows->stride / bytes);
  gint width = groups * (gint) traits->plane[0].group_pixels;
  guint64 file_size = search->head->file_size;
  V4l2PixLayout layout;

  if (search->width > 0) {
    try_size (search, index, rows, search->width, search->height);
    return;
  }
  if (width < MIN_SIDE ||
      !resolve_layout (&layout, format, width, 2, rows->stride))
    return;
  try_size (search, index, rows, width, (gint64) (2 * file_size / layout.size));
  for (guint i = 0; i < G_N_ELEMENTS (rows->boundaries); i++) {
    if (resolve_layout (
            &layout, format, width, rows->boundaries[i], rows->stride) &&
        layout.size < file_size && file_size % layout.size == 0)
      try_size (search, index, rows, width, rows->boundaries[i]);
  }
}

/* Only the first boundaries can end the first frame's luma. */
static void
find_boundaries (const V4l2PixFileHead *head, RowStructure *rows)
{
  gint last = (gint) MIN (head->size / rows->stride, V4L2PIX_MAX_SIDE);
  guint found = 0;

  for (gint y = MIN_SIDE; y < last && found < G_N_ELEMENTS (rows->boundaries);
       y++) {
    if (2 * head->file_size % y == 0 &&
        v4l2pix_boundary_strength (head, rows->stride, rows->used_bytes, y) >
            FAINT_BOUNDARY)
      rows->boundaries[found++] = y;
  }
}

static RowStructure
analyze_rows (const Search *search, gint stride)
{
  const V4l2PixFileHead *head = search->head;
  gint third = (gint) MIN (head->size / stride / 3, V4L2PIX_MAX_SIDE);
  RowStructure rows = {stride, stride};

  /* Chroma planes have their padding elsewhere, so look at luma alone. */
  if (search->height == 0)
    find_boundaries (head, &rows);
  rows.used_bytes = v4l2pix_used_row_bytes (head, stride,
      search->height           ? search->height
          : rows.boundaries[0] ? MIN (MAX (rows.boundaries[0], FEW_ROWS), third)
                               : third);
  return rows;
}

/* Tries rows without padding, which finds a layout for a known size even if the
 * picture has too little detail to show its stride. */
static void
try_unpadded (Search *search, guint index)
{
  V4l2PixLayout layout;
  RowStructure rows;

  if (!resolve_layout (&layout, family_member (&families[index], "RGGB", 16),
          search->width, search->height, 0))
    return;
  rows = analyze_rows (search, layout.stride[0]);
  try_family (search, index, &rows);
}

guint
v4l2pix_guess (const V4l2PixFileHead *head, gint width, gint height,
    V4l2PixGuess *guesses, guint max)
{
  Search search = {head, width, height};
  gint strides[V4L2PIX_MAX_LIKELY_STRIDES];
  guint n_strides = v4l2pix_likely_strides (head, strides), count = 0;

  for (guint f = 0; width > 0 && f < G_N_ELEMENTS (families); f++)
    try_unpadded (&search, f);
  for (guint s = 0; s < n_strides; s++) {
    RowStructure rows = analyze_rows (&search, strides[s]);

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
