/* Decodes the vendor-compressed formats, from memory to memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/frame.h"

G_BEGIN_DECLS

/* The black level that the Raspberry Pi's camera software has the hardware
 * subtract. */
#define V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET 2048

/* One stream's decoder, for one thread at a time. */
typedef struct _V4l2PixDecoder V4l2PixDecoder;

/* The used bytes of one buffer from the driver. */
typedef struct
{
  const guint8 *data;
  gsize size;
  /* For formats with rows; 0 means the layout's. If it is negative, the data
   * starts with the bottom row. */
  gint stride;
  /* Where a second plane starts; 0 if that is not known. */
  gsize second_plane;
} V4l2PixPacket;

typedef enum
{
  /* The packet holds no further picture. */
  V4L2PIX_DECODED_EMPTY,
  V4L2PIX_DECODED_PICTURE,
  /* A picture is lost, as the error explains, but the stream can go on. */
  V4L2PIX_DECODED_DAMAGED,
  /* Nothing can be decoded, whatever the data. */
  V4L2PIX_DECODED_FAILED,
} V4l2PixDecoded;

/* The uncompressed format that @format decodes to, or NULL if this build has
 * no decoder for it. */
const V4l2PixFormat *v4l2pix_decoded_format (const V4l2PixFormat *format);

/* @input must have been through v4l2pix_layout_resolve(). */
V4l2PixDecoder *v4l2pix_decoder_new (
    const V4l2PixLayout *input, GError **error);
void v4l2pix_decoder_free (V4l2PixDecoder *decoder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (V4l2PixDecoder, v4l2pix_decoder_free)

/* The layout of the pictures, with unpadded rows. The frame that is passed to
 * v4l2pix_decoder_next() may have other strides. */
const V4l2PixLayout *v4l2pix_decoder_get_output (const V4l2PixDecoder *decoder);

/* What is added to each sample of the PiSP formats. */
void v4l2pix_decoder_set_black_level (V4l2PixDecoder *decoder, guint16 offset);

/* Whether a packet may be left out at no cost to the pictures after it. */
gboolean v4l2pix_decoder_can_skip (const V4l2PixDecoder *decoder);

/* The bytes must stay valid until the decoder is drained. */
void v4l2pix_decoder_feed (
    V4l2PixDecoder *decoder, const V4l2PixPacket *packet);
gboolean v4l2pix_decoder_is_drained (const V4l2PixDecoder *decoder);

/* Decodes the next picture of the packet, of which TM6000 can have any number.
 * A picture fills every byte of @out's planes: padding becomes zeros. */
V4l2PixDecoded v4l2pix_decoder_next (
    V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error);

/* For a gap in the stream, or its end: forgets the packet and any picture
 * that is still being put together. Fails if there was such a picture. */
gboolean v4l2pix_decoder_interrupt (V4l2PixDecoder *decoder, GError **error);

G_END_DECLS
