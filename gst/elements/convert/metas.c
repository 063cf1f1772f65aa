/* Which metas still hold after a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/metas.h"

#include <gst/video/video.h>

static gboolean
tag_survives (const gchar *tag, V4l2PixChanges changes)
{
  if (g_str_equal (tag, GST_META_TAG_VIDEO_SIZE_STR))
    return !(changes & V4L2PIX_CHANGED_POSITION);
  if (g_str_equal (tag, GST_META_TAG_VIDEO_COLORSPACE_STR))
    return !(changes & V4L2PIX_CHANGED_COLOR);
  return g_str_equal (tag, GST_META_TAG_VIDEO_STR) ||
      g_str_equal (tag, GST_META_TAG_VIDEO_ORIENTATION_STR);
}

static gboolean
survives (GType api, V4l2PixChanges changes)
{
  const gchar *const *tags = gst_meta_api_type_get_tags (api);

  /* Older versions do not tag the parent as being about memory. */
  if (api == GST_PARENT_BUFFER_META_API_TYPE ||
      (api == GST_VIDEO_CROP_META_API_TYPE && changes & V4L2PIX_CHANGED_CROP))
    return FALSE;
  /* It is placed on the picture as shown, however that was stored. */
  if (api == GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE)
    return TRUE;
  for (; tags && *tags; tags++) {
    if (!tag_survives (*tags, changes))
      return FALSE;
  }
  return TRUE;
}

static void
copy_meta (GstBuffer *to, GstBuffer *from, GstMeta *meta)
{
  GstMetaTransformCopy whole = {FALSE, 0, (gsize) -1};

  if (meta->info->transform_func)
    meta->info->transform_func (
        to, meta, from, g_quark_from_static_string ("gst-copy"), &whole);
}

void
v4l2pix_metas_copy (GstBuffer *to, GstBuffer *from, V4l2PixChanges changes)
{
  gpointer state = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta (from, &state))) {
    if (survives (meta->info->api, changes))
      copy_meta (to, from, meta);
  }
}

void
v4l2pix_metas_copy_api (GstBuffer *to, GstBuffer *from, GType api)
{
  gpointer state = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta_filtered (from, &state, api)))
    copy_meta (to, from, meta);
}

void
v4l2pix_metas_move_overlays (GstBuffer *to, const V4l2PixWindow *window)
{
  GstVideoOverlayCompositionMeta *meta;
  gpointer state = NULL;

  while ((meta = (gpointer) gst_buffer_iterate_meta_filtered (
              to, &state, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE))) {
    GstVideoOverlayComposition *moved =
        gst_video_overlay_composition_copy (meta->overlay);

    for (guint i = 0; i < gst_video_overlay_composition_n_rectangles (moved);
         i++) {
      GstVideoOverlayRectangle *rectangle =
          gst_video_overlay_composition_get_rectangle (moved, i);
      guint width, height;
      gint x, y;

      gst_video_overlay_rectangle_get_render_rectangle (
          rectangle, &x, &y, &width, &height);
      gst_video_overlay_rectangle_set_render_rectangle (rectangle,
          (x - window->x) / window->scale, (y - window->y) / window->scale,
          MAX (width / window->scale, 1), MAX (height / window->scale, 1));
    }
    gst_video_overlay_composition_unref (meta->overlay);
    meta->overlay = moved;
  }
}

/* Moves one side of a rectangle, and says whether any of it is left. */
static gboolean
clip (guint *start, guint *length, gint origin, gint scale, gint size)
{
  gint64 first = MAX (((gint64) *start - origin) / scale, 0);
  gint64 end = MIN (((gint64) *start + *length - origin) / scale, size);

  *start = (guint) first;
  *length = (guint) (end - first);
  return end > first;
}

static gboolean
clip_region (const V4l2PixWindow *window, guint *x, guint *y, guint *width,
    guint *height)
{
  return clip (x, width, window->x, window->scale, window->width) &&
      clip (y, height, window->y, window->scale, window->height);
}

static gboolean
clip_or_remove (GstBuffer *buffer, GstMeta **meta, gpointer window)
{
  GstVideoRegionOfInterestMeta *region = (gpointer) *meta;
  GstVideoCropMeta *crop = (gpointer) *meta;
  GType api = (*meta)->info->api;

  if ((api == GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE &&
          !clip_region (
              window, &region->x, &region->y, &region->w, &region->h)) ||
      (api == GST_VIDEO_CROP_META_API_TYPE &&
          !clip_region (
              window, &crop->x, &crop->y, &crop->width, &crop->height)))
    *meta = NULL;
  return TRUE;
}

void
v4l2pix_metas_copy_regions (
    GstBuffer *to, GstBuffer *from, const V4l2PixWindow *window)
{
  v4l2pix_metas_copy_api (to, from, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE);
  v4l2pix_metas_copy_api (to, from, GST_VIDEO_CROP_META_API_TYPE);
  gst_buffer_foreach_meta (to, clip_or_remove, (gpointer) window);
}

void
v4l2pix_metas_propose (GstQuery *query, GstQuery *answered)
{
  for (guint i = 0; i < gst_query_get_n_allocation_metas (answered); i++) {
    const GstStructure *params;
    GType api = gst_query_parse_nth_allocation_meta (answered, i, &params);

    if (survives (api, V4L2PIX_CHANGED_COLOR | V4L2PIX_CHANGED_CROP))
      gst_query_add_allocation_meta (query, api, params);
  }
}
