/* Decodes the vendor-compressed formats, from memory to memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <string.h>

#include "format/lookup.h"

static const V4l2PixCodec *const codecs[] = {
    &v4l2pix_hextile_codec,
    &v4l2pix_pisp_codec,
    &v4l2pix_s5c_codec,
    &v4l2pix_tm6000_codec,
#ifdef HAVE_LIBV4LCONVERT
    &v4l2pix_webcam_codec,
#endif
};

static const V4l2PixCodec *
find_codec (const V4l2PixFormat *format)
{
  for (guint i = 0; i < G_N_ELEMENTS (codecs); i++) {
    if (codecs[i]->output_for (format))
      return codecs[i];
  }
  return NULL;
}

const V4l2PixFormat *
v4l2pix_decoded_format (const V4l2PixFormat *format)
{
  const V4l2PixCodec *codec = find_codec (format);

  return codec ? v4l2pix_format_from_name (codec->output_for (format)) : NULL;
}

static void
explain_missing_codec (const V4l2PixFormat *format, GError **error)
{
  if (format->support == V4L2PIX_SUPPORT_DECODE)
    v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "%s needs libv4lconvert, which this build lacks; rebuild with "
        "-Dlibv4lconvert=enabled",
        format->name);
  else if (v4l2pix_format_check_convertible (format, error))
    v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "%s is not compressed; v4l2pixconvert takes it as it is", format->name);
}

static gboolean
open_codec (V4l2PixDecoder *decoder, GError **error)
{
  const V4l2PixLayout *input = &decoder->input;
  V4l2PixLayout *output = &decoder->output;

  v4l2pix_layout_init (output, v4l2pix_decoded_format (input->format),
      input->width, input->height);
  output->field = input->field;
  if (!v4l2pix_layout_resolve (output, NULL, error))
    return FALSE;

  if (decoder->codec->uses_canvas) {
    decoder->canvas = g_try_malloc0 (output->size);
    if (!decoder->canvas)
      return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
          "there is no memory for a picture of %dx%d", input->width,
          input->height);
  }
  decoder->state = g_malloc0 (decoder->codec->state_size);
  return !decoder->codec->open || decoder->codec->open (decoder, error);
}

V4l2PixDecoder *
v4l2pix_decoder_new (const V4l2PixLayout *input, GError **error)
{
  const V4l2PixCodec *codec = find_codec (input->format);
  g_autoptr (V4l2PixDecoder) decoder = NULL;

  if (!codec) {
    explain_missing_codec (input->format, error);
    return NULL;
  }
  decoder = g_new0 (V4l2PixDecoder, 1);
  decoder->codec = codec;
  decoder->input = *input;
  decoder->black_level = V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET;
  decoder->drained = TRUE;
  return open_codec (decoder, error) ? g_steal_pointer (&decoder) : NULL;
}

void
v4l2pix_decoder_free (V4l2PixDecoder *decoder)
{
  if (decoder->state && decoder->codec->close)
    decoder->codec->close (decoder);
  g_free (decoder->state);
  g_free (decoder->canvas);
  g_free (decoder);
}

const V4l2PixLayout *
v4l2pix_decoder_get_output (const V4l2PixDecoder *decoder)
{
  return &decoder->output;
}

void
v4l2pix_decoder_set_black_level (V4l2PixDecoder *decoder, guint16 offset)
{
  decoder->black_level = offset;
}

gboolean
v4l2pix_decoder_can_skip (const V4l2PixDecoder *decoder)
{
  return decoder->codec->is_intra_only;
}

void
v4l2pix_decoder_feed (V4l2PixDecoder *decoder, const V4l2PixPacket *packet)
{
  decoder->packet = *packet;
  decoder->drained = FALSE;
  if (decoder->codec->feed)
    decoder->codec->feed (decoder);
}

gboolean
v4l2pix_decoder_is_drained (const V4l2PixDecoder *decoder)
{
  return decoder->drained;
}

/* Copies the canvas, if there is one, and clears the padding. */
static void
finish_plane (const V4l2PixDecoder *decoder, const V4l2PixFrame *out, guint p)
{
  const V4l2PixLayout *layout = &decoder->output;
  gsize row_bytes = layout->stride[p];
  gint rows = v4l2pix_layout_rows (layout, p);
  /* The row at the highest address owns the rest of the plane. */
  gint highest_row = out->stride[p] < 0 ? 0 : rows - 1;
  gsize pitch = ABS (out->stride[p]);

  for (gint y = 0; y < rows; y++) {
    guint8 *row = out->data[p] + (gssize) y * out->stride[p];
    gsize size = y == highest_row ? out->size[p] - (rows - 1) * pitch : pitch;

    if (decoder->canvas)
      memcpy (
          row, decoder->canvas + layout->offset[p] + y * row_bytes, row_bytes);
    memset (row + row_bytes, 0, size - row_bytes);
  }
}

V4l2PixDecoded
v4l2pix_decoder_next (
    V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  V4l2PixDecoded result;

  if (decoder->drained)
    return V4L2PIX_DECODED_EMPTY;
  if (!v4l2pix_frame_check (out, &decoder->output, error))
    return V4L2PIX_DECODED_FAILED;

  result = decoder->codec->decode (decoder, out, error);
  decoder->drained = !decoder->codec->feed || result == V4L2PIX_DECODED_EMPTY;
  if (result == V4L2PIX_DECODED_PICTURE) {
    for (guint p = 0; p < decoder->output.n_planes; p++)
      finish_plane (decoder, out, p);
  }
  return result;
}

gboolean
v4l2pix_decoder_interrupt (V4l2PixDecoder *decoder, GError **error)
{
  decoder->drained = TRUE;
  return !decoder->codec->interrupt ||
      decoder->codec->interrupt (decoder, error);
}
