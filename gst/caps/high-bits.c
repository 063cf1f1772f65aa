/* Finding bits above the depth that a frame's label states.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/high-bits.h"

#include <gst/gst.h>
#include <string.h>

#define GRID 64
#define WORD_BITS 16

/* Where the samples lie in their words. */
typedef struct
{
  guint depth, shift;
  gboolean big_endian;
} Place;

typedef struct
{
  guint16 words[GRID * GRID];
  guint n_rows, n_columns;
} Grid;

static Place
place_of (const V4l2PixFormat *format, gint sample_shift)
{
  V4l2PixGroup group;
  const V4l2PixSample *sample = group.samples;
  Place place;

  v4l2pix_group_parse (
      &group, format->planes, 0, sample_shift, V4L2PIX_PACKING_MIPI);
  /* A sample of more than 8 bits has its top bit in the word's high byte. */
  place = (Place){sample->depth, 0, sample->bit[0] < 8};
  place.shift = sample->bit[sample->depth - 1] ^ (place.big_endian ? 8 : 0);
  return place;
}

static gboolean
has_plain_words (const V4l2PixFormat *format)
{
  return v4l2pix_format_traits (format)->has_word_samples && !format->storage &&
      !format->coding;
}

gboolean
v4l2pix_layout_has_high_bits (const V4l2PixLayout *layout)
{
  Place place;

  if (!has_plain_words (layout->format))
    return FALSE;
  place = place_of (layout->format, layout->sample_shift);
  return place.depth + place.shift < WORD_BITS;
}

gboolean
v4l2pix_layout_has_low_bits (const V4l2PixLayout *layout)
{
  return has_plain_words (layout->format) &&
      place_of (layout->format, layout->sample_shift).shift > 0;
}

/* The top and bottom rows are left out, since sensors put other data there. */
static void
read_grid (Grid *grid, const V4l2PixFrame *frame, const V4l2PixLayout *layout,
    gboolean big_endian)
{
  guint margin = MIN (layout->height / 8, MAX (layout->height / 32, 4));
  guint rows = layout->height - 2 * margin;
  guint columns = v4l2pix_layout_plain_row_bytes (layout, 0) / 2;
  guint16 *word = grid->words;

  grid->n_rows = MIN (rows, GRID);
  grid->n_columns = MIN (columns, GRID);
  for (guint i = 0; i < grid->n_rows; i++) {
    const guint8 *row = frame->data[0] +
        (gssize) frame->stride[0] * (gssize) (margin + i * rows / grid->n_rows);

    for (guint j = 0; j < grid->n_columns; j++) {
      /* Each row starts a column later, so that all colours are seen. */
      const guint8 *at =
          row + (gsize) 2 * ((j * columns / grid->n_columns + i) % columns);

      *word++ = at[big_endian] | at[!big_endian] << 8;
    }
  }
}

/* Whether the bits below the sample are zeros, or its top bits again, as Jetson
 * fills them. */
static gboolean
has_filler (guint word, guint depth, guint shift)
{
  guint low = word & ((1u << shift) - 1);

  return low == 0 || low == word >> depth;
}

/* One row that does not fit may be data or damage, and proves nothing. */
static gboolean
fits (const Grid *grid, Place place, gboolean check_filler, gboolean swap)
{
  guint misfits = 0;

  for (guint i = 0; i < grid->n_rows; i++) {
    gboolean row_fits = TRUE;

    for (guint j = 0; j < grid->n_columns && row_fits; j++) {
      guint16 stored = grid->words[i * grid->n_columns + j];
      guint word = swap ? GUINT16_SWAP_LE_BE (stored) : stored;

      row_fits = word >> (place.depth + place.shift) == 0 &&
          (!check_filler || has_filler (word, place.depth, place.shift));
    }
    misfits += !row_fits;
  }
  return misfits < MIN (grid->n_rows, 2);
}

/* The least depth that fits, with its largest shift. A deeper format needs none
 * just because its sensor leaves the lowest bit at 0. 16 bits always fit. */
static Place
find_place (const Grid *grid, Place place)
{
  for (guint stated = place.depth;; place.depth += 2) {
    place.shift = 0;
    if (place.depth > stated && fits (grid, place, TRUE, FALSE))
      return place;
    for (guint spare = 0; spare <= WORD_BITS - place.depth; spare++) {
      place.shift = WORD_BITS - place.depth - spare;
      if (fits (grid, place, TRUE, FALSE))
        return place;
    }
  }
}

/* The format like @like but for the depth and byte order of @place, or NULL. */
static const V4l2PixFormat *
find_relative (const V4l2PixFormat *like, Place place)
{
  const V4l2PixTraits *wanted = v4l2pix_format_traits (like);

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    const V4l2PixTraits *traits = v4l2pix_format_traits (format);

    if (has_plain_words (format) && format->model == like->model &&
        g_strcmp0 (format->mosaic, like->mosaic) == 0 &&
        traits->depth[0] == place.depth &&
        memcmp (traits->plane, wanted->plane, sizeof traits->plane) == 0 &&
        place_of (format, V4L2PIX_OWN_SHIFT).big_endian == place.big_endian)
      return format;
  }
  return NULL;
}

static void
advise (
    GString *text, const Grid *grid, const V4l2PixLayout *layout, Place stated)
{
  Place found = find_place (grid, stated), swapped = stated;
  const V4l2PixFormat *relative = find_relative (layout->format, found);

  swapped.big_endian = !stated.big_endian;
  if (found.depth == stated.depth) {
    g_string_append_printf (text, "set sample-shift=%u", found.shift);
  } else if (fits (grid, stated, FALSE, TRUE)) {
    g_string_append (text, "their bytes seem to be swapped");
    relative = find_relative (layout->format, swapped);
    if (relative)
      g_string_append_printf (text, ", so call the format %s", relative->name);
  } else if (!relative) {
    g_string_append_printf (text,
        "they fit %u bits, so set sample-shift=%u to keep the top %u",
        found.depth, found.depth + found.shift - stated.depth, stated.depth);
  } else {
    g_string_append_printf (text, "they fit %u bits, so call the format %s",
        found.depth, relative->name);
    if (layout->sample_shift != V4L2PIX_OWN_SHIFT ||
        found.shift != place_of (relative, V4L2PIX_OWN_SHIFT).shift)
      g_string_append_printf (text, " and set sample-shift=%u", found.shift);
    else if (found.depth == WORD_BITS)
      g_string_append_printf (
          text, " or set sample-shift=%u", WORD_BITS - stated.depth);
  }
}

gchar *
v4l2pix_frame_check_high_bits (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout)
{
  GString *text;
  Place stated;
  Grid grid;

  if (!v4l2pix_layout_has_high_bits (layout) &&
      !v4l2pix_layout_has_low_bits (layout))
    return NULL;
  stated = place_of (layout->format, layout->sample_shift);
  read_grid (&grid, frame, layout, stated.big_endian);
  if (!fits (&grid, stated, TRUE, FALSE) &&
      fits (&grid, (Place){stated.depth, 0, stated.big_endian}, FALSE, FALSE))
    return g_strdup_printf (
        "the samples lie at the bottom of their words, not %u "
        "bits up as %s has them, so the picture is wrong; set sample-shift=0",
        stated.shift, layout->format->name);
  if (fits (&grid, stated, FALSE, FALSE))
    return NULL;

  text = g_string_new (NULL);
  g_string_printf (text,
      "the samples have bits set above the %u bits of %s, so the picture is "
      "wrong; ",
      stated.depth, layout->format->name);
  advise (text, &grid, layout, stated);
  return g_string_free (text, FALSE);
}
