/* Writes YUV4MPEG2, with FFmpeg's tags for depth and range.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "tool/writers/writer.h"

/* The header must have a rate. */
#define FALLBACK_RATE 30

static gchar *
chroma_tag (const V4l2PixInfo *info)
{
  const V4l2PixFormat *format = info->layout.format;
  guint depth = v4l2pix_format_traits (format)->max_depth;
  guint across = 4 / v4l2pix_format_sample_width (format, 1);
  guint below = v4l2pix_format_sample_height (format, 1) > 1 ? 0 : across;

  if (format->model == V4L2PIX_MODEL_GREY)
    return g_strdup (depth > 8 ? "mono16" : "mono");
  if (depth > 8)
    return g_strdup_printf ("4%u%up%u", across, below, depth);
  if (below > 0)
    return g_strdup_printf ("4%u%u", across, below);
  if (!(info->color.chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED))
    return g_strdup ("420jpeg");
  return g_strdup (info->color.chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED
          ? "420paldv"
          : "420mpeg2");
}

static gchar
interlace_tag (V4l2PixField field)
{
  if (field == V4L2PIX_FIELD_NONE)
    return 'p';
  return field == V4L2PIX_FIELD_INTERLACED_BT ? 'b' : 't';
}

static gboolean
write_header (V4l2PixOutput *output, const V4l2PixInfo *info, GError **error)
{
  g_autofree gchar *chroma = chroma_tag (info);
  g_autofree gchar *header = g_strdup_printf (
      "YUV4MPEG2 W%d H%d F%d:%d I%c A%d:%d C%s XCOLORRANGE=%s\n",
      info->layout.width, info->layout.height,
      info->fps_n ? info->fps_n : FALLBACK_RATE, info->fps_n ? info->fps_d : 1,
      interlace_tag (info->layout.field), info->par_n, info->par_d, chroma,
      info->color.limited_range ? "LIMITED" : "FULL");

  return v4l2pix_output_write (output, header, strlen (header), error);
}

static gboolean
write_y4m (V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  const V4l2PixInfo *info = picture->info;

  return (!picture->is_first || write_header (output, info, error)) &&
      v4l2pix_output_write (output, "FRAME\n", strlen ("FRAME\n"), error) &&
      v4l2pix_output_write (output, picture->data, info->layout.size, error);
}

const V4l2PixWriter v4l2pix_y4m_writer = {
    .name = "y4m",
    .formats = (const gchar *const[]){"GREY", "Y16", "YUV420", "YUV422P",
        "YUV444M", "I420_10LE", "I422_10LE", "Y444_10LE", "I420_12LE",
        "I422_12LE", "Y444_12LE", "Y444_16LE", NULL},
    .holds_many_frames = TRUE,
    .write = write_y4m,
};
