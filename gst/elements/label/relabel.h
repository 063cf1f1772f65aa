/* What new properties make of a stream's caps and buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

typedef struct
{
  /* What upstream says, and what the properties say. */
  V4l2PixLabel in, changes;
  /* What the frames are, and what the source caps say. These differ where it
   * takes a meta to tell the layout. Zeroed if the format is unknown. */
  V4l2PixInfo truth, out;
} GstV4l2PixRelabel;

/* Starts afresh, and returns what may be offered downstream. */
GstCaps *gst_v4l2pix_relabel_start (GstV4l2PixRelabel *relabel,
    GstCaps *in_caps, const V4l2PixLabel *changes, GError **error);

/* Notes which offer was taken. */
void gst_v4l2pix_relabel_set_output (
    GstV4l2PixRelabel *relabel, const GstCaps *caps);

gboolean gst_v4l2pix_relabel_needs_meta (const GstV4l2PixRelabel *relabel);

/* Whether any meta that was true of the input is true of the output. */
gboolean gst_v4l2pix_relabel_keeps_metas (const GstV4l2PixRelabel *relabel);

/* Returns @buffer itself if it needs no change, or else a new one with the
 * same memory. Only a buffer that depends on a meta that has to go is copied.
 * @bottom is for an alternate field that has no flags yet. */
GstBuffer *gst_v4l2pix_relabel_buffer (
    const GstV4l2PixRelabel *relabel, GstBuffer *buffer, gboolean bottom);

/* Another stride that explains the size of @buffer exactly, or 0. */
gint gst_v4l2pix_relabel_likelier_stride (
    const GstV4l2PixRelabel *relabel, GstBuffer *buffer);

/* Takes from @caps the fields that @changes would overwrite. */
void gst_v4l2pix_relabel_loosen (GstCaps *caps, const V4l2PixLabel *changes);

G_END_DECLS
