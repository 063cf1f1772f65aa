/* What each family of compressed formats provides to the decoder.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "codecs/bytes.h"
#include "codecs/decoder.h"

G_BEGIN_DECLS

typedef struct
{
  /* The name of the uncompressed format, or NULL if @format is not one of this
   * family. */
  const gchar *(*output_for) (const V4l2PixFormat *format);
  /* Bytes of zeroed state to allocate. */
  gsize state_size;
  /* Whether the codec draws on the decoder's canvas, not on the frame. */
  gboolean uses_canvas;
  /* Whether each packet is one picture that no later one builds on. */
  gboolean is_intra_only;

  /* All but decode may be NULL. Close follows open even if that fails. */
  gboolean (*open) (V4l2PixDecoder *decoder, GError **error);
  void (*close) (V4l2PixDecoder *decoder);
  /* A codec that has feed takes a byte stream, and decode is called until it
   * gives EMPTY. Otherwise it is called once for each packet. */
  void (*feed) (V4l2PixDecoder *decoder);
  V4l2PixDecoded (*decode) (
      V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error);
  gboolean (*interrupt) (V4l2PixDecoder *decoder, GError **error);
} V4l2PixCodec;

struct _V4l2PixDecoder
{
  const V4l2PixCodec *codec;
  V4l2PixLayout input, output;
  guint16 black_level;
  V4l2PixPacket packet;
  gboolean drained;
  /* A picture laid out as the output, which starts as zeros and lasts from
   * one packet to the next. */
  guint8 *canvas;
  gpointer state;
};

extern const V4l2PixCodec v4l2pix_hextile_codec;
extern const V4l2PixCodec v4l2pix_pisp_codec;
extern const V4l2PixCodec v4l2pix_s5c_codec;
extern const V4l2PixCodec v4l2pix_tm6000_codec;
extern const V4l2PixCodec v4l2pix_webcam_codec;

G_END_DECLS
