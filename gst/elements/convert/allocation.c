/* Buffer pools, for the output and for upstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/allocation.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "caps/drm.h"

/* A cache line, and the widest vector. */
#define ALIGN_MASK 63

typedef struct
{
  GstCaps *caps;
  guint size, min, max;
  GstAllocator *allocator;
  GstAllocationParams params;
  gboolean video_meta;
} Request;

static gboolean
configure (GstBufferPool *pool, const Request *request)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (
      config, request->caps, request->size, request->min, request->max);
  gst_buffer_pool_config_set_allocator (
      config, request->allocator, &request->params);
  if (request->video_meta)
    gst_buffer_pool_config_add_option (
        config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  if (gst_buffer_pool_set_config (pool, config))
    return TRUE;

  /* A pool that refuses has put what it can do in its place. */
  config = gst_buffer_pool_get_config (pool);
  if (gst_buffer_pool_config_validate_params (
          config, request->caps, request->size, request->min, request->max))
    return gst_buffer_pool_set_config (pool, config);
  gst_structure_free (config);
  return FALSE;
}

/* Leaves a reference in the request's allocator. */
static void
read_allocator (GstQuery *query, Request *request)
{
  gst_allocation_params_init (&request->params);
  if (gst_query_get_n_allocation_params (query) > 0)
    gst_query_parse_nth_allocation_param (
        query, 0, &request->allocator, &request->params);
  request->params.align |= ALIGN_MASK;
}

static GstBufferPool *
new_own_pool (Request request)
{
  GstBufferPool *pool = gst_buffer_pool_new ();

  /* Such allocators only wrap memory that comes from elsewhere. */
  if (request.allocator &&
      GST_OBJECT_FLAG_IS_SET (
          request.allocator, GST_ALLOCATOR_FLAG_CUSTOM_ALLOC))
    request.allocator = NULL;
  request.max = 0;
  if (!configure (pool, &request))
    gst_clear_object (&pool);
  return pool;
}

static void
choose_pool (V4l2PixAllocation *allocation, const V4l2PixInfo *info,
    gboolean passthrough)
{
  GstQuery *query = allocation->answer;
  Request request = {.video_meta = allocation->takes_video_meta};
  V4l2PixInfo unpadded = *info;

  gst_query_parse_allocation (query, &request.caps, NULL);
  read_allocator (query, &request);
  if (!passthrough && gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (
        query, 0, &allocation->pool, &request.size, &request.min, &request.max);
  /* The size is all that v4l2sink tells of its driver's Bayer rows. */
  allocation->has_driver_rows = allocation->pool &&
      gst_structure_has_name (
          gst_caps_get_structure (request.caps, 0), "video/x-bayer") &&
      (request.size > info->layout.size ||
          v4l2pix_info_infer_unpadded (&unpadded, request.size));
  if (!allocation->has_driver_rows)
    request.size = MAX (request.size, info->layout.size);
  if (allocation->pool && !configure (allocation->pool, &request))
    gst_clear_object (&allocation->pool);

  allocation->is_own_pool = !allocation->pool;
  if (allocation->is_own_pool) {
    allocation->has_driver_rows = FALSE;
    request.size = info->layout.size;
    allocation->pool = new_own_pool (request);
  }
  gst_clear_object (&request.allocator);
}

gboolean
v4l2pix_allocation_ask (V4l2PixAllocation *allocation, GstPad *srcpad,
    const V4l2PixInfo *info, gboolean passthrough)
{
  g_autoptr (GstCaps) caps = NULL;
  GstQuery *query;

  if (allocation->answer)
    return allocation->pool != NULL;
  caps = gst_pad_get_current_caps (srcpad);
  if (!caps)
    return FALSE;

  query = allocation->answer = gst_query_new_allocation (caps, !passthrough);
  /* A flush is no answer, so the question is put again after it. */
  if (!gst_pad_peer_query (srcpad, query) && GST_PAD_IS_FLUSHING (srcpad))
    gst_pad_mark_reconfigure (srcpad);
  allocation->takes_video_meta =
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  allocation->takes_crop_meta = gst_query_find_allocation_meta (
      query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  choose_pool (allocation, info, passthrough);
  return allocation->pool != NULL;
}

/* The engine fills each plane up to the next, but not what precedes them. */
static void
clear_leading_bytes (GstBuffer *buffer, const V4l2PixLayout *layout)
{
  gsize first = layout->offset[0];

  for (guint p = 1; p < layout->n_planes; p++)
    first = MIN (first, layout->offset[p]);
  if (first > 0)
    gst_buffer_memset (buffer, 0, 0, first);
}

GstFlowReturn
v4l2pix_allocation_acquire (
    V4l2PixAllocation *allocation, const V4l2PixInfo *info, GstBuffer **buffer)
{
  GstFlowReturn flow;

  if (!gst_buffer_pool_is_active (allocation->pool) &&
      !gst_buffer_pool_set_active (allocation->pool, TRUE))
    return GST_FLOW_ERROR;
  flow = gst_buffer_pool_acquire_buffer (allocation->pool, buffer, NULL);
  if (flow != GST_FLOW_OK || gst_buffer_get_video_meta (*buffer))
    return flow;

  clear_leading_bytes (*buffer, &info->layout);
  if (gst_buffer_get_size (*buffer) > info->layout.size)
    gst_buffer_set_size (*buffer, (gssize) info->layout.size);
  if (allocation->takes_video_meta &&
      info->video_format != GST_VIDEO_FORMAT_UNKNOWN) {
    GstVideoMeta *meta = v4l2pix_buffer_add_meta (*buffer, info);

    /* It stays on the buffer, so that it is made only once. */
    if (meta && allocation->is_own_pool)
      GST_META_FLAG_SET (meta, GST_META_FLAG_POOLED);
  }
  return GST_FLOW_OK;
}

void
v4l2pix_allocation_clear (V4l2PixAllocation *allocation)
{
  if (allocation->pool) {
    gst_buffer_pool_set_active (allocation->pool, FALSE);
    gst_object_unref (allocation->pool);
  }
  g_clear_pointer (&allocation->answer, gst_query_unref);
  *allocation = (V4l2PixAllocation){0};
}

gboolean
v4l2pix_allocation_propose (GstQuery *query, guint held)
{
  g_autoptr (GstBufferPool) pool = NULL;
  Request request = {
      .min = held > 0 ? held + 1 : 0, .params.align = ALIGN_MASK};
  gboolean need_pool;
  V4l2PixInfo info;

  gst_query_parse_allocation (query, &request.caps, &need_pool);
  if (!request.caps || !v4l2pix_info_from_caps (&info, request.caps, NULL))
    return FALSE;
  request.size = info.layout.size;
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  /* Only upstream can allocate such memory. */
  if (v4l2pix_features_have_dmabuf (gst_caps_get_features (request.caps, 0))) {
    gst_query_add_allocation_pool (query, NULL, request.size, request.min, 0);
    return TRUE;
  }
  if (need_pool) {
    pool = info.video_format != GST_VIDEO_FORMAT_UNKNOWN
        ? gst_video_buffer_pool_new ()
        : gst_buffer_pool_new ();
    if (!configure (pool, &request))
      return FALSE;
  }
  gst_query_add_allocation_pool (query, pool, request.size, request.min, 0);
  gst_query_add_allocation_param (query, NULL, &request.params);
  return TRUE;
}
