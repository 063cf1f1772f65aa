/* PiSP: the Raspberry Pi 5's compressed Bayer and mono, 8 bits a sample.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <gst/gst.h>
#include <string.h>

#define GROUP_PIXELS 8
#define SAMPLE_SIZE 2

typedef void (*V4l2PixPispRow) (
    guint8 *out, const guint8 *in, gsize n_groups, guint16 offset);

static void
expand_word (guint8 *out, guint32 word, guint offset)
{
  static const guint step[] = {16, 64, 128, 256}, knee[] = {320, 999, 999, 94};
  gint mode = word & 3, q[4];

  if (mode == 3) {
    for (gint i = 0; i < 2; i++) {
      gint g = word >> (2 + 15 * i) & 0x7fff;

      q[2 * i] = g / 2816 * 16 + g % 16;
      q[2 * i + 1] = g % 2816 / 16;
    }
  } else {
    gint f0 = word >> 2 & 511, f1 = word >> 11 & 127;
    gboolean bright = mode == 2 && f0 >= 384;
    gint limit = mode == 2 ? 384 : 999;

    q[1] = bright ? f0 : f0 + MAX (0, 64 - f1);
    q[2] = bright ? 384 + f1 : f0 + MAX (0, f1 - 64);
    q[0] = (word >> 18 & 127) + CLAMP (q[1] - 64, 0, limit);
    q[3] = (word >> 25) + CLAMP (q[2] - 64, 0, limit);
  }
  for (gint i = 0; i < 4; i++) {
    guint v = (q[i] + MAX (0, q[i] - (gint) knee[mode])) * step[mode] + offset;

    GST_WRITE_UINT16_LE (out + 4 * i, MIN (v, 65535));
  }
}

static void
mode1_row (guint8 *out, const guint8 *in, gsize n_groups, guint16 offset)
{
  for (; n_groups > 0; n_groups--, in += 8, out += 16) {
    expand_word (out, v4l2pix_read_le32 (in), offset);
    expand_word (out + 2, v4l2pix_read_le32 (in + 4), offset);
  }
}

static void
mode2_row (guint8 *out, const guint8 *in, gsize n_groups, guint16 offset)
{
  for (gsize i = 0; i < n_groups * 8; i++) {
    gint c = in[i];
    gint v = MAX (
        MAX (MAX (16 * c, 32 * (c - 8)), MAX (64 * (c - 16), 128 * (c - 32))),
        MAX (256 * (c - 64), 512 * (c - 128)));

    GST_WRITE_UINT16_LE (out + 2 * i, MIN (v + offset, 65535));
  }
}

static void
decode_row (V4l2PixPispRow kernel, guint8 *out, const guint8 *in, gsize width,
    guint16 offset)
{
  gsize whole = width - width % GROUP_PIXELS;
  guint8 last[GROUP_PIXELS * SAMPLE_SIZE];

  kernel (out, in, whole / GROUP_PIXELS, offset);
  if (whole < width) {
    kernel (last, in + whole, 1, offset);
    memcpy (out + whole * SAMPLE_SIZE, last, (width - whole) * SAMPLE_SIZE);
  }
}

static V4l2PixDecoded
pisp_decode (V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  const V4l2PixLayout *layout = &decoder->input;
  const V4l2PixPacket *packet = &decoder->packet;
  V4l2PixPispRow kernel =
      strstr (layout->format->name, "COMP1") ? mode1_row : mode2_row;
  V4l2PixFrame in = {
      {(guint8 *) packet->data}, {packet->stride}, {packet->size}};

  if (packet->stride ? !v4l2pix_frame_check (&in, layout, error)
                     : !v4l2pix_frame_from_memory (
                           &in, layout, packet->data, packet->size, error))
    return V4L2PIX_DECODED_DAMAGED;

  for (gint y = 0; y < layout->height; y++)
    decode_row (kernel, out->data[0] + (gsize) y * out->stride[0],
        in.data[0] + (gsize) y * in.stride[0], layout->width,
        decoder->black_level);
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
    .decode = pisp_decode,
};
