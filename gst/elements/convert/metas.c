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
v4l2pix_metas_propose (GstQuery *query, GstQuery *answered)
{
  for (guint i = 0; i < gst_query_get_n_allocation_metas (answered); i++) {
    const GstStructure *params;
    GType api = gst_query_parse_nth_allocation_meta (answered, i, &params);

    if (survives (api, V4L2PIX_CHANGED_COLOR | V4L2PIX_CHANGED_CROP))
      gst_query_add_allocation_meta (query, api, params);
  }
}
