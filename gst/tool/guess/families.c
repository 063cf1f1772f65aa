/* The families of formats that a guess is chosen from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/families.h"

#include "format/lookup.h"
#include "tool/guess/sensor-statistics.h"

const V4l2PixFamily v4l2pix_families[] = {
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
    {"grey, 10 bits packed", "Y10P"},
    {"grey, 12 bits packed", "Y12P"},
    {"grey, 14 bits packed", "Y14P", NULL, 0.02},
    {"grey, 10 bits in a stream", "Y10BPACK", NULL, 0.03},
    {"Bayer, 8 bits", "8", .is_mosaic = TRUE},
    {"Bayer in 16-bit words", "*", NULL, 0.02, TRUE},
    {"Bayer, 10 bits packed", "10P", .is_mosaic = TRUE},
    {"Bayer, 12 bits packed", "12P", .is_mosaic = TRUE},
    {"Bayer, 14 bits packed", "14P", NULL, 0.02, TRUE},
};

const guint v4l2pix_n_families = G_N_ELEMENTS (v4l2pix_families);

static const V4l2PixFormat *
family_member (const V4l2PixFamily *family, const gchar *mosaic, guint depth)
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

const V4l2PixFormat *
v4l2pix_family_example (const V4l2PixFamily *family)
{
  return family_member (family, "RGGB", 16);
}

static void
choose_member (const V4l2PixFamily *family, const V4l2PixFileHead *head,
    gboolean is_final, V4l2PixGuess *guess)
{
  V4l2PixLayout *layout = &guess->layout;
  gboolean green =
      family->is_mosaic && v4l2pix_mosaic_starts_green (head, layout);
  guint depth = 0;

  layout->sample_shift = V4L2PIX_OWN_SHIFT;
  if (g_str_has_suffix (family->format, "*"))
    depth = v4l2pix_find_word_depth (head, layout, &layout->sample_shift);
  /* A 10-bit sensor on a 12-bit interface leaves two bits unused. */
  if (is_final && layout->sample_shift == 2) {
    layout->sample_shift = V4L2PIX_OWN_SHIFT;
    depth += 2;
  }
  layout->format = family_member (family, green ? "GRBG" : "RGGB", depth);
  guess->family = family->description;
  if (family->is_mosaic)
    guess->swapped = family_member (family, green ? "GBRG" : "BGGR", depth);
  else if (family->swapped)
    guess->swapped = v4l2pix_format_parse (family->swapped, NULL);
}

void
v4l2pix_family_choose_member (const V4l2PixFamily *family,
    const V4l2PixFileHead *head, V4l2PixGuess *guess)
{
  choose_member (family, head, FALSE, guess);
}

void
v4l2pix_family_settle_member (const V4l2PixFamily *family,
    const V4l2PixFileHead *head, V4l2PixGuess *guess)
{
  choose_member (family, head, TRUE, guess);
}
