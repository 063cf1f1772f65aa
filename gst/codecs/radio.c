/* Radio samples to and from little-endian floats in -1..1.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/radio.h"

#include <string.h>

#include "kernels/orc/radio.h"

#define BLOCK_SAMPLES 512
#define PLANAR_BYTES 4

const V4l2PixRadio v4l2pix_radios[] = {
    {"CU16LE", 2, 2, 16},
    {"CS14LE", 2, 2, 14, .is_signed = TRUE},
    {"CU8", 2, 1, 8},
    {"CS8", 2, 1, 8, .is_signed = TRUE},
    {"PCU20BE", 2, PLANAR_BYTES, 18},
    {"PCU18BE", 2, PLANAR_BYTES, 16},
    {"PCU16BE", 2, PLANAR_BYTES, 14},
    {"RU12LE", 1, 2, 12},
};

const guint v4l2pix_n_radios = G_N_ELEMENTS (v4l2pix_radios);

/* Scratch space for one block of samples, aligned as ORC needs it. */
typedef struct
{
  const V4l2PixRadio *radio;
  gint n_samples, n_values;
  /* Integer codes or floats, depending on the step. */
  guint32 values[2 * BLOCK_SAMPLES] __attribute__ ((aligned (16)));
  union {
    guint16 words[2 * BLOCK_SAMPLES];
    guint32 planes[2][BLOCK_SAMPLES];
  };
} Block;

/* The parameters of the float kernels. Floats are given as their bit
 * patterns. */
typedef struct
{
  gint mask, flip, middle, largest;
} FloatParams;

const V4l2PixRadio *
v4l2pix_radio_from_name (const gchar *name)
{
  for (guint i = 0; i < v4l2pix_n_radios; i++) {
    if (g_strcmp0 (v4l2pix_radios[i].name, name) == 0)
      return &v4l2pix_radios[i];
  }
  return NULL;
}

static FloatParams
get_float_params (const V4l2PixRadio *radio)
{
  /* The float 1.5 * 2^(24 - bits), whose last bit is worth one code. It stands
   * for the lowest code. */
  gint lowest = (127 + 24 - (gint) radio->bits) << 23 | 1 << 22;
  gint half = 1 << (radio->bits - 1), mask = 2 * half - 1;

  return (FloatParams){mask, lowest | (radio->is_signed ? half : 0),
      lowest + half, lowest + mask};
}

static void
swap_words_unless (gint host_order, guint16 *words, gint n)
{
  if (G_BYTE_ORDER != host_order)
    v4l2pix_orc_radio_swap16 (words, n);
}

static void
swap_longs_unless (gint host_order, guint32 *longs, gint n)
{
  if (G_BYTE_ORDER != host_order)
    v4l2pix_orc_radio_swap32 (longs, n);
}

static void
read_codes (Block *block, const guint8 *samples, gsize first, gsize total)
{
  const V4l2PixRadio *radio = block->radio;
  const guint8 *interleaved = samples + first * radio->channels * radio->bytes;

  if (radio->bytes == 1) {
    v4l2pix_orc_radio_widen8 (block->values, interleaved, block->n_values);
  } else if (radio->bytes == 2) {
    memcpy (block->words, interleaved, block->n_values * sizeof (guint16));
    swap_words_unless (G_LITTLE_ENDIAN, block->words, block->n_values);
    v4l2pix_orc_radio_widen16 (block->values, block->words, block->n_values);
  } else {
    for (guint p = 0; p < 2; p++) {
      memcpy (block->planes[p], samples + (p * total + first) * PLANAR_BYTES,
          block->n_samples * sizeof (guint32));
      swap_longs_unless (G_BIG_ENDIAN, block->planes[p], block->n_samples);
    }
    v4l2pix_orc_radio_interleave (block->values, block->planes[0],
        block->planes[1], 32 - (gint) radio->bits, block->n_samples);
  }
}

static void
write_codes (Block *block, guint8 *samples, gsize first, gsize total)
{
  const V4l2PixRadio *radio = block->radio;
  guint8 *interleaved = samples + first * radio->channels * radio->bytes;

  if (radio->bytes == 1) {
    v4l2pix_orc_radio_narrow8 (interleaved, block->values, block->n_values);
  } else if (radio->bytes == 2) {
    v4l2pix_orc_radio_narrow16 (block->words, block->values, block->n_values);
    swap_words_unless (G_LITTLE_ENDIAN, block->words, block->n_values);
    memcpy (interleaved, block->words, block->n_values * sizeof (guint16));
  } else {
    /* Below the value come two X bits, written as ones, and then zeros. */
    gint shift = 32 - (gint) radio->bits;

    v4l2pix_orc_radio_deinterleave (block->planes[0], block->planes[1],
        block->values, shift, 3 << (shift - 2), block->n_samples);
    for (guint p = 0; p < 2; p++) {
      swap_longs_unless (G_BIG_ENDIAN, block->planes[p], block->n_samples);
      memcpy (samples + (p * total + first) * PLANAR_BYTES, block->planes[p],
          block->n_samples * sizeof (guint32));
    }
  }
}

static void
start_block (Block *block, const V4l2PixRadio *radio, gsize samples_left)
{
  block->radio = radio;
  block->n_samples = (gint) MIN (samples_left, BLOCK_SAMPLES);
  block->n_values = block->n_samples * (gint) radio->channels;
}

void
v4l2pix_radio_to_floats (const V4l2PixRadio *radio, guint8 *floats,
    const guint8 *samples, gsize n_samples)
{
  FloatParams params = get_float_params (radio);
  Block block;

  for (gsize first = 0; first < n_samples; first += BLOCK_SAMPLES) {
    start_block (&block, radio, n_samples - first);
    read_codes (&block, samples, first, n_samples);
    v4l2pix_orc_radio_to_float (
        block.values, params.mask, params.flip, params.middle, block.n_values);
    swap_longs_unless (G_LITTLE_ENDIAN, block.values, block.n_values);
    memcpy (floats + first * radio->channels * sizeof (gfloat), block.values,
        block.n_values * sizeof (gfloat));
  }
}

void
v4l2pix_radio_from_floats (const V4l2PixRadio *radio, guint8 *samples,
    const guint8 *floats, gsize n_samples)
{
  FloatParams params = get_float_params (radio);
  Block block;

  for (gsize first = 0; first < n_samples; first += BLOCK_SAMPLES) {
    start_block (&block, radio, n_samples - first);
    memcpy (block.values, floats + first * radio->channels * sizeof (gfloat),
        block.n_values * sizeof (gfloat));
    swap_longs_unless (G_LITTLE_ENDIAN, block.values, block.n_values);
    v4l2pix_orc_radio_clip (block.values, block.n_values);
    v4l2pix_orc_radio_from_float (block.values, params.mask, params.flip,
        params.middle, params.largest, block.n_values);
    write_codes (&block, samples, first, n_samples);
  }
}
