/* Byte vectors, misplaced bits, codings, views and changes of depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/evidence.h"
#include "support/sweep.h"

#include <string.h>

/* Reads a list of hexadecimal numbers; "@x" and "@x,y" move on. */
static void
parse_numbers (const gchar *text, const RefPlane *plane)
{
  g_auto (GStrv) words = g_strsplit (text ? text : "", " ", -1);
  gdouble *next = plane->values;

  for (gint i = 0; words[i]; i++) {
    const gchar *comma = strchr (words[i], ',');

    if (words[i][0] == '@')
      next = ref_at (plane, g_ascii_strtoll (words[i] + 1, NULL, 10),
          comma ? g_ascii_strtoll (comma + 1, NULL, 10) : 0);
    else
      *next++ = g_ascii_strtoll (words[i], NULL, 16);
  }
}

static void
set_bytes (Image *image, const gchar *text)
{
  RefPlane bytes;

  ref_plane_init (&bytes, image->layout.size, 1, 8);
  parse_numbers (text, &bytes);
  for (gint i = 0; i < bytes.width; i++)
    image->data[i] = (guint8) bytes.values[i];
  ref_plane_clear (&bytes);
}

/* Widens @image and narrows it again, which must keep every sample. */
static void
check_round_trip (const Image *image, Image *wide)
{
  const V4l2PixLayout *layout = &image->layout;
  V4l2PixSettings box = box_settings ();
  g_autoptr (Image) back =
      image_new (layout->format->name, layout->width, layout->height, 0);
  g_autoptr (RefPicture) before = image_read (image);
  g_autoptr (RefPicture) after = NULL;

  back->color = image->color;
  check_conversion (image, wide, &box);
  check_conversion (wide, back, &box);
  after = image_read (back);
  if (before->plane[0].depth <= wide->geometry.format->depth[0])
    check_same_samples (wide, back, after, before, 0);
}

static void
check_vector (const ByteVector *vector, const gchar *format)
{
  gint width = vector->width, height = vector->height;
  g_autoptr (Image) given = image_new (format, width, height, 0);
  g_autoptr (Image) written = image_new (format, width, height, 0);
  g_autoptr (Image) wide = image_new (widest_format (format), width, height, 0);
  g_autoptr (RefPicture) wanted = NULL;
  g_autoptr (RefPicture) got = NULL;
  gint depth[REF_COMPONENTS];

  ref_sample_depths (given->geometry.format, depth);
  wanted = ref_picture_new (given->geometry.format, width, height, depth);
  for (gint c = 0; c < REF_COMPONENTS; c++)
    parse_numbers (vector->samples[c], &wanted->plane[c]);
  set_bytes (given, vector->bytes);

  /* The vector vouches for the reference, and that for the product. */
  got = image_read (given);
  check_same_samples (given, given, got, wanted, 0);
  image_write (written, wanted);
  if (!image_equal (written, given))
    report (given, written, NULL, "the reference writes other bytes");
  check_round_trip (given, wide);
}

GST_START_TEST (test_byte_vectors)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (const ByteVector *vector = byte_vectors; vector->formats; vector++) {
    guint n_matches = 0;

    for (guint i = 0; i < names->len; i++)
      if (format_matches (vector->formats, names->pdata[i])) {
        check_vector (vector, names->pdata[i]);
        n_matches++;
      }
    fail_unless (n_matches > 0, "%s", vector->formats);
  }
}
GST_END_TEST;

GST_START_TEST (test_known_values)
{
  static const struct
  {
    const gchar *from, *bytes, *to;
    gint width, n_components, codes[4], shift;
    V4l2PixPacking packing;
  } cases[] = {
      {"RGB555X", "7C 00", "RGB24", 1, 3, {255, 0, 0}},
      {"Y10", "50 34", "Y10", 1, 1, {0x345}, 4},
      {"Y10", "B3 CC", "Y10", 1, 1, {0x332}, 6},
      {"Y10P", "00 40 80 FF E4", "Y10", 4, 1, {0, 0x101, 0x202, 0x3ff}},
      {"Y10P", "00 04 24 E0 FF", "Y10", 4, 1, {0, 0x101, 0x202, 0x3ff}, 0,
          V4L2PIX_PACKING_LSB_FIRST},
      {"Y10P", "00 10 18 0B FF", "Y10", 4, 1, {0, 0x101, 0x202, 0x3ff}, 0,
          V4L2PIX_PACKING_MSB_FIRST},
      {"Y10P", "AB 21 CD", "Y10", 2, 1, {0x2ad, 0x336}, 0,
          V4L2PIX_PACKING_GIGE},
      {"Y12P", "AB 3C 12", "Y12", 2, 1, {0xabc, 0x123}, 0,
          V4L2PIX_PACKING_GIGE},
      /* Neutral chroma stays neutral, and spare bits are not alpha. */
      {"YUV444", "88 0E", "AYUV32", 1, 4, {224, 128, 128, 255}},
      {"RGB32", "00 01 02 03", "RGBA32", 1, 4, {1, 2, 3, 255}},
      {"UV8", "10 20", "YUV24", 1, 3, {128, 0x10, 0x20}},
      /* A hue past the circle is still repacked. */
      {"HSV24", "F0 02 03", "HSV32", 1, 3, {0xf0, 2, 3}},
  };

  FOR_EACH (test, cases) {
    g_autoptr (Image) in = image_new (test->from, test->width, 1, 0);
    g_autoptr (Image) out = image_new (test->to, test->width, 1, 0);

    if (test->shift)
      image_set_shift (in, test->shift);
    if (test->packing)
      image_set_packing (in, test->packing);
    set_bytes (in, test->bytes);
    check_conversion (in, out, NULL);
    check_pixels (in, out, test->codes, test->n_components);
  }
}
GST_END_TEST;

/* To and from its own ordinary form, its widest and a common one. */
static void
check_variant (Image *variant)
{
  const V4l2PixLayout *layout = &variant->layout;
  const gchar *others[] = {
      layout->format->name, widest_format (layout->format->name), "XBGR32"};

  FOR_EACH (name, others) {
    g_autoptr (Image) other =
        image_new (*name, layout->width, layout->height, 0);

    check_random (variant, other, NULL);
    check_random (other, variant, NULL);
  }
}

GST_START_TEST (test_sample_shift_and_packing)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);
  guint n_shifted = 0, n_packed = 0;

  for (guint i = 0; i < names->len; i++) {
    g_autoptr (Image) plain = image_new (names->pdata[i], 16, 16, 0);
    const V4l2PixTraits *traits = v4l2pix_format_traits (plain->layout.format);
    gint n_shifts = traits->has_word_samples ? 17 - traits->max_depth : 0;
    gint n_packings = traits->is_mipi ? 2 + (traits->max_depth <= 12) : 0;

    for (gint shift = 0; shift < n_shifts; shift++, n_shifted++) {
      g_autoptr (Image) image = image_new (names->pdata[i], 69 + i % 2, 4, 1);

      image_set_shift (image, shift);
      check_variant (image);
    }
    for (gint order = 0; order < n_packings; order++, n_packed++) {
      g_autoptr (Image) image = image_new (names->pdata[i], 133 + i % 4, 4, 1);

      image_set_packing (image, V4L2PIX_PACKING_LSB_FIRST + order);
      check_variant (image);
    }
  }
  fail_unless (n_shifted > 100);
  assert_equals_int (n_packed, 2 * 17 + 12);
}
GST_END_TEST;

/* Says that only the first @height rows of @stored are picture. */
static Image
with_stored_height (const Image *stored, gint height)
{
  V4l2PixPlaneLayout plane_layout = {.bytesperline = stored->layout.stride[0],
      .stored_height = stored->layout.height};
  Image image = *stored;

  image.layout.height = height;
  fail_unless (v4l2pix_layout_resolve (&image.layout, &plane_layout, NULL));
  fail_unless (image.layout.size == stored->layout.size);
  return image;
}

static void
check_top_rows (const Image *stored, const Image *picture)
{
  g_autoptr (RefPicture) all = image_read (stored);
  g_autoptr (RefPicture) top = image_read (picture);

  for (gint c = 0; c < REF_COMPONENTS; c++)
    if (top->plane[c].values &&
        memcmp (all->plane[c].values, top->plane[c].values,
            ref_plane_length (&top->plane[c]) * sizeof (gdouble)) != 0)
      report (stored, picture, NULL, "component %d has moved", c);
}

/* A frame with a stored height is the top of a frame that high, in both
 * directions. 80 rows are three rows of Z tiles, and 136 are five. */
GST_START_TEST (test_stored_height)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < 2 * names->len; i++) {
    const gchar *name = names->pdata[i / 2];
    const RefFormat *format = ref_format (name);
    gint width = format->order == REF_ROWS ? 16 : 288;
    g_autoptr (Image) stored = image_new (name, width, 136, 1);
    g_autoptr (Image) picture = image_new (name, width, 80, 0);
    Image described;

    if (i % 2 == 1 && format->order != REF_ROWS)
      continue;
    if (i % 2 == 1) {
      image_set_field (stored, V4L2PIX_FIELD_SEQ_BT);
      image_set_field (picture, V4L2PIX_FIELD_INTERLACED_BT);
    }
    described = with_stored_height (stored, 80);
    image_randomize (stored, i);
    convert (&described, picture, NULL);
    check_top_rows (stored, picture);
    convert (picture, &described, NULL);
    check_top_rows (stored, picture);
  }
}
GST_END_TEST;

/* @a to @b and the other way. */
static void
check_with (const gchar *a, const gchar *b, const V4l2PixSettings *settings)
{
  g_autoptr (Image) first = image_new (a, 67, 12, 1);
  g_autoptr (Image) second = image_new (b, 67, 12, 0);

  check_random (first, second, settings);
  check_random (second, first, settings);
}

GST_START_TEST (test_default_tables)
{
  V4l2PixSettings settings = default_settings ();

  for (gint i = 0; i < 256; i++) {
    assert_equals_int_hex (
        settings.palette[i], ref_default_tables ()->palette[i]);
    assert_equals_int (settings.alaw_table[i], ref_default_tables ()->alaw[i]);
  }
}
GST_END_TEST;

GST_START_TEST (test_palettes)
{
  V4l2PixSettings settings = default_settings ();
  g_autoptr (Image) in = image_new ("PAL8", 67, 12, 0);
  g_autoptr (Image) out = image_new ("RGBA32", 67, 12, 0);
  V4l2PixFrame from = image_frame (in), to = image_frame (out);
  guint8 unaligned[1 + sizeof settings.palette];

  fill_random ((guint8 *) settings.palette, sizeof settings.palette, 1);
  check_with ("PAL8", "RGBA32", &settings);

  /* A frame's own palette wins. */
  memcpy (unaligned + 1, settings.palette, sizeof settings.palette);
  from.palette = unaligned + 1;
  image_randomize (in, 2);
  fail_unless (
      v4l2pix_converter_convert (configure (in, out, NULL), &from, &to, NULL));
  check_part (in, PART_ALL, out, PART_ALL, &settings);

  FOR_EACH (entry, settings.palette)
    *entry |= 0xff000000;
  check_with ("PAL8", "RGB24", &settings);
  check_with ("PAL8", "NV12", &settings);
  check_with ("PAL8", "HI240", &settings);
}
GST_END_TEST;

GST_START_TEST (test_alaw_tables)
{
  V4l2PixSettings settings = default_settings ();

  for (gint i = 0; i < 256; i++)
    settings.alaw_table[i] = i * i / 64;
  check_with ("SRGGB10ALAW8", "SRGGB10", &settings);
  check_with ("SGBRG10ALAW8", "RGB24", &settings);

  /* A table need not rise. */
  for (gint i = 0; i < 256; i++)
    settings.alaw_table[i] = i * 397 % 1024;
  check_with ("SRGGB10ALAW8", "SRGGB10", &settings);
}
GST_END_TEST;

/* Noise is nearly all coded without prediction, so this takes steps of every
 * size. An encoder that predicts from its input would drift. */
GST_START_TEST (test_dpcm_follows_slopes)
{
  g_autoptr (Image) in = image_new ("SGRBG10", 256, 140, 0);
  g_autoptr (Image) out = image_new ("SGRBG10DPCM8", 256, 140, 0);
  g_autoptr (RefPicture) samples = image_read (in);

  for (gint y = 0; y < 140; y++)
    for (gint x = 0; x < 256; x++)
      *ref_at (samples->plane, x, y) = ABS ((x / 2 * y + x % 2) % 2046 - 1023);
  image_write (in, samples);
  check_conversion (in, out, NULL);
  check_conversion (out, in, NULL);
}
GST_END_TEST;

GST_START_TEST (test_views_and_alpha)
{
  static const gchar *const stereo[] = {"Y8I", "Y12I", "Y16I", "INZI"};
  static const gchar *const others[] = {
      "GREY", "Y16", "RGBA32", "A420", "ARGB555", "ARGB64", "Y8I", "INZI"};
  V4l2PixSettings settings = default_settings ();

  settings.view = V4L2PIX_VIEW_SECOND;
  settings.alpha = 0.4;
  FOR_EACH (other, others) {
    FOR_EACH (format, stereo)
      check_with (*format, *other, &settings);
    check_with ("YUYV", *other, &settings);
    check_with ("XBGR32", *other, &settings);
    check_with ("SRGGB8", *other, &settings);
  }
}
GST_END_TEST;

static void
check_every_code (const gchar *narrow, const gchar *wide, gboolean limited)
{
  gint height = MAX (1 << ref_format (narrow)->depth[0] >> 8, 2);
  g_autoptr (Image) in = image_new (narrow, 256, height, 0);
  g_autoptr (Image) out = image_new (wide, 256, height, 0);
  g_autoptr (RefPicture) samples = image_read (in);

  in->color.limited_range = out->color.limited_range = limited;
  FOR_EACH (plane, samples->plane)
    for (gint i = 0; i < ref_plane_length (plane); i++)
      plane->values[i] = i & ref_largest_code (plane);
  image_write (in, samples);
  check_round_trip (in, out);
}

GST_START_TEST (test_widening_and_narrowing_keeps_every_code)
{
  static const gchar *const ladders[] = {
      "Y4 Y6 GREY Y10 Y12 Y14 Y16 RAW_CRU20",
      "RGB332 XRGB444 XRGB555 RGB565 BGR666 RGB24 RGBX1010102 BGR48_12 RGB48",
      "ARGB555 RGBA1010102 ABGR64_12 ARGB64",
      "ARGB444 RGBA32 GBRA_10LE ARGB64",
      "YUV444 YUV555 YUV565 YUV24 Y444_10LE YUV48_12 Y444_16LE",
      "YUYV Y210 Y212 Y216",
      "SRGGB8 SRGGB10P SRGGB12 SRGGB14P SRGGB16",
  };

  FOR_EACH (ladder, ladders) {
    g_auto (GStrv) names = g_strsplit (*ladder, " ", -1);

    for (gint i = 0; names[i]; i++)
      for (gint j = i + 1; names[j]; j++) {
        check_every_code (names[i], names[j], FALSE);
        check_every_code (names[i], names[j], TRUE);
      }
  }
}
GST_END_TEST;

static Suite *
storage_suite (void)
{
  Suite *suite = suite_create ("storage");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_byte_vectors);
  tcase_add_test (tcase, test_known_values);
  tcase_add_test (tcase, test_sample_shift_and_packing);
  tcase_add_test (tcase, test_stored_height);
  tcase_add_test (tcase, test_default_tables);
  tcase_add_test (tcase, test_palettes);
  tcase_add_test (tcase, test_alaw_tables);
  tcase_add_test (tcase, test_dpcm_follows_slopes);
  tcase_add_test (tcase, test_views_and_alpha);
  tcase_add_test (tcase, test_widening_and_narrowing_keeps_every_code);
  return suite;
}

GST_CHECK_MAIN (storage);
