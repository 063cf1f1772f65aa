/* v4l2pixconvert between two caps, and frames to feed it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#include <glib/gstdio.h>
#include <gst/allocators/allocators.h>
#include <unistd.h>

#include "caps/caps.h"
#include "caps/high-bits.h"

GstHarness *
rig_new (const gchar *properties, const gchar *in, const gchar *out)
{
  GstHarness *h = harness_new ("v4l2pixconvert name=convert %s", properties);

  if (out)
    gst_harness_set_sink_caps_str (h, out);
  rig_set_input (h, in);
  return h;
}

void
rig_set_input (GstHarness *h, const gchar *in)
{
  GstCaps *caps = gst_caps_from_string (in);
  GstStructure *structure = gst_caps_get_structure (caps, 0);

  if (!gst_structure_has_field (structure, "width"))
    gst_caps_set_simple (
        caps, "width", G_TYPE_INT, 16, "height", G_TYPE_INT, 8, NULL);
  if (!gst_structure_has_field (structure, "framerate"))
    gst_caps_set_simple (caps, "framerate", GST_TYPE_FRACTION, 25, 1, NULL);
  gst_harness_set_src_caps (h, caps);
}

GstElement *
rig_element (GstHarness *h)
{
  GstElement *element = gst_bin_get_by_name (GST_BIN (h->element), "convert");

  gst_object_unref (element);
  return element;
}

guint64
rig_dropped (GstHarness *h)
{
  guint64 dropped;

  g_object_get (rig_element (h), "dropped", &dropped, NULL);
  return dropped;
}

void
rig_take_video_meta (GstHarness *h)
{
  gst_harness_add_propose_allocation_meta (h, GST_VIDEO_META_API_TYPE, NULL);
}

GstBuffer *
rig_convert (GstHarness *h, GstBuffer *in)
{
  fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_OK);
  fail_unless_equals_int (gst_harness_buffers_in_queue (h), 1);
  return gst_harness_pull (h);
}

void
rig_expect (GstHarness *h, GstBuffer *in, const guint8 *data, gsize size)
{
  assert_bytes (rig_convert (h, in), data, size);
}

void
assert_bytes (GstBuffer *buffer, const guint8 *data, gsize size)
{
  fail_unless (buffer != NULL);
  gst_check_buffer_data (buffer, data, size);
  gst_buffer_unref (buffer);
}

GstBuffer *
rig_new_frame (GstHarness *h)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->srcpad);
  V4l2PixInfo info;

  fail_unless (v4l2pix_info_from_caps (&info, caps, NULL));
  return v4l2pix_layout_has_high_bits (&info.layout)
      ? new_counting_words (info.layout.size)
      : new_counting_buffer (info.layout.size);
}

GstBuffer *
new_buffer (const guint8 *data, gsize size)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, size, NULL);

  gst_buffer_fill (buffer, 0, data, size);
  return buffer;
}

GstMemory *
new_dmabuf (const guint8 *data, gsize size)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  g_autofree gchar *path = NULL;
  gint fd = g_file_open_tmp (NULL, &path, NULL);
  GstMemory *memory;

  fail_unless (fd >= 0 && write (fd, data, size) == (gssize) size);
  g_unlink (path);
  memory = gst_dmabuf_allocator_alloc (allocator, fd, size);
  GST_MINI_OBJECT_FLAG_SET (memory, GST_MEMORY_FLAG_READONLY);
  return memory;
}

gconstpointer
first_byte (GstBuffer *buffer)
{
  GstMapInfo map;

  fail_unless (gst_buffer_map_range (buffer, 0, 1, &map, GST_MAP_READ));
  gst_buffer_unmap (buffer, &map);
  return map.data;
}

guint8
byte_at (GstBuffer *buffer, gsize offset)
{
  guint8 byte = 0;

  fail_unless_equals_int (gst_buffer_extract (buffer, offset, &byte, 1), 1);
  return byte;
}
