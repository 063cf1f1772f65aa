/* Makes up frames of the vendor-compressed formats, with their pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "coded.h"

#include <string.h>

#include "format/lookup.h"

void
coded_put (GByteArray *bytes, guint32 big_endian_value, guint n_bytes)
{
  while (n_bytes-- > 0) {
    guint8 byte = big_endian_value >> (8 * n_bytes);

    g_byte_array_append (bytes, &byte, 1);
  }
}

static gint
pick (Coded *coded, gint n_choices)
{
  return g_rand_int_range (coded->random, 0, n_choices);
}

static void
put_random (Coded *coded, GByteArray *bytes, guint size)
{
  while (size-- > 0)
    coded_put (bytes, pick (coded, 256), 1);
}

static void
expect_word (Coded *coded, gint x, gint y, guint value)
{
  gint16 *at = coded->expected + (gsize) y * coded->output.stride[0] + 2L * x;

  at[0] = (gint16) (value & 255);
  at[1] = (gint16) (value >> 8);
}

static gint
pisp_level (guint32 word, gint index)
{
  gint mode = (gint) (word & 3), f0 = (gint) (word >> 2 & 511);
  gint f1 = (gint) (word >> 11 & 127), inner, base;

  if (mode == 3) {
    gint g = (gint) (word >> (index < 2 ? 2 : 17) & 32767);

    return index % 2 ? g % 2816 / 16 : 16 * (g / 2816) + g % 16;
  }
  if (mode == 2 && f0 >= 384)
    inner = index < 2 ? f0 : 384 + f1;
  else
    inner = f0 + MAX (0, index < 2 ? 64 - f1 : f1 - 64);
  if (index == 1 || index == 2)
    return inner;
  base = MAX (0, inner - 64);
  return (gint) (word >> (index == 0 ? 18 : 25) & 127) +
      (mode == 2 ? MIN (base, 384) : base);
}

static gint
pisp_mode1_sample (const guint8 *row, gint x)
{
  guint32 word = v4l2pix_read_le32 (row + x / 8 * 8L + x % 2 * 4L);
  gint q = pisp_level (word, x % 8 / 2);
  const gint by_mode[] = {MAX (16 * q, 32 * (q - 160)), 64 * q, 128 * q,
      MAX (256 * q, 512 * (q - 47))};

  return by_mode[word & 3];
}

static gint
pisp_mode2_sample (gint code)
{
  static const gint first[] = {0, 16, 24, 48, 96, 192};
  static const gint bias[] = {0, 8, 16, 32, 64, 128};
  gint segment = 5;

  while (code < first[segment])
    segment--;
  return (16 << segment) * (code - bias[segment]);
}

/* Any bytes at all are a frame. */
static void
write_pisp (Coded *coded)
{
  gboolean mode1 = strstr (coded->input.format->name, "COMP1") != NULL;

  put_random (coded, coded->bytes, coded->input.size);
  for (gint y = 0; y < coded->input.height; y++) {
    const guint8 *row = coded->bytes->data + (gsize) y * coded->input.stride[0];

    for (gint x = 0; x < coded->input.width; x++) {
      gint sample =
          mode1 ? pisp_mode1_sample (row, x) : pisp_mode2_sample (row[x]);

      expect_word (coded, x, y, MIN (sample + 2048, 65535));
    }
  }
}

static guint
put_pixel (Coded *coded)
{
  guint pixel = pick (coded, 65536);

  coded_put (coded->bytes, GUINT16_SWAP_LE_BE (pixel), 2);
  return pixel;
}

static void
expect_box (Coded *coded, gint x, gint y, gint width, gint height, guint pixel)
{
  for (gint i = 0; i < width * height; i++)
    expect_word (coded, x + i % width, y + i / width, pixel);
}

/* @colors holds the background and the foreground, or -1 after the kinds of
 * tile that they do not outlast. */
static void
write_tile (Coded *coded, gint x, gint y, gint width, gint height, gint *colors)
{
  gint flags = pick (coded, 5) == 0 ? 1 : pick (coded, 16) * 2;
  gint count = flags & 8 ? pick (coded, 6) : 0;

  if (flags != 1)
    flags |= (colors[0] < 0 ? 2 : 0) | (colors[1] < 0 ? 4 : 0);
  if (flags & 16)
    flags &= ~4;
  coded_put (coded->bytes, flags, 1);
  if (flags == 1) {
    for (gint i = 0; i < width * height; i++)
      expect_word (coded, x + i % width, y + i / width, put_pixel (coded));
    colors[0] = colors[1] = -1;
    return;
  }

  colors[0] = flags & 2 ? (gint) put_pixel (coded) : colors[0];
  colors[1] = flags & 4 ? (gint) put_pixel (coded) : colors[1];
  expect_box (coded, x, y, width, height, colors[0]);
  coded_put (coded->bytes, count, flags & 8 ? 1 : 0);
  while (count-- > 0) {
    guint pixel = flags & 16 ? put_pixel (coded) : (guint) colors[1];
    gint left = pick (coded, width), top = pick (coded, height);
    gint wider = pick (coded, width - left),
         taller = pick (coded, height - top);

    coded_put (coded->bytes, left << 12 | top << 8 | wider << 4 | taller, 2);
    expect_box (coded, x + left, y + top, wider + 1, taller + 1, pixel);
  }
  colors[1] = flags & 16 ? -1 : colors[1];
}

static void
write_rectangle (Coded *coded, gint left, gint width)
{
  gint height = coded->input.height, colors[] = {-1, -1};

  coded_put (coded->bytes, (guint) left << 16, 4);
  coded_put (coded->bytes, (guint) width << 16 | height, 4);
  coded_put (coded->bytes, 5, 4);
  for (gint y = 0; y < height; y += 16) {
    for (gint x = 0; x < width; x += 16)
      write_tile (coded, left + x, y, MIN (16, width - x), MIN (16, height - y),
          colors);
  }
}

/* Two rectangles side by side. */
static void
write_hextile (Coded *coded)
{
  gint split = coded->input.width / 3;

  write_rectangle (coded, 0, split);
  write_rectangle (coded, split, coded->input.width - split);
}

/* With a TM6000 packet's worth of bytes to spare. */
static GByteArray *
expect_random_picture (Coded *coded)
{
  GByteArray *picture = g_byte_array_new ();

  put_random (coded, picture, coded->output.size + 180);
  for (gsize i = 0; i < coded->output.size; i++)
    coded->expected[i] = picture->data[i];
  return picture;
}

void
coded_put_tm6000_packet (
    GByteArray *bytes, guint32 header, const guint8 *payload)
{
  coded_put (bytes, GUINT32_SWAP_LE_BE (0x47u << 24 | header), 4);
  g_byte_array_append (bytes, payload, 180);
}

/* Video packets alone, in the order that the chip sends them. */
static void
write_tm6000 (Coded *coded)
{
  g_autoptr (GByteArray) picture = expect_random_picture (coded);
  gint stride = coded->output.stride[0];

  for (gint field = 1; field >= 0; field--) {
    for (gint y = 1 - field; y < coded->input.height; y += 2) {
      for (gint x = 0; x < stride; x += 180)
        coded_put_tm6000_packet (coded->bytes,
            1 << 21 | (y / 2 + 1) << 12 | field << 11 | x / 180 << 7 |
                (MIN (180, stride - x) / 4 + 1) << 1,
            picture->data + (gsize) y * stride + x);
    }
  }
}

static void
put_jpeg_piece (Coded *coded)
{
  guint start = coded->jpeg->len, size = pick (coded, 3) * pick (coded, 40);

  put_random (coded, coded->jpeg, size);
  if (size > 0)
    g_byte_array_append (coded->bytes, coded->jpeg->data + start, size);
}

static void
write_s5c (Coded *coded)
{
  g_autoptr (GByteArray) picture = expect_random_picture (coded);
  g_autoptr (GByteArray) table = g_byte_array_new ();
  gsize stride = coded->output.stride[0];
  guint table_offset;

  for (gint y = 0; y < coded->input.height; y++) {
    put_jpeg_piece (coded);
    coded_put (table, coded->bytes->len, 4);
    g_byte_array_append (coded->bytes, picture->data + y * stride, stride);
  }
  put_jpeg_piece (coded);
  table_offset = coded->bytes->len;
  g_byte_array_append (coded->bytes, table->data, table->len);

  put_random (coded, coded->bytes, 4084);
  coded_put (coded->bytes, table_offset, 4);
  coded_put (coded->bytes, table->len, 4);
  put_random (coded, coded->bytes, 4);
}

static void
resolve (
    V4l2PixLayout *layout, const V4l2PixFormat *format, gint width, gint height)
{
  g_assert_nonnull (format);
  v4l2pix_layout_init (layout, format, width, height);
  g_assert_true (v4l2pix_layout_resolve (layout, NULL, NULL));
}

Coded *
coded_new (const gchar *format, gint width, gint height, guint seed)
{
  Coded *coded = g_new0 (Coded, 1);

  resolve (&coded->input, v4l2pix_format_from_name (format), width, height);
  resolve (&coded->output, v4l2pix_decoded_format (coded->input.format), width,
      height);
  coded->seed = seed;
  coded->random = g_rand_new_with_seed (seed);
  coded->bytes = g_byte_array_new ();
  coded->jpeg = g_byte_array_new ();
  coded->expected = g_new (gint16, coded->output.size);
  for (gsize i = 0; i < coded->output.size; i++)
    coded->expected[i] = CODED_ANY_VALUE;

  if (g_str_has_prefix (format, "PISP_"))
    write_pisp (coded);
  else if (g_str_equal (format, "HEXTILE"))
    write_hextile (coded);
  else if (g_str_equal (format, "TM6000"))
    write_tm6000 (coded);
  else if (g_str_equal (format, "S5C_UYVY_JPG"))
    write_s5c (coded);
  else
    coded_write_webcam (coded);
  return coded;
}

void
coded_free (Coded *coded)
{
  g_rand_free (coded->random);
  g_byte_array_unref (coded->bytes);
  g_byte_array_unref (coded->jpeg);
  g_free (coded->expected);
  g_free (coded);
}

gchar *
coded_compare (
    const Coded *coded, const V4l2PixLayout *layout, const guint8 *picture)
{
  const V4l2PixLayout *tight = &coded->output;

  for (guint p = 0; p < tight->n_planes; p++) {
    gsize row_bytes = tight->stride[p];

    for (gsize i = 0; i < row_bytes * v4l2pix_layout_rows (tight, p); i++) {
      gsize x = i % row_bytes, y = i / row_bytes;
      gint expected = coded->expected[tight->offset[p] + i];
      gint got = picture[layout->offset[p] + y * layout->stride[p] + x];

      if (expected != CODED_ANY_VALUE &&
          ABS (got - expected) > coded->tolerance)
        return g_strdup_printf ("%s at %dx%d: byte %u of row %u in plane %u is "
                                "%d instead of %d",
            coded->input.format->name, tight->width, tight->height, (guint) x,
            (guint) y, p, got, expected);
    }
  }
  return NULL;
}
