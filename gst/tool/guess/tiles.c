/* Tries the tiled formats on a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Of the sizes at which frames fill the file, the right ones make neighbouring
 * tiles meet smoothly. Those are untiled, and scored like any other guess. */

#include "tool/guess/tiles.h"

#include <math.h>

#include "engine/converter.h"
#include "format/colorimetry.h"
#include "format/lookup.h"
#include "tool/guess/padding.h"

#define RARITY 0.04
#define SEAM_PENALTY 0.1
#define UNLIKE_FRAMES_PENALTY 0.05
#define PROBES 512
#define MIN_SIDE 32
#define MAX_WIDTH 8192
#define MAX_ASPECT 4
/* The most pixels of padding that a row of a known width may have. */
#define MAX_PADDING 256
/* Only sizes whose tiles meet nearly as well as the best are untiled. */
#define NEARLY 0.02
#define MAX_UNTILED 4
#define UNTILED_BYTES (1 << 20)
#define P010_SPARE_BITS 0x3f

typedef struct
{
  V4l2PixGuess guess;
  gdouble misfit;
} Fit;

/* Returns the byte at @x of luma row @y, or -1 if it is past @head or holds
 * bits of several rows. */
static gint
read_byte (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, guint x, guint y)
{
  V4l2PixRun runs[V4L2PIX_MAX_RUNS];
  guint count =
      v4l2pix_layout_locate_row (layout, 0, layout->stride[0], y, runs);

  for (const V4l2PixRun *run = runs; run < runs + count; run++) {
    guint piece = (x - run->row_offset) / run->row_pitch;
    guint within = (x - run->row_offset) % run->row_pitch;
    gsize at = run->stored_offset + (gsize) piece * run->stored_pitch + within;

    if (x >= run->row_offset && piece < run->count && within < run->bytes &&
        run->bit_pair < 0 && at < head->size)
      return head->data[at];
  }
  return -1;
}

/* The mean difference across the edges of tiles, or with @inside across their
 * middles, in all the frames of @head. */
static gdouble
difference_across (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gboolean inside)
{
  const V4l2PixStorage *storage = layout->format->storage;
  gboolean sideways = v4l2pix_storage_has_columns (storage);
  /* The size of a tile across the edge, and the distance to the same kind of
   * byte on its other side. */
  guint tile = sideways ? storage->tile_bytes : storage->tile_rows[0];
  guint step = sideways
      ? v4l2pix_format_traits (layout->format)->plane[0].group_bytes
      : 1;
  guint bytes = v4l2pix_layout_plain_row_bytes (layout, 0),
        rows = layout->height;
  guint edges = ((sideways ? bytes : rows) - 1) / tile,
        length = sideways ? rows : bytes;
  gsize frames = CLAMP (head->size / layout->size, 1, PROBES);
  gsize pitch = MAX (head->size / layout->size, 1) / frames * layout->size;
  guint sum = 0, count = 0;

  for (guint i = 0; edges > 0 && i < PROBES; i++) {
    V4l2PixFileHead frame =
        v4l2pix_file_head_skip (head, i * frames / PROBES * pitch);
    guint edge = (i % edges + 1) * tile - (inside ? tile / 2 : 0),
          along = v4l2pix_sample_position (i, length);
    gint after = sideways ? read_byte (&frame, layout, edge, along)
                          : read_byte (&frame, layout, along, edge);
    gint before = sideways ? read_byte (&frame, layout, edge - step, along)
                           : read_byte (&frame, layout, along, edge - step);

    if (before >= 0 && after >= 0) {
      sum += ABS (after - before);
      count++;
    }
  }
  return count < PROBES / 4 ? -1 : (gdouble) sum / count;
}

gdouble
v4l2pix_tile_difference (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  return difference_across (head, layout, FALSE);
}

/* Few samples lie on an edge, so their cost in bits hardly tells sizes apart.
 * And parts of one picture, taken for frames, are not alike as frames are.
 * The score is negative if @head holds too little to tell. */
static gdouble
misfit_score (const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gdouble edge = difference_across (head, layout, FALSE);
  gdouble inside = difference_across (head, layout, TRUE);
  gboolean are_unlike = head->size >= 2 * layout->size &&
      !v4l2pix_repeats_after (head, layout->size);

  if (edge < 0)
    return -1;
  return SEAM_PENALTY * fmax (log ((edge + 1) / (fmax (inside, 0) + 1)), 0) +
      (are_unlike ? UNLIKE_FRAMES_PENALTY : 0);
}

/* Adds the heights at which frames of @stored_width fill the file. */
static void
add_fits (const V4l2PixFileHead *head, const V4l2PixLayout *wanted,
    gint stored_width, GArray *fits)
{
  gint tile_rows = (gint) wanted->format->storage->tile_rows[0];
  gint first = wanted->height ? wanted->height
                              : MAX (stored_width / MAX_ASPECT, MIN_SIDE);
  gint last = wanted->height ? v4l2pix_max_stored_height (first)
                             : stored_width * MAX_ASPECT;
  Fit fit = {{*wanted}};

  for (gint rows = (first + tile_rows - 1) / tile_rows * tile_rows;
       rows < last + tile_rows; rows += tile_rows) {
    if (!v4l2pix_guess_place (&fit.guess, stored_width, rows, 0, 0) ||
        fit.guess.layout.size > head->size)
      return;
    if (head->file_size % fit.guess.layout.size != 0 ||
        (wanted->width &&
            !v4l2pix_guess_crop (&fit.guess, wanted->width, wanted->height)))
      continue;
    fit.misfit = misfit_score (head, &fit.guess.layout);
    if (fit.misfit >= 0)
      g_array_append_val (fits, fit);
  }
}

/* @wanted has the format, and the size if that is known. */
static GArray *
list_fits (const V4l2PixFileHead *head, const V4l2PixLayout *wanted)
{
  const V4l2PixStorage *storage = wanted->format->storage;
  const V4l2PixTraits *traits = v4l2pix_format_traits (wanted->format);
  GArray *fits = g_array_new (FALSE, FALSE, sizeof (Fit));
  guint step = MAX (storage->tile_bytes, storage->stride_multiple);
  gint last = wanted->width ? wanted->width + MAX_PADDING : MAX_WIDTH,
       width = 0;

  for (guint bytes = step; width < last; bytes += step) {
    width = (gint) (bytes / traits->plane[0].group_bytes *
        traits->plane[0].group_pixels);
    if (width >= MAX (wanted->width, MIN_SIDE) && head->file_size % bytes == 0)
      add_fits (head, wanted, width, fits);
  }
  return fits;
}

/* Returns some frames in plain rows, laid out as @plain, or NULL. Small frames
 * are taken from all over the file: the first alone may be a flat corner of a
 * larger picture, which compresses well under any layout. */
static GBytes *
untile (const V4l2PixFileHead *head, const V4l2PixLayout *tiled,
    V4l2PixLayout *plain)
{
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  V4l2PixColor color =
      v4l2pix_color_from_v4l2 (&(V4l2PixColorimetry){0}, V4L2PIX_MODEL_YUV);
  gboolean is_deep = v4l2pix_format_traits (tiled->format)->max_depth > 8;
  gsize stored = head->size / tiled->size;
  gsize count = CLAMP (UNTILED_BYTES / tiled->size, 1, stored);
  g_autoptr (GBytes) frames = NULL;
  guint8 *pixels;
  V4l2PixSettings settings;

  v4l2pix_settings_init (&settings);
  v4l2pix_layout_init (plain,
      v4l2pix_format_from_name (is_deep ? "P010" : "NV12"), tiled->width,
      tiled->height);
  if (!v4l2pix_layout_resolve (plain, NULL, NULL) ||
      !v4l2pix_converter_configure (converter,
          &(V4l2PixConversion){*tiled, *plain, color, color}, &settings, NULL))
    return NULL;
  pixels = g_try_malloc_n (count, plain->size);
  if (!pixels)
    return NULL;
  frames = g_bytes_new_take (pixels, count * plain->size);
  for (gsize i = 0; i < count; i++) {
    gsize frame = (2 * i + 1) * stored / (2 * count);
    V4l2PixFrame in, out;

    if (!v4l2pix_frame_from_memory (
            &in, tiled, head->data + frame * tiled->size, tiled->size, NULL) ||
        !v4l2pix_frame_from_memory (
            &out, plain, pixels + i * plain->size, plain->size, NULL) ||
        !v4l2pix_converter_convert (converter, &in, &out, NULL))
      return NULL;
  }
  return g_steal_pointer (&frames);
}

static void
try_untiled (const V4l2PixFileHead *head, const Fit *fit,
    gboolean is_size_known, GArray *guesses)
{
  V4l2PixGuess guess = fit->guess;
  const V4l2PixLayout *layout = &guess.layout;
  V4l2PixGuess plain = {0};
  g_autoptr (GBytes) pixels = untile (head, layout, &plain.layout);
  V4l2PixFileHead frames;
  gdouble widening;

  if (!pixels)
    return;
  frames.data = g_bytes_get_data (pixels, &frames.size);
  frames.file_size = frames.size;
  v4l2pix_guess_score (&plain, &frames, plain.layout.stride[0], is_size_known);
  /* Packed samples take more bytes once they are in words. */
  widening = (gdouble) plain.layout.stride[0] /
      v4l2pix_layout_plain_row_bytes (layout, 0);
  guess.bits_per_byte = plain.bits_per_byte * widening;
  guess.score = plain.score + log (widening) + fit->misfit + RARITY;
  guess.family = layout->format->storage->description;
  if (!is_size_known)
    v4l2pix_trim_padding (&guess, &frames, &plain.layout);
  v4l2pix_guess_offer (guesses, &guess);
}

static gint
compare_misfits (gconstpointer a, gconstpointer b)
{
  const Fit *one = a, *other = b;

  return (one->misfit > other->misfit) - (one->misfit < other->misfit);
}

static void
try_format (
    const V4l2PixFileHead *head, const V4l2PixLayout *wanted, GArray *guesses)
{
  g_autoptr (GArray) fits = list_fits (head, wanted);

  g_array_sort (fits, compare_misfits);
  for (guint i = 0; i < MIN (fits->len, MAX_UNTILED); i++) {
    const Fit *fit = &g_array_index (fits, Fit, i);

    if (fit->misfit <= g_array_index (fits, Fit, 0).misfit + NEARLY)
      try_untiled (head, fit, wanted->width > 0, guesses);
  }
}

static gboolean
has_earlier_twin (const V4l2PixFormat *format)
{
  for (const V4l2PixFormat *other = v4l2pix_formats; other < format; other++) {
    if (v4l2pix_format_same_bytes (other, format))
      return TRUE;
  }
  return FALSE;
}

/* Untiling drops the bits below the samples. If those are in use, the rest would
 * seem to compress better than the file does. */
static gboolean
uses_spare_bits (const V4l2PixFileHead *head, const V4l2PixFormat *format)
{
  guint used = 0;

  if (!v4l2pix_format_traits (format)->has_word_samples || head->size < 2)
    return FALSE;
  for (guint i = 0; i < PROBES; i++)
    used += (head->data[2 * v4l2pix_sample_position (i, head->size / 2)] &
                P010_SPARE_BITS) != 0;
  return used > PROBES / 8;
}

void
v4l2pix_guess_tiles (
    const V4l2PixFileHead *head, gint width, gint height, GArray *guesses)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    V4l2PixLayout wanted;

    v4l2pix_layout_init (&wanted, format, width, height);
    if (v4l2pix_storage_is_tiled (format->storage) &&
        !has_earlier_twin (format) && !uses_spare_bits (head, format))
      try_format (head, &wanted, guesses);
  }
}
