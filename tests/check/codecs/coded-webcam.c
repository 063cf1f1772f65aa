/* The simplest valid frames of the old webcam codecs.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "coded.h"

#include <math.h>

typedef struct
{
  Coded *coded;
  GByteArray *bytes;
  gint width, height;
  /* Bits that do not fill a byte yet. */
  guint pending, n_pending;
  /* As in JPEG, a zero follows each 0xff. */
  gboolean stuffing;
} Writer;

static void
put_bits (Writer *w, guint value, guint count)
{
  while (count-- > 0) {
    w->pending = w->pending << 1 | (value >> count & 1);
    if (++w->n_pending < 8)
      continue;
    coded_put (w->bytes, w->pending, 1);
    coded_put (w->bytes, 0, w->stuffing && w->pending == 0xff);
    w->pending = w->n_pending = 0;
  }
}

/* Fills with ones up to a multiple of @n_bytes. */
static void
align (Writer *w, guint n_bytes)
{
  while (w->n_pending > 0 || w->bytes->len % n_bytes != 0)
    put_bits (w, 1, 1);
}

static void
put_filler (Writer *w, guint8 value, guint count)
{
  while (count-- > 0)
    coded_put (w->bytes, value, 1);
}

/* The picture is flat in cells of 16x16, at levels that every codec can say. */
static gint
level (const Writer *w, gint x, gint y, gint component)
{
  return 48 +
      16 * ((x / 16 + y / 16 * 3 + component * 4 + (gint) w->coded->seed) % 11);
}

static gint
expect_rgb (Writer *w, gint x, gint y, gint component, gint value)
{
  w->coded->expected[(y * w->width + x) * 3 + component] = (gint16) value;
  return value;
}

static gint
site (const gchar *mosaic, gint x, gint y)
{
  gchar color = mosaic[y % 2 * 2 + x % 2];

  return color == 'R' ? 0 : color == 'G' ? 1 : 2;
}

static gint
expect_site (Writer *w, const gchar *mosaic, gint x, gint y)
{
  gint component = site (mosaic, x, y);

  return expect_rgb (w, x, y, component, level (w, x, y, component));
}

static void
expect_yuv420 (Writer *w)
{
  gint16 *at = w->coded->expected;

  for (gint plane = 0, step = 1; plane < 3; plane++, step = 2) {
    for (gint y = 0; y < w->height; y += step) {
      for (gint x = 0; x < w->width; x += step)
        *at++ = (gint16) level (w, x, y, plane);
    }
  }
}

/* BT.601, for a picture whose chroma is the same everywhere. */
static void
expect_tinted (Writer *w, gint cb, gint cr, gboolean limited)
{
  gdouble u = (cb - 128) * (limited ? 255 / 224.0 : 1);
  gdouble v = (cr - 128) * (limited ? 255 / 224.0 : 1);
  const gdouble tint[] = {1.402 * v, -0.344 * u - 0.714 * v, 1.772 * u};

  for (gint i = 0; i < w->width * w->height * 3; i++) {
    gint luma = level (w, i / 3 % w->width, i / 3 / w->width, 0);

    w->coded->expected[i] = (gint16) lrint (
        (limited ? (luma - 16) * 255 / 219.0 : luma) + tint[i % 3]);
  }
}

/* BGGR in which each sample is a prefix and its high bits, but for the first
 * two of some rows, which are plain bytes. */
static void
put_absolute_codes (Writer *w, gint plain_rows, guint prefix, guint n_bits)
{
  for (gint y = 0; y < w->height; y++) {
    for (gint x = 0; x < w->width; x++) {
      gint value = expect_site (w, "BGGR", x, y);

      if (x < 2 && y < plain_rows)
        put_bits (w, value, 8);
      else
        put_bits (w, prefix << n_bits | value >> (8 - n_bits), 2 * n_bits);
    }
  }
  align (w, 1);
}

static void
write_sn9c10x (Writer *w)
{
  put_absolute_codes (w, 2, 0xe, 4);
}

static void
write_sn9c2028 (Writer *w)
{
  put_filler (w, 0, 12);
  put_absolute_codes (w, w->height, 0x1d, 5);
}

static void
write_mr97310a (Writer *w)
{
  put_filler (w, 0, 12);
  put_absolute_codes (w, 2, 0x1d, 5);
}

static void
write_pac207 (Writer *w)
{
  for (gint y = 0; y < w->height; y++) {
    put_bits (w, 0x0ff0, 16);
    for (gint x = 0; x < w->width; x++)
      put_bits (w, expect_site (w, "BGGR", x, y), 8);
  }
}

/* It has no absolute code, but its largest steps hold a colour at an end. */
static void
write_sq905c (Writer *w)
{
  put_filler (w, 0, 80);
  for (gint i = 0; i < w->width * w->height; i++) {
    gint x = i % w->width, y = i / w->width, component = site ("RGGB", x, y);
    gboolean bright = component == (gint) w->coded->seed % 3;

    expect_rgb (w, x, y, component, bright ? 255 : 0);
    put_bits (w, bright ? 0xf5 : 0xfb, 8);
  }
}

/* Two plain rows of one colour, then "no change", whose code flips once the
 * decoder has seen it 7 times. Each 32 samples start with a choice of step. */
static void
write_spca561 (Writer *w)
{
  put_filler (w, 0, 20);
  for (gint i = 0; i < w->width * w->height; i++) {
    gint x = i % w->width, y = i / w->width, component = site ("GBRG", x, y);
    gint value = expect_rgb (w, x, y, component, level (w, 0, 0, component));
    gint coded = i - 2 * w->width;

    if (y < 2)
      put_bits (w, value, 8);
    else
      put_bits (w, coded >= 7, coded % 32 == 0 ? 2 : 1);
  }
  align (w, 1);
}

static guint
magnitude_bits (gint value)
{
  return value ? g_bit_storage (ABS (value)) : 0;
}

static void
put_magnitude (Writer *w, gint value)
{
  put_bits (w, value < 0 ? value - 1 : value, magnitude_bits (value));
}

/* A packet for each cell's row, of differences to the left in steps of 8. */
static void
write_se401 (Writer *w)
{
  for (gint i = 0; i < w->width * w->height; i += 16) {
    guint start = w->bytes->len + 4, n_bits;
    guint place = i == 0 ? 2 : i + 16 == w->width * w->height;

    coded_put (w->bytes, (place << 14 | 16) << 16, 4);
    for (gint n = 0; n < 16 * 3; n++) {
      gint x = i % w->width + n / 3, y = i / w->width;
      gint value = expect_rgb (w, x, y, n % 3, level (w, x, y, n % 3));
      gint step = (value - (x ? level (w, x - 1, y, n % 3) : 0)) / 8;

      put_bits (w, ~1u, magnitude_bits (step) + 1);
      put_magnitude (w, step);
    }
    n_bits = (w->bytes->len - start) * 8 + w->n_pending;
    w->bytes->data[start - 1] = n_bits;
    align (w, 2);
  }
}

static void
write_cpia1 (Writer *w)
{
  const guint8 header[64] = {
      0x19, 0x68, [25] = w->width / 8, [27] = w->height / 4};

  g_byte_array_append (w->bytes, header, sizeof header);
  for (gint y = 0; y < w->height; y++) {
    coded_put (w->bytes, GUINT16_SWAP_LE_BE (w->width * (2 - y % 2) + 1), 2);
    for (gint x = 0; x < w->width; x++) {
      put_bits (w, level (w, x, y, 0), 8);
      put_bits (w, level (w, x, y, 1 + x % 2), y % 2 ? 0 : 8);
    }
    put_bits (w, 0xfd, 8);
  }
  put_filler (w, 0xff, 4);
  expect_yuv420 (w);
}

static void
put_ov511_block (Writer *w, gint value)
{
  put_bits (w, 0x40, 8);
  put_bits (w, GUINT16_SWAP_LE_BE (((value - 128) * 8 + 4) & 0xfff), 16);
}

/* U and V of the next cell, then the next four luma blocks in row order. */
static void
write_ov511 (Writer *w)
{
  put_filler (w, 0x40, 9);
  for (gint i = 0; i < w->width * w->height / 256; i++) {
    for (gint c = 1; c <= 2; c++)
      put_ov511_block (
          w, level (w, i * 16 % w->width, i * 16 / w->width * 16, c));
    for (gint x = i * 32; x < i * 32 + 32; x += 8)
      put_ov511_block (w, level (w, x % w->width, x / w->width * 8, 0));
  }
  put_filler (w, 0x40, 11);
  expect_yuv420 (w);
}

/* A block of DC alone, in the example Huffman tables of the JPEG standard. */
static void
put_flat_block (Writer *w, gboolean chroma_table, gint dc, gint *previous)
{
  guint size = magnitude_bits (dc - *previous);

  if (size == 0 || (chroma_table && size == 1))
    put_bits (w, size, 2);
  else if (chroma_table)
    put_bits (w, ~1u, size);
  else if (size < 5)
    put_bits (w, size + 1, 3);
  else
    put_bits (w, ~1u, size - 2);
  put_magnitude (w, dc - *previous);
  put_bits (w, chroma_table ? 0 : 0xa, chroma_table ? 2 : 4);
  *previous = dc;
}

static void
put_ov518_block (Writer *w, gint x, gint y, gint component, gint *previous)
{
  gint dc = (gint) lrint ((level (w, x, y, component) - 127.5) * sqrt (8));

  put_flat_block (w, component > 0, dc, &previous[component]);
}

/* Blocks of 8x4, and at the end quantisers that all mean 2. */
static void
write_ov518 (Writer *w)
{
  gint previous[3] = {0};

  put_filler (w, 1, 8);
  for (gint y = 0; y < w->height; y += 8) {
    for (gint x = 0; x < w->width; x += 8)
      put_ov518_block (w, x, y, 0, previous);
    for (gint x = 0; x < w->width; x += 16) {
      for (gint block = 0; block < 4; block++)
        put_ov518_block (w, x, y, block < 2 ? block + 1 : 0, previous);
    }
  }
  align (w, 8);
  put_filler (w, 1, 64);
  expect_yuv420 (w);
  w->coded->tolerance = 1;
}

static void
end_jpeg_scan (Writer *w)
{
  align (w, 1);
  coded_put (w->bytes, 0xffd9, 2);
}

/* A JPEG scan for each column of cells: two blocks of green, red and blue. */
static void
write_jl2005bcd (Writer *w)
{
  static const gint order[] = {1, 1, 0, 2};
  const guint8 header[16] = {
      [4] = w->height / 8, [5] = w->width / 8, [13] = 100};

  g_byte_array_append (w->bytes, header, sizeof header);
  w->stuffing = TRUE;
  for (gint x = 0; x < w->width; x += 16) {
    gint previous[3] = {0};

    for (gint i = 0; i < w->height / 16 * 4; i++)
      put_flat_block (w, FALSE,
          8 * (level (w, x, i / 4 * 16, order[i % 4]) - 128),
          &previous[order[i % 4]]);
    end_jpeg_scan (w);
    put_filler (w, 0, -w->bytes->len % 16);
  }
  for (gint i = 0; i < w->width * w->height; i++)
    expect_site (w, "RGGB", i % w->width, i / w->width);
}

/* 4:2:2 JPEG without tables. A quality byte precedes each group of blocks; with
 * this one the quantiser of every DC is 8. */
static void
write_pjpg (Writer *w)
{
  static const guint8 components_and_scan[] = {3, 1, 0x21, 0, 2, 0x11, 1, 3,
      0x11, 1, 0xff, 0xda, 0, 12, 3, 1, 0, 2, 0x11, 3, 0x11, 0, 63, 0};
  const guint unchunked = 0x60, quality = 0xc4;
  gint previous[3] = {0};

  coded_put (w->bytes, 0xffd8ffc0, 4);
  coded_put (w->bytes, 17 << 8 | 8, 3);
  coded_put (w->bytes, (guint) w->height << 16 | w->width, 4);
  g_byte_array_append (
      w->bytes, components_and_scan, sizeof components_and_scan);
  put_bits (w, unchunked, 8);
  w->stuffing = TRUE;
  for (gint i = 0; i < w->width * w->height / 8; i += 16) {
    gint luma = level (w, i % w->width, i / w->width * 8, 0);

    put_bits (w, quality, 8);
    for (gint block = 0; block < 2; block++)
      put_flat_block (w, FALSE, luma - 128, previous);
    put_flat_block (w, TRUE, -8, &previous[1]);
    put_flat_block (w, TRUE, 16, &previous[2]);
  }
  end_jpeg_scan (w);
  expect_tinted (w, 128 - 8, 128 + 16, FALSE);
  w->coded->tolerance = 1;
}

/* Four luma blocks of 4x4, Cb and Cr, in little-endian words. */
static void
write_jpgl (Writer *w)
{
  const gint cb = 120, cr = 140;

  for (gint i = 0; i < w->width * w->height / 4; i += 16) {
    gint luma = level (w, i % w->width, i / w->width * 4, 0);
    const gint blocks[] = {luma, luma, luma, luma, cb, cr};

    for (guint b = 0; b < G_N_ELEMENTS (blocks); b++)
      put_bits (w, (blocks[b] ^ 128) << 2, 13);
  }
  align (w, 2);
  for (guint i = 0; i < w->bytes->len; i += 2) {
    guint8 first = w->bytes->data[i];

    w->bytes->data[i] = w->bytes->data[i + 1];
    w->bytes->data[i + 1] = first;
  }
  expect_tinted (w, cb, cr, TRUE);
  w->coded->tolerance = 1;
}

void
coded_write_webcam (Coded *coded)
{
  static const struct
  {
    const gchar *name;
    void (*write) (Writer *w);
  } writers[] = {{"CPIA1", write_cpia1}, {"JL2005BCD", write_jl2005bcd},
      {"JPGL", write_jpgl}, {"MR97310A", write_mr97310a},
      {"OV511", write_ov511}, {"OV518", write_ov518}, {"PAC207", write_pac207},
      {"PJPG", write_pjpg}, {"SE401", write_se401}, {"SN9C10X", write_sn9c10x},
      {"SN9C2028", write_sn9c2028}, {"SPCA561", write_spca561},
      {"SQ905C", write_sq905c}};
  Writer writer = {
      coded, coded->bytes, coded->input.width, coded->input.height};

  for (guint i = 0; i < G_N_ELEMENTS (writers); i++) {
    if (g_str_equal (writers[i].name, coded->input.format->name))
      writers[i].write (&writer);
  }
  g_assert_cmpuint (coded->bytes->len, >, 0);
}
