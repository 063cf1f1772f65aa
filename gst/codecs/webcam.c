/* The old webcam codecs, decoded by libv4lconvert in another process.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <string.h>

#include "codecs/subprocess.h"
#include "codecs/webcam-protocol.h"

#define LARGEST 2048, 2048

typedef struct
{
  const gchar *name, *output;
  /* The library reads and writes whole blocks, some into fixed buffers. */
  gint block_width, block_height, max_width, max_height;
  /* Frames build on the one before, which the library keeps. */
  gboolean has_delta_frames;
} Webcam;

static const Webcam webcams[] = {
    {"CPIA1", "YUV420", 8, 4, 352, 288, .has_delta_frames = TRUE},
    {"JL2005BCD", "RGB24", 16, 16, 2032, 2032},
    {"JPGL", "RGB24", 16, 4, LARGEST},
    {"MR97310A", "RGB24", 2, 2, LARGEST},
    {"OV511", "YUV420", 16, 8, 640, 480},
    {"OV518", "YUV420", 16, 8, 640, 480},
    {"PAC207", "RGB24", 2, 2, LARGEST},
    {"PJPG", "RGB24", 16, 8, LARGEST},
    {"SE401", "RGB24", 1, 1, LARGEST},
    {"SN9C10X", "RGB24", 2, 2, LARGEST},
    {"SN9C2028", "RGB24", 2, 2, LARGEST},
    {"SPCA561", "RGB24", 2, 2, 640, 480},
    {"SQ905C", "RGB24", 2, 2, LARGEST},
};

static const Webcam *
find_webcam (const V4l2PixFormat *format)
{
  for (guint i = 0; i < G_N_ELEMENTS (webcams); i++) {
    if (g_str_equal (webcams[i].name, format->name))
      return &webcams[i];
  }
  return NULL;
}

static gboolean
webcam_open (V4l2PixDecoder *decoder, GError **error)
{
  const Webcam *webcam = find_webcam (decoder->input.format);
  gint width = decoder->input.width, height = decoder->input.height;

  if (width % webcam->block_width || height % webcam->block_height ||
      width > webcam->max_width || height > webcam->max_height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s cannot be decoded at %dx%d; the size must be a multiple of %dx%d "
        "and at most %dx%d",
        webcam->name, width, height, webcam->block_width, webcam->block_height,
        webcam->max_width, webcam->max_height);
  return TRUE;
}

static void
webcam_close (V4l2PixDecoder *decoder)
{
  v4l2pix_subprocess_stop (decoder->state);
}

/* Fails only if the helper does. */
static gboolean
exchange (V4l2PixDecoder *decoder, V4l2PixWebcamReply *reply, GError **error)
{
  V4l2PixSubprocess *subprocess = decoder->state;
  const V4l2PixLayout *output = &decoder->output;
  const V4l2PixPacket *packet = &decoder->packet;
  V4l2PixWebcamRequest request = {decoder->input.format->fourcc, output->width,
      output->height, packet->size, output->format->fourcc, output->size};

  return v4l2pix_subprocess_send (
             subprocess, &request, sizeof request, error) &&
      v4l2pix_subprocess_send (subprocess, packet->data, packet->size, error) &&
      v4l2pix_subprocess_receive (subprocess, reply, sizeof *reply, error) &&
      (reply->error_text[0] ||
          v4l2pix_subprocess_receive (
              subprocess, decoder->canvas, output->size, error));
}

static void
report_error (V4l2PixWebcamReply *reply, GError **error)
{
  g_autofree gchar *text = g_utf8_make_valid (
      reply->error_text, strnlen (reply->error_text, sizeof reply->error_text));

  v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED, "%s",
      g_strstrip (g_strdelimit (text, "\n", ' ')));
}

static V4l2PixDecoded
webcam_decode (V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  const Webcam *webcam = find_webcam (decoder->input.format);
  V4l2PixSubprocess *subprocess = decoder->state;
  gsize size = decoder->packet.size;
  V4l2PixWebcamReply reply;
  gboolean replied;

  if (size == 0 || size > V4L2PIX_WEBCAM_MAX_FRAME_SIZE) {
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "no %s frame has %" G_GSIZE_FORMAT " bytes", webcam->name, size);
    return V4L2PIX_DECODED_DAMAGED;
  }
  if (!subprocess->pid && !v4l2pix_subprocess_start (subprocess, error))
    return V4L2PIX_DECODED_FAILED;

  replied = exchange (decoder, &reply, error);
  if (replied && !reply.error_text[0])
    return V4L2PIX_DECODED_PICTURE;

  if (replied)
    report_error (&reply, error);
  g_prefix_error (error,
      "a %s frame of %" G_GSIZE_FORMAT " bytes for %dx%d: ", webcam->name, size,
      decoder->input.width, decoder->input.height);
  /* A bad frame may have left the library in any state. */
  if (!replied || !webcam->has_delta_frames)
    v4l2pix_subprocess_stop (subprocess);
  return V4L2PIX_DECODED_DAMAGED;
}

static const gchar *
webcam_output_for (const V4l2PixFormat *format)
{
  const Webcam *webcam = find_webcam (format);

  return webcam ? webcam->output : NULL;
}

const V4l2PixCodec v4l2pix_webcam_codec = {
    .output_for = webcam_output_for,
    .state_size = sizeof (V4l2PixSubprocess),
    .uses_canvas = TRUE,
    .open = webcam_open,
    .close = webcam_close,
    .decode = webcam_decode,
};
