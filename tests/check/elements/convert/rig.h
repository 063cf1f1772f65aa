/* v4l2pixconvert between two caps, and frames to feed it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "common/harness.h"

G_BEGIN_DECLS

#define RAW "video/x-raw, format="
#define BAYER "video/x-bayer, format="
#define V4L2 "video/x-v4l2, format="
#define ALTERNATE "video/x-raw(format:Interlaced), format="

#define BYTES(...)                                                             \
  (const guint8[]){__VA_ARGS__}, sizeof ((guint8[]){__VA_ARGS__})

/* Input caps get 16x8 at 25/1 unless they say otherwise. @out may be NULL. Tear
 * it down with harness_free(). */
GstHarness *rig_new (
    const gchar *properties, const gchar *in, const gchar *out);
void rig_set_input (GstHarness *h, const gchar *in);

/* The element itself, without a reference. */
GstElement *rig_element (GstHarness *h);
guint64 rig_dropped (GstHarness *h);

/* Downstream then takes GstVideoMeta. */
void rig_take_video_meta (GstHarness *h);

/* Takes @in, and gives the one buffer that must come out. */
GstBuffer *rig_convert (GstHarness *h, GstBuffer *in);

/* These two take the buffers that they check. */
void rig_expect (GstHarness *h, GstBuffer *in, const guint8 *data, gsize size);
void assert_bytes (GstBuffer *buffer, const guint8 *data, gsize size);

/* A frame of the size that the current input caps give. */
GstBuffer *rig_new_frame (GstHarness *h);

GstBuffer *new_buffer (const guint8 *data, gsize size);
/* A read-only dmabuf, backed by a file. */
GstMemory *new_dmabuf (const guint8 *data, gsize size);
gconstpointer first_byte (GstBuffer *buffer);
guint8 byte_at (GstBuffer *buffer, gsize offset);

G_END_DECLS
