/* The pool that v4l2pixdec decodes into.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/dec/pool.h"

#include <gst/video/video.h>

/* As a mask: a cache line, which suits every vector size. */
#define ALIGNMENT 63

/* Sets @pool up as downstream has asked in its answer to @query. */
static gboolean
activate (GstBufferPool *pool, GstQuery *query, guint size, guint min_buffers,
    guint max_buffers)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);
  g_autoptr (GstAllocator) allocator = NULL;
  GstAllocationParams params = {0};
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (gst_query_get_n_allocation_params (query) > 0)
    gst_query_parse_nth_allocation_param (query, 0, &allocator, &params);
  if (allocator &&
      GST_OBJECT_FLAG_IS_SET (allocator, GST_ALLOCATOR_FLAG_CUSTOM_ALLOC))
    gst_clear_object (&allocator);
  params.align |= ALIGNMENT;
  gst_buffer_pool_config_set_params (
      config, caps, size, min_buffers, max_buffers);
  gst_buffer_pool_config_set_allocator (config, allocator, &params);
  if (gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL) &&
      gst_buffer_pool_has_option (pool, GST_BUFFER_POOL_OPTION_VIDEO_META))
    gst_buffer_pool_config_add_option (
        config, GST_BUFFER_POOL_OPTION_VIDEO_META);

  /* A pool that refuses leaves what it would take instead in its config. */
  if (!gst_buffer_pool_set_config (pool, config)) {
    config = gst_buffer_pool_get_config (pool);
    if (!gst_buffer_pool_config_validate_params (
            config, caps, size, min_buffers, max_buffers)) {
      gst_structure_free (config);
      return FALSE;
    }
    if (!gst_buffer_pool_set_config (pool, config))
      return FALSE;
  }
  return gst_buffer_pool_set_active (pool, TRUE);
}

GstBufferPool *
gst_v4l2pix_dec_decide_pool (GstPad *pad, GstCaps *caps, guint size)
{
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  g_autoptr (GstBufferPool) theirs = NULL;
  g_autoptr (GstBufferPool) ours = NULL;
  guint their_size = 0, min_buffers = 0, max_buffers = 0;

  /* A flush keeps downstream from answering, so ask again after it. */
  if (!gst_pad_peer_query (pad, query) && GST_PAD_IS_FLUSHING (pad))
    gst_pad_mark_reconfigure (pad);
  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (
        query, 0, &theirs, &their_size, &min_buffers, &max_buffers);
  if (theirs &&
      activate (
          theirs, query, MAX (size, their_size), min_buffers, max_buffers))
    return g_steal_pointer (&theirs);

  ours = gst_buffer_pool_new ();
  return activate (ours, query, size, min_buffers, 0) ? g_steal_pointer (&ours)
                                                      : NULL;
}
