/* Cuts a dump into pictures, decoding those that are compressed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/source.h"

#include "caps/high-bits.h"
#include "caps/label-decoded.h"
#include "tool/console.h"
#include "tool/mjpeg/splitter.h"

#define MAX_PACKET_SIZE (256 << 20)

static gboolean
fail_short (const V4l2PixSource *source, gint64 size, GError **error)
{
  const V4l2PixLayout *layout = &source->stored;

  return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
      "%s has %" G_GINT64_FORMAT " bytes, but a frame of %s at %dx%d with "
      "stride %d takes %" G_GSIZE_FORMAT "; check the format and size, or try "
      "`v4l2pix guess`",
      source->input->name, size, layout->format->name, layout->width,
      layout->height, layout->stride[0], layout->size);
}

static void
note_leftover (const V4l2PixSource *source, gint64 size)
{
  v4l2pix_note ("%s ends in %" G_GINT64_FORMAT " bytes that are not a whole "
                "frame of %" G_GSIZE_FORMAT "; if the picture is wrong, check "
                "--size, --bytesperline and --skip",
      source->input->name, size, source->stored.size);
}

static gboolean
count_frames (V4l2PixSource *source, GError **error)
{
  gint64 size = source->input->remaining, frame = (gint64) source->stored.size;

  source->total = -1;
  if (size < 0 || source->stored.n_planes == 0)
    return TRUE;
  source->total = size / frame;
  if (size % frame >= (gint64) source->stored.min_size)
    source->total++;
  else if (source->total == 0)
    return fail_short (source, size, error);
  else if (size % frame > 0)
    note_leftover (source, size % frame);
  return TRUE;
}

static gboolean
add_decoder (V4l2PixSource *source, guint16 black_level_offset, GError **error)
{
  source->decoder = v4l2pix_decoder_new (&source->stored, error);
  if (!source->decoder)
    return FALSE;
  v4l2pix_decoder_set_black_level (source->decoder, black_level_offset);
  source->label = v4l2pix_label_decoded (
      &source->label, v4l2pix_decoded_format (source->label.format));
  return v4l2pix_label_resolve (&source->label, &source->info, error);
}

static gboolean
open_mjpeg (V4l2PixSource *source, GError **error)
{
  V4l2PixLabel *label = &source->label;
  gint width = label->width, height = label->height;

  source->total = -1;
  source->mjpeg = v4l2pix_mjpeg_reader_new (source->input, label, error);
  if (!source->mjpeg)
    return FALSE;
  if ((width && width != label->width) || (height && height != label->height))
    v4l2pix_note (
        "%s holds JPEG frames of %dx%d, so the size %dx%d is not used",
        source->input->name, label->width, label->height, width, height);
  return v4l2pix_label_resolve (label, &source->info, error);
}

gboolean
v4l2pix_source_init (V4l2PixSource *source, V4l2PixInput *input,
    const V4l2PixLabel *label, guint16 black_level_offset, GError **error)
{
  *source = (V4l2PixSource){.label = *label, .input = input};
  if (v4l2pix_format_is_jpeg (label->format))
    return open_mjpeg (source, error);
  if (!v4l2pix_label_resolve (label, &source->info, error))
    return FALSE;
  source->stored = source->info.layout;

  if (label->format->support == V4L2PIX_SUPPORT_DECODE &&
      !add_decoder (source, black_level_offset, error))
    return FALSE;
  return v4l2pix_format_check_convertible (source->info.layout.format, error) &&
      count_frames (source, error);
}

void
v4l2pix_source_clear (V4l2PixSource *source)
{
  g_clear_pointer (&source->decoder, v4l2pix_decoder_free);
  g_clear_pointer (&source->packet, g_bytes_unref);
  g_clear_pointer (&source->mjpeg, v4l2pix_mjpeg_reader_free);
  for (guint i = 0; i < G_N_ELEMENTS (source->pictures); i++)
    g_clear_pointer (&source->pictures[i], g_free);
}

/* Whether the @size bytes just read are a whole frame. If not, sets @error only
 * when there was no frame before them. */
static gboolean
is_whole (const V4l2PixSource *source, gsize size, GError **error)
{
  if (size >= MAX (source->stored.min_size, 1))
    return TRUE;
  if (source->count == 0 && source->stored.n_planes == 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "%s holds no whole %s picture", source->input->name,
        source->stored.format->name);
  if (source->count == 0)
    return fail_short (source, (gint64) size, error);
  if (size > 0 && source->total < 0)
    note_leftover (source, (gint64) size);
  return FALSE;
}

static gboolean
feed_decoder (V4l2PixSource *source, GError **error)
{
  V4l2PixPacket packet = {0};

  g_clear_pointer (&source->packet, g_bytes_unref);
  source->packet = v4l2pix_input_read_bytes (source->input,
      source->stored.size ? source->stored.size : MAX_PACKET_SIZE, error);
  if (!source->packet)
    return FALSE;
  packet.data = g_bytes_get_data (source->packet, &packet.size);
  if (!is_whole (source, packet.size, error))
    return FALSE;
  v4l2pix_decoder_feed (source->decoder, &packet);
  return TRUE;
}

static gboolean
decode (V4l2PixSource *source, const V4l2PixFrame *frame, GError **error)
{
  while (!v4l2pix_decoder_is_drained (source->decoder) ||
      feed_decoder (source, error)) {
    g_autoptr (GError) cause = NULL;
    V4l2PixDecoded result =
        v4l2pix_decoder_next (source->decoder, frame, &cause);

    if (result == V4L2PIX_DECODED_PICTURE)
      return TRUE;
    if (result == V4L2PIX_DECODED_FAILED) {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
    if (result == V4L2PIX_DECODED_DAMAGED)
      v4l2pix_note ("dropped a damaged frame: %s", cause->message);
  }
  return FALSE;
}

/* @frame has its planes in @picture. */
static gboolean
read_picture (V4l2PixSource *source, guint8 *picture, const V4l2PixFrame *frame,
    GError **error)
{
  gssize size;

  if (source->mjpeg)
    return v4l2pix_mjpeg_reader_next (
        source->mjpeg, &source->info.layout, frame, error);
  if (source->decoder)
    return decode (source, frame, error);
  size =
      v4l2pix_input_read (source->input, picture, source->stored.size, error);
  return size >= 0 && is_whole (source, size, error);
}

static void
note_high_bits (V4l2PixSource *source, const V4l2PixFrame *frame)
{
  g_autofree gchar *warning = NULL;

  if (!source->has_noted_high_bits)
    warning = v4l2pix_frame_check_high_bits (frame, &source->info.layout);
  if (warning) {
    v4l2pix_note ("%s: %s", source->input->name, warning);
    source->has_noted_high_bits = TRUE;
  }
}

gboolean
v4l2pix_source_next (V4l2PixSource *source, V4l2PixFrame *frame, GError **error)
{
  const V4l2PixLayout *layout = &source->info.layout;
  guint8 **picture =
      &source->pictures[layout->field == V4L2PIX_FIELD_ALTERNATE &&
          source->count % 2];

  if (!*picture)
    *picture = v4l2pix_allocate (layout->size, error);
  if (!*picture ||
      !v4l2pix_frame_from_memory (
          frame, layout, *picture, layout->size, error) ||
      !read_picture (source, *picture, frame, error))
    return FALSE;
  note_high_bits (source, frame);
  source->count++;
  return TRUE;
}

gboolean
v4l2pix_source_skip (V4l2PixSource *source, gint64 count, GError **error)
{
  GError *cause = NULL;
  V4l2PixFrame frame;

  if (source->total >= 0) {
    source->count = MIN (count, source->total);
    return v4l2pix_input_skip (source->input,
               source->count * (gint64) source->stored.size, error) >= 0;
  }
  while (source->count < count && v4l2pix_source_next (source, &frame, &cause))
    continue;
  if (cause)
    g_propagate_error (error, cause);
  return cause == NULL;
}

gint64
v4l2pix_source_count_all (V4l2PixSource *source)
{
  if (source->mjpeg && source->input->remaining >= 0)
    return source->count + v4l2pix_mjpeg_reader_count_rest (source->mjpeg);
  return source->total;
}
