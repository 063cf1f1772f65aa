/* The conversion between two fixed caps, planned again when it has to be.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/task.h"

#include <string.h>

#include "caps/caps.h"
#include "caps/interlace.h"
#include "format/storage.h"

static V4l2PixTaskKind
kind_of (V4l2PixField from, V4l2PixField to)
{
  if (from == to)
    return V4L2PIX_TASK_ONE_TO_ONE;
  if (from == V4L2PIX_FIELD_ALTERNATE)
    return v4l2pix_field_has_both (to) ? V4L2PIX_TASK_WEAVE : V4L2PIX_TASK_PICK;
  return to == V4L2PIX_FIELD_ALTERNATE ? V4L2PIX_TASK_SPLIT
                                       : V4L2PIX_TASK_ONE_TO_ONE;
}

gboolean
v4l2pix_task_set_caps (
    V4l2PixTask *task, GstCaps *in, GstCaps *out, GError **error)
{
  if (!v4l2pix_info_from_caps (&task->in, in, error) ||
      !v4l2pix_info_from_caps (&task->out, out, error))
    return FALSE;
  task->kind = kind_of (task->in.layout.field, task->out.layout.field);
  task->same_caps = gst_caps_is_equal (in, out);
  task->makes_stock_bayer =
      gst_structure_has_name (gst_caps_get_structure (out, 0), "video/x-bayer");
  return TRUE;
}

static V4l2PixConversion
plain_conversion (const V4l2PixTask *task)
{
  return (V4l2PixConversion){
      task->in.layout, task->out.layout, task->in.color, task->out.color};
}

static gboolean
configure (V4l2PixTask *task, const V4l2PixConversion *conversion,
    const V4l2PixSettings *settings, GError **error)
{
  if (!task->converter)
    task->converter = v4l2pix_converter_new ();
  if (!v4l2pix_converter_configure (
          task->converter, conversion, settings, error))
    return FALSE;
  task->conversion = *conversion;
  task->revision++;
  return TRUE;
}

gboolean
v4l2pix_task_plan (
    V4l2PixTask *task, const V4l2PixSettings *settings, GError **error)
{
  V4l2PixConversion conversion = plain_conversion (task);
  V4l2PixSettings limited = *settings;

  limited.n_threads = MIN (limited.n_threads, V4L2PIX_MAX_THREADS);
  if (!configure (task, &conversion, &limited, error))
    return FALSE;
  task->settings = limited;
  task->relabels = v4l2pix_converter_is_relabel (task->converter) &&
      (task->kind == V4L2PIX_TASK_ONE_TO_ONE ||
          task->kind == V4L2PIX_TASK_PICK) &&
      !task->in.palette_offset == !task->out.palette_offset;
  return TRUE;
}

void
v4l2pix_task_clear (V4l2PixTask *task)
{
  g_clear_pointer (&task->converter, v4l2pix_converter_free);
  task->relabels = FALSE;
}

/* Caps state the size after the crop. A smaller rectangle inside them is not
 * ours to apply, since that would change the size: it stays on the buffer. */
static gboolean
read_crop (const V4l2PixTask *task, const GstVideoCropMeta *crop,
    V4l2PixTaskInput *input, GError **error)
{
  const V4l2PixLayout *picture = &task->in.layout;
  const V4l2PixLayout *stored = &input->mapping.layout;
  /* Like its caps, the rectangle of a stock field counts frame rows. */
  guint rows = picture->field == V4L2PIX_FIELD_ALTERNATE &&
          crop->height > (guint) picture->height
      ? 2
      : 1;
  gboolean is_picture = crop->width == (guint) picture->width &&
      (crop->height + rows - 1) / rows == (guint) picture->height;
  const V4l2PixLayout *bounds = is_picture ? stored : picture;

  if ((guint64) crop->x + crop->width > (guint) bounds->width ||
      ((guint64) crop->y + crop->height) / rows > (guint) bounds->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the buffer's GstVideoCropMeta, %ux%u at %u,%u, does not fit a picture "
        "of %dx%d in a frame of %dx%d",
        crop->width, crop->height, crop->x, crop->y, picture->width,
        picture->height, stored->width, stored->height);
  if (!is_picture)
    return TRUE;

  input->conversion.crop_x = (gint) crop->x;
  input->conversion.crop_y = (gint) (crop->y / rows);
  input->changes |= V4L2PIX_CHANGED_CROP;
  if (crop->x > 0 || crop->y > 0)
    input->changes |= V4L2PIX_CHANGED_POSITION;
  return TRUE;
}

/* Filters must not blend in what is stored past the picture. In some layouts,
 * though, the stored size says where the rows are. */
static void
leave_out_margins (const V4l2PixTask *task, V4l2PixConversion *conversion)
{
  V4l2PixLayout *in = &conversion->in;
  const V4l2PixStorage *storage = in->format->storage;

  if ((storage && storage->kind != V4L2PIX_STORAGE_TILES) ||
      in->field == V4L2PIX_FIELD_SEQ_TB || in->field == V4L2PIX_FIELD_SEQ_BT)
    return;
  in->width = MIN (in->width, conversion->crop_x + task->in.layout.width);
  in->height = MIN (in->height, conversion->crop_y + task->in.layout.height);
}

/* Fields matter only to chroma that is shared between rows. */
static void
read_mixed_fields (
    const V4l2PixTask *task, GstBuffer *buffer, V4l2PixConversion *conversion)
{
  if (task->in.mixed && conversion->out.field == V4L2PIX_FIELD_INTERLACED &&
      conversion->in.format->chroma_height !=
          conversion->out.format->chroma_height &&
      !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED))
    conversion->in.field = conversion->out.field = V4L2PIX_FIELD_NONE;
}

gboolean
v4l2pix_task_map_input (const V4l2PixTask *task, GstBuffer *buffer,
    V4l2PixTaskInput *input, GError **error)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (buffer);
  V4l2PixInfo info = task->in;

  v4l2pix_buffer_infer_strides (buffer, &info);
  if (!v4l2pix_buffer_map (&input->mapping, buffer, &info, GST_MAP_READ, error))
    return FALSE;
  input->conversion = plain_conversion (task);
  input->conversion.in = input->mapping.layout;
  input->changes = task->relabels ? 0 : V4L2PIX_CHANGED_COLOR;
  if (task->in.layout.height != task->out.layout.height)
    input->changes |= V4L2PIX_CHANGED_POSITION;
  read_mixed_fields (task, buffer, &input->conversion);
  if (crop && !read_crop (task, crop, input, error))
    return FALSE;
  leave_out_margins (task, &input->conversion);
  return TRUE;
}

void
v4l2pix_task_unmap_input (V4l2PixTaskInput *input)
{
  v4l2pix_buffer_unmap (&input->mapping);
}

static gboolean
is_planned (const V4l2PixTask *task, const V4l2PixConversion *conversion)
{
  const V4l2PixConversion *planned = &task->conversion;

  return planned->in.width == conversion->in.width &&
      planned->in.height == conversion->in.height &&
      planned->in.field == conversion->in.field &&
      planned->crop_x == conversion->crop_x &&
      planned->crop_y == conversion->crop_y;
}

/* RGB8P carries the palette that its indices refer to. */
static void
write_palette (const V4l2PixTask *task, V4l2PixFrame *in, V4l2PixFrame *out)
{
  memcpy ((gpointer) out->palette,
      in->palette ? in->palette : task->settings.palette,
      V4L2PIX_PALETTE_BYTES);
  in->palette = out->palette = NULL;
}

gboolean
v4l2pix_task_run (V4l2PixTask *task, const V4l2PixTaskInput *input,
    const V4l2PixTaskInput *other, gboolean bottom, GstBuffer *out,
    GError **error)
{
  g_auto (V4l2PixMapping) output = {0};
  g_autoptr (GError) reason = NULL;
  V4l2PixFrame in = input->mapping.frame, partner;
  V4l2PixInfo info = task->out;

  if (!is_planned (task, &input->conversion) &&
      !configure (task, &input->conversion, &task->settings, error))
    return FALSE;
  v4l2pix_buffer_infer_strides (out, &info);
  if (!v4l2pix_buffer_map (&output, out, &info, GST_MAP_WRITE, &reason))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the buffer from downstream's pool will not do: %s", reason->message);
  if (output.frame.palette)
    write_palette (task, &in, &output.frame);

  switch (task->kind) {
    case V4L2PIX_TASK_WEAVE:
      partner = other->mapping.frame;
      partner.palette = in.palette;
      return v4l2pix_converter_weave (task->converter, bottom ? &partner : &in,
          bottom ? &in : &partner, &output.frame, error);
    case V4L2PIX_TASK_SPLIT:
      return v4l2pix_converter_split (
          task->converter, &in, bottom, &output.frame, error);
    default:
      return v4l2pix_converter_convert (
          task->converter, &in, &output.frame, error);
  }
}
