/* What v4l2pixdec offers downstream, and how it fills those buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "codecs/decoder.h"

G_BEGIN_DECLS

typedef struct _GstV4l2PixDecOutput GstV4l2PixDecOutput;

/* Template caps for the formats that this build decodes. */
GstCaps *gst_v4l2pix_dec_new_sink_template (void);
GstCaps *gst_v4l2pix_dec_new_src_template (void);

/* Restricts @sink_template to the sizes and rates that @wanted allows. */
GstCaps *gst_v4l2pix_dec_restrict_input (
    GstCaps *sink_template, const GstCaps *wanted);

/* The pictures that @input, of a format that this build decodes, stands for. */
V4l2PixLabel gst_v4l2pix_dec_decoded_label (const V4l2PixLabel *input);

/* The source caps that @input can be decoded to, best first. Each structure is
 * fixed. */
GstCaps *gst_v4l2pix_dec_make_candidates (
    const V4l2PixLabel *input, GError **error);

/* @caps is one of the candidates. */
GstV4l2PixDecOutput *gst_v4l2pix_dec_output_new (
    const V4l2PixLabel *input, GstCaps *caps, GError **error);
void gst_v4l2pix_dec_output_free (GstV4l2PixDecOutput *output);

/* Gets a buffer for the next picture, from the peer of @pad if that has a pool.
 * JPEG needs none, and gets NULL. */
GstFlowReturn gst_v4l2pix_dec_output_acquire (
    GstV4l2PixDecOutput *output, GstPad *pad, GstBuffer **buffer);

/* Decodes the next picture of @packet, which @decoder has been fed, into the
 * acquired @buffer. For JPEG output it sets @buffer instead. */
V4l2PixDecoded gst_v4l2pix_dec_output_next (GstV4l2PixDecOutput *output,
    V4l2PixDecoder *decoder, const V4l2PixPacket *packet, GstBuffer **buffer,
    GError **error);

G_END_DECLS
