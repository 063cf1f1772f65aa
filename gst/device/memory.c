/* A driver's buffers as GstMemory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/memory.h"

#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <sys/mman.h>

#include "device/syscalls.h"

typedef struct
{
  gpointer data;
  gsize length;
} Mapping;

gint
v4l2pix_node_buffer_ioctl (const V4l2PixNode *node, gulong request, guint index,
    V4l2PixBufferState *state)
{
  struct v4l2_buffer *buffer = &state->buffer;
  gint code;

  memset (state, 0, sizeof *state);
  buffer->index = index;
  buffer->type = node->type;
  buffer->memory = V4L2_MEMORY_MMAP;
  if (v4l2pix_node_is_multiplanar (node)) {
    buffer->m.planes = state->planes;
    buffer->length = VIDEO_MAX_PLANES;
  }

  code = v4l2pix_node_ioctl (node, request, buffer);

  if (v4l2pix_node_is_multiplanar (node)) {
    state->n_planes = MIN (buffer->length, VIDEO_MAX_PLANES);
  } else {
    state->n_planes = 1;
    state->planes[0].bytesused = buffer->bytesused;
    state->planes[0].length = buffer->length;
    state->planes[0].m.mem_offset = buffer->m.offset;
  }
  return code;
}

static GstMemory *
export_plane (
    const V4l2PixNode *node, const V4l2PixBufferState *state, guint plane)
{
  struct v4l2_exportbuffer request = {.type = node->type,
      .index = state->buffer.index,
      .plane = plane,
      .flags = O_RDWR | O_CLOEXEC};
  g_autoptr (GstAllocator) allocator = NULL;
  GstMemory *memory;
  GstMapInfo map;

  if (v4l2pix_node_ioctl (node, VIDIOC_EXPBUF, &request) != 0)
    return NULL;
  allocator = gst_dmabuf_allocator_new ();
  memory = gst_dmabuf_allocator_alloc_with_flags (allocator, request.fd,
      state->planes[plane].length, GST_FD_MEMORY_FLAG_KEEP_MAPPED);

  /* The first mapping is kept, and sets what later ones may do. */
  if (memory && gst_memory_map (memory, &map, GST_MAP_READWRITE))
    gst_memory_unmap (memory, &map);
  else
    g_clear_pointer (&memory, gst_memory_unref);
  return memory;
}

static void
unmap (gpointer data)
{
  Mapping *mapping = data;

  munmap (mapping->data, mapping->length);
  g_free (mapping);
}

GstMemory *
v4l2pix_node_map_plane (const V4l2PixNode *node,
    const V4l2PixBufferState *state, guint plane, GError **error)
{
  gsize length = state->planes[plane].length;
  GstMemory *memory = export_plane (node, state, plane);
  Mapping *mapping;
  gpointer data;

  if (memory)
    return memory;

  data = v4l2pix_sys_mmap (node->fd, length, state->planes[plane].m.mem_offset);
  if (data == MAP_FAILED) {
    v4l2pix_node_fail (node, errno, "map a buffer (mmap)", error);
    return NULL;
  }
  mapping = g_new (Mapping, 1);
  *mapping = (Mapping){data, length};
  return gst_memory_new_wrapped (0, data, length, 0, length, mapping, unmap);
}
