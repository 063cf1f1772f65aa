/* PiSP: the Raspberry Pi 5's compressed Bayer and mono, 8 bits a sample.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <string.h>

#include "kernels/kernels.h"

#define GROUP_PIXELS 8
#define SAMPLE_SIZE 2

typedef struct
{
  V4l2PixPispKernel kernel;
} Pisp;

static gboolean
pisp_open (V4l2PixDecoder *decoder, GError **error)
{
  const V4l2PixKernels *kernels = v4l2pix_kernels_choose (NULL);
  const gboolean mode2 =
      g_str_has_prefix (decoder->input.format->name, "PISP_COMP2");
  Pisp *self = decoder->state;

  if (!kernels) {
    g_autofree gchar *names = v4l2pix_kernels_list_names ();

    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "V4L2PIX_KERNELS must be %s, not '%s'", names,
        g_getenv ("V4L2PIX_KERNELS"));
  }
  self->kernel = V4L2PIX_SET_FOR (kernels, pisp[mode2])->pisp[mode2];
  return TRUE;
}

static void
decode_row (const V4l2PixDecoder *decoder, guint8 *out, const guint8 *in)
{
  const Pisp *self = decoder->state;
  gsize rest = decoder->input.width % V4L2PIX_PISP_BLOCK;
  gsize whole = decoder->input.width - rest;

  self->kernel (out, in, decoder->black_level, whole);
  if (rest > 0) {
    guint8 last_in[V4L2PIX_PISP_BLOCK] = {0};
    guint8 last_out[V4L2PIX_PISP_BLOCK * SAMPLE_SIZE];

    memcpy (last_in, in + whole, rest + -rest % GROUP_PIXELS);
    self->kernel (last_out, last_in, decoder->black_level, sizeof last_in);
    memcpy (out + whole * SAMPLE_SIZE, last_out, rest * SAMPLE_SIZE);
  }
}

static V4l2PixDecoded
pisp_decode (V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  const V4l2PixLayout *layout = &decoder->input;
  const V4l2PixPacket *packet = &decoder->packet;
  V4l2PixFrame in = {
      {(guint8 *) packet->data}, {packet->stride}, {packet->size}};

  if (packet->stride ? !v4l2pix_frame_check (&in, layout, error)
                     : !v4l2pix_frame_from_memory (
                           &in, layout, packet->data, packet->size, error))
    return V4L2PIX_DECODED_DAMAGED;
  if (in.stride[0] < 0)
    in.data[0] -= (gssize) in.stride[0] * (layout->height - 1);

  for (gint y = 0; y < layout->height; y++)
    decode_row (decoder, out->data[0] + (gssize) y * out->stride[0],
        in.data[0] + (gssize) y * in.stride[0]);
  return V4L2PIX_DECODED_PICTURE;
}

static const gchar *
pisp_output_for (const V4l2PixFormat *format)
{
  static const gchar *const mosaics[] = {
      "SBGGR16", "SGBRG16", "SGRBG16", "SRGGB16"};

  if (!g_str_has_prefix (format->name, "PISP_COMP"))
    return NULL;
  for (guint i = 0; format->mosaic && i < G_N_ELEMENTS (mosaics); i++) {
    if (strstr (mosaics[i], format->mosaic))
      return mosaics[i];
  }
  return "Y16";
}

const V4l2PixCodec v4l2pix_pisp_codec = {
    .output_for = pisp_output_for,
    .is_intra_only = TRUE,
    .state_size = sizeof (Pisp),
    .open = pisp_open,
    .decode = pisp_decode,
};
