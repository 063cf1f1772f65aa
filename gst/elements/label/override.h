/* Overrides upstream's caps and video metas with v4l2pixlabel's properties.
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
  /* What the frames really are, and what the source caps imply. They differ
   * when only a GstVideoMeta can state the layout. Both are zeroed if the
   * format is unknown. */
  V4l2PixInfo actual, out;
} GstV4l2PixOverride;

/* Applies @changes to @in_caps, and returns the candidates for the source caps,
 * best first. */
GstCaps *gst_v4l2pix_override_init (GstV4l2PixOverride *override,
    GstCaps *in_caps, const V4l2PixLabel *changes, GError **error);

/* Records which candidate downstream accepted. */
void gst_v4l2pix_override_set_output (
    GstV4l2PixOverride *override, const GstCaps *caps);

gboolean gst_v4l2pix_override_needs_meta (const GstV4l2PixOverride *override);

/* Whether a GstVideoMeta that describes the input also describes the output. */
gboolean gst_v4l2pix_override_keeps_metas (const GstV4l2PixOverride *override);

/* Returns @buffer itself if it needs no change, or else a new buffer that
 * shares its memory. The rows are copied only if the meta must change and has
 * negative strides or its own map function. @bottom says which alternate field
 * this is, if the buffer's flags do not. */
GstBuffer *gst_v4l2pix_override_apply (
    const GstV4l2PixOverride *override, GstBuffer *buffer, gboolean bottom);

/* Returns a stride other than the stated one that gives exactly the size of
 * @buffer, or 0 if there is none. */
gint gst_v4l2pix_override_guess_stride (
    const GstV4l2PixOverride *override, GstBuffer *buffer);

/* Removes from @caps the fields that @changes would overwrite. */
void gst_v4l2pix_override_remove_fields (
    GstCaps *caps, const V4l2PixLabel *changes);

G_END_DECLS
