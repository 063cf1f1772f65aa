/* Between rows of one-byte codes and rows of plain samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/graph/coder.h"

#include <string.h>

#include "engine/graph/palette.h"
#include "kernels/dpcm.h"
#include "kernels/tables.h"

#define CODES 256
#define SAMPLE_SHIFT 6
#define LARGEST_SAMPLE 1023
#define CUBE_FIRST 16
#define CUBE_COUNT (5 * 9 * 5)

struct _V4l2PixCoder
{
  V4l2PixCoding coding;
  V4l2PixCoderMode mode;
  guint32 default_palette[CODES];
  /* The bytes B G R A of each index. */
  guint32 pixels[CODES];
  V4l2PixPaletteSearch *search;
  /* For each index of the input's own palette, the nearest entry of the
   * palette in the settings. */
  guint8 reindex[CODES];
  guint16 samples[CODES];
  guint8 codes[LARGEST_SAMPLE + 1];
};

static void
fill_cube (guint32 palette[CODES])
{
  for (guint i = 0; i < CUBE_COUNT; i++) {
    guint green = i / 25, red = i / 5 % 5, blue = i % 5;

    palette[CUBE_FIRST + i] = (red * 255 + 2) / 4 << 16 |
        (green * 255 + 4) / 8 << 8 | (blue * 255 + 2) / 4;
  }
}

/* A user's table need not be in order. */
static void
prepare_alaw (V4l2PixCoder *coder, const guint16 table[CODES])
{
  for (guint code = 0; code < CODES; code++)
    coder->samples[code] = MIN (table[code], LARGEST_SAMPLE) << SAMPLE_SHIFT;
  for (gint sample = 0;
       coder->mode == V4L2PIX_CODER_ENCODE && sample <= LARGEST_SAMPLE;
       sample++) {
    guint best = G_MAXUINT;

    for (guint code = 0; code < CODES; code++)
      best = MIN (best, (guint) ABS (table[code] - sample) << 8 | code);
    coder->codes[sample] = best & 0xff;
  }
}

V4l2PixCoder *
v4l2pix_coder_new (V4l2PixCoding coding, V4l2PixCoderMode mode,
    const V4l2PixSettings *settings)
{
  V4l2PixCoder *coder;

  if (coding == V4L2PIX_CODING_NONE || coding == V4L2PIX_CODING_SIGNED ||
      (mode == V4L2PIX_CODER_KEEP && coding != V4L2PIX_CODING_PALETTE))
    return NULL;

  coder = g_new0 (V4l2PixCoder, 1);
  coder->coding = coding;
  coder->mode = mode;
  if (coding == V4L2PIX_CODING_ALAW)
    prepare_alaw (coder, settings->alaw_table);
  if (coding == V4L2PIX_CODING_CUBE) {
    fill_cube (coder->default_palette);
    if (mode != V4L2PIX_CODER_DECODE)
      coder->search = v4l2pix_palette_search_new (
          coder->default_palette, CUBE_FIRST, CUBE_COUNT);
  }
  if (coding == V4L2PIX_CODING_PALETTE) {
    memcpy (coder->default_palette, settings->palette,
        sizeof (coder->default_palette));
    if (mode != V4L2PIX_CODER_DECODE)
      coder->search =
          v4l2pix_palette_search_new (coder->default_palette, 0, CODES);
  }
  return coder;
}

void
v4l2pix_coder_free (V4l2PixCoder *coder)
{
  g_clear_pointer (&coder->search, v4l2pix_palette_search_free);
  g_free (coder);
}

const gchar *
v4l2pix_coder_get_notation (const V4l2PixCoder *coder)
{
  if (coder->mode == V4L2PIX_CODER_KEEP)
    return "P";
  if (coder->coding == V4L2PIX_CODING_PALETTE)
    return "B G R A";
  return coder->coding == V4L2PIX_CODING_CUBE ? "B G R X" : "ne16{P10 _}";
}

void
v4l2pix_coder_set_palette (V4l2PixCoder *coder, gconstpointer palette)
{
  guint32 colors[CODES];

  if (!palette || coder->coding != V4L2PIX_CODING_PALETTE)
    palette = coder->default_palette;
  memcpy (colors, palette, sizeof (colors));
  for (guint i = 0; i < CODES; i++) {
    coder->pixels[i] = GUINT32_TO_LE (colors[i]);
    coder->reindex[i] = i;
    if (coder->mode == V4L2PIX_CODER_KEEP &&
        colors[i] != coder->default_palette[i])
      v4l2pix_palette_search_row (coder->search, &coder->reindex[i],
          (const guint8 *) &coder->pixels[i], 1);
  }
}

static void
decode (const V4l2PixCoder *coder, gpointer out, const guint8 *in, gsize pixels)
{
  if (coder->coding == V4L2PIX_CODING_DPCM)
    v4l2pix_dpcm_decode (out, in, pixels);
  else if (coder->coding == V4L2PIX_CODING_ALAW)
    v4l2pix_look_up_byte_to_word (out, in, coder->samples, pixels);
  else
    v4l2pix_look_up_byte_to_long (out, in, coder->pixels, pixels);
}

static void
encode (const V4l2PixCoder *coder, guint8 *out, gconstpointer in, gsize pixels)
{
  if (coder->coding == V4L2PIX_CODING_DPCM)
    v4l2pix_dpcm_encode (out, in, pixels);
  else if (coder->coding == V4L2PIX_CODING_ALAW)
    v4l2pix_look_up_word_to_byte (out, in, coder->codes, SAMPLE_SHIFT, pixels);
  else
    v4l2pix_palette_search_row (coder->search, out, in, pixels);
}

void
v4l2pix_coder_run (
    const V4l2PixCoder *coder, gpointer out, gconstpointer in, gsize pixels)
{
  if (coder->mode == V4L2PIX_CODER_DECODE)
    decode (coder, out, in, pixels);
  else if (coder->mode == V4L2PIX_CODER_ENCODE)
    encode (coder, out, in, pixels);
  else
    v4l2pix_look_up_bytes (out, in, coder->reindex, pixels);
}
