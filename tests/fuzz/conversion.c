/* Fuzzes the way from caps and metas to layouts and through the engine.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "describe.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "engine/converter.h"

#include <string.h>

static void
take_settings (FuzzInput *input, V4l2PixSettings *settings)
{
  guint bits = fuzz_take (input, 1);

  v4l2pix_settings_init (settings);
  settings->chroma_filter = bits & 1;
  settings->color_mode = bits >> 1 & 1;
  settings->demosaic = bits >> 2 & 1;
  settings->view = bits >> 3 & 1;
  settings->auto_levels = (bits & 16) != 0;
  settings->auto_white_balance = (bits & 32) != 0;
  if (bits & 64) {
    settings->black_level = fuzz_number (input);
    settings->white_level = fuzz_number (input);
  }
  if (bits & 128) {
    settings->alpha = fuzz_pick (input, 256) / 255.0;
    settings->red_gain = fuzz_pick (input, 256) * V4L2PIX_MAX_GAIN / 255;
    settings->blue_gain = fuzz_pick (input, 256) * V4L2PIX_MAX_GAIN / 255;
  }
}

static void
take_look (FuzzInput *input, V4l2PixSettings *settings)
{
  guint bits = fuzz_take (input, 1);

  settings->look = bits & 1;
  settings->tone_map = bits >> 1 & 1;
  settings->false_color = bits >> 2 & 3;
  if (bits & 16)
    settings->demosaic = V4L2PIX_DEMOSAIC_HALF;
  for (guint i = 0; bits & 32 && i < 9; i++)
    settings->color_matrix[i] = fuzz_pick (input, 256) / 8.0 - 16;
}

/* A true meta with one value changed. */
static void
add_lying_meta (FuzzInput *input, GstBuffer *buffer, const V4l2PixInfo *info)
{
  GstVideoMeta *meta = v4l2pix_buffer_add_meta (buffer, info);
  guint plane = fuzz_pick (input, GST_VIDEO_MAX_PLANES);
  gint32 value = fuzz_number (input);

  switch (fuzz_pick (input, 6)) {
    case 0:
      meta->stride[plane] = value;
      break;
    case 1:
      meta->offset[plane] = value;
      break;
    case 2:
      meta->width = value;
      break;
    case 3:
      meta->height = value;
      break;
    case 4:
      meta->n_planes = value;
      break;
    default:
      meta->format = (guint) value % (GST_VIDEO_FORMAT_NV12_32L32 + 1);
  }
}

/* Converts into memory that held @dirt; NULL if the engine refuses. */
static GBytes *
convert (const V4l2PixConversion *conversion, const V4l2PixSettings *settings,
    const V4l2PixFrame *in, guint8 dirt)
{
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  const V4l2PixLayout *layout = &conversion->out;
  guint8 *bytes = g_malloc0 (layout->size);
  g_autoptr (GBytes) result = g_bytes_new_take (bytes, layout->size);
  g_autoptr (GError) error = NULL;
  V4l2PixFrame out;
  gboolean done =
      v4l2pix_converter_configure (converter, conversion, settings, &error) &&
      v4l2pix_frame_from_memory (&out, layout, bytes, layout->size, &error);

  for (guint plane = 0; done && plane < layout->n_planes; plane++)
    memset (out.data[plane], dirt, out.size[plane]);

  if (done && layout->height > conversion->in.height)
    done = v4l2pix_converter_weave (converter, in, in, &out, &error);
  else if (done)
    done = v4l2pix_converter_convert (converter, in, &out, &error);

  g_assert_true (done == (error == NULL));
  return done ? g_steal_pointer (&result) : NULL;
}

/* The output depends on neither kernels, threads nor what memory held. */
static void
convert_both_ways (const V4l2PixConversion *conversion,
    V4l2PixSettings *settings, const V4l2PixFrame *in)
{
  settings->n_threads = 2;
  g_autoptr (GBytes) best = convert (conversion, settings, in, 0x5a);

  settings->n_threads = 1;
  settings->kernels = "orc";
  g_autoptr (GBytes) plain = convert (conversion, settings, in, 0xc3);

  g_assert_true (best && plain ? g_bytes_equal (best, plain) : best == plain);
}

static gboolean
take_info (FuzzInput *input, V4l2PixInfo *info)
{
  g_autoptr (GstCaps) caps = fuzz_caps (input);
  g_autoptr (GError) error = NULL;
  gboolean valid = v4l2pix_info_from_caps (info, caps, &error);

  GST_INFO ("%" GST_PTR_FORMAT, caps);
  g_assert_true (valid == (error == NULL));
  return valid && info->layout.n_planes > 0 && fuzz_is_small (&info->layout);
}

void
fuzz_one (FuzzInput *input)
{
  V4l2PixInfo in, out;
  V4l2PixSettings settings;

  if (!take_info (input, &in) || !take_info (input, &out))
    return;
  take_settings (input, &settings);

  guint crop = fuzz_take (input, 1);
  const gsize sizes[] = {in.layout.size, in.layout.min_size,
      in.layout.min_size - 1, 2 * in.layout.size};
  gsize size = MAX (sizes[fuzz_pick (input, G_N_ELEMENTS (sizes))], 1);
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  if (fuzz_pick (input, 4) == 3)
    add_lying_meta (input, buffer, &in);
  take_look (input, &settings);
  guint8 *bytes = fuzz_fill (input, size);
  gst_buffer_append_memory (
      buffer, gst_memory_new_wrapped (0, bytes, size, 0, size, bytes, g_free));

  g_auto (V4l2PixMapping) mapping = {0};
  if (!v4l2pix_buffer_map (&mapping, buffer, &in, GST_MAP_READ, NULL))
    return;

  V4l2PixConversion conversion = {
      mapping.layout, out.layout, in.color, out.color, crop & 15, crop >> 4};
  convert_both_ways (&conversion, &settings, &mapping.frame);
}
