/* The entities, pads and links of a media device.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <linux/media.h>
#include <sys/types.h>

#include "device/node.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *path;
  struct media_v2_topology counts;
  struct media_v2_entity *entities;
  struct media_v2_interface *interfaces;
  struct media_v2_pad *pads;
  struct media_v2_link *links;
} V4l2PixMediaGraph;

/* A link between two pads. */
typedef struct
{
  const struct media_v2_pad *source, *sink;
  gboolean is_enabled, is_immutable;
} V4l2PixMediaLink;

/* Fills in a graph that is all zeros but for its path. */
gboolean v4l2pix_media_graph_read (V4l2PixMediaGraph *graph);
void v4l2pix_media_graph_clear (V4l2PixMediaGraph *graph);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixMediaGraph, v4l2pix_media_graph_clear)

/* FALSE if that link is not one between two pads. */
gboolean v4l2pix_media_graph_get_link (
    const V4l2PixMediaGraph *graph, guint index, V4l2PixMediaLink *link);

/* The device number of an entity's node of this MEDIA_INTF_T_* @type, or 0. */
dev_t v4l2pix_media_graph_find_device (
    const V4l2PixMediaGraph *graph, guint32 entity, guint32 type);

/* Opens an entity's sub-device or capture node. NULL if that fails. */
V4l2PixNode *v4l2pix_media_graph_open_entity (
    const V4l2PixMediaGraph *graph, guint32 entity);

gchar *v4l2pix_media_graph_get_name (
    const V4l2PixMediaGraph *graph, guint32 entity);

typedef enum
{
  V4L2PIX_LINKS_ENABLE,
  /* Disables all of the graph's other links too. */
  V4L2PIX_LINKS_ENABLE_ONLY,
  V4L2PIX_LINKS_DISABLE,
} V4l2PixMediaLinkChange;

/* The media-ctl command that makes @change, or NULL if there is nothing to do. */
gchar *v4l2pix_media_graph_write_command (const V4l2PixMediaGraph *graph,
    V4l2PixMediaLinkChange change, const V4l2PixMediaLink *links,
    guint n_links);

G_END_DECLS
