/* The path through a media device from a sensor to a capture node.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <linux/v4l2-subdev.h>

#include "device/node.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_ENTITIES 16
#define V4L2PIX_NO_PAD G_MAXUINT

typedef struct
{
  /* A sub-device, or at the end of a branch another capture node. */
  V4l2PixNode *device;
  /* The sensor has no sink pad, and a capture node has neither. */
  guint sink_pad, source_pad;
  /* The index of the entity that feeds it, which is lower than its own. */
  guint feeder;
  /* On a branch, the media-ctl command that cuts it off. NULL if no link that
   * leads there can be disabled. */
  gchar *cut_command;
} V4l2PixEntity;

struct _V4l2PixMedia
{
  /* The first n_stages lead from the sensor to the node; "sensor" stands for an
   * HDMI or TV receiver too. The rest are on enabled links that branch off that
   * path, which the kernel validates along with it. */
  V4l2PixEntity entities[V4L2PIX_MAX_ENTITIES];
  guint n_stages, n_entities;
  /* The media-ctl command that enables the path's disabled links, or NULL. */
  gchar *link_command;
  /* The command that unlinks the other nodes, if the driver would wait for them
   * to stream too, or NULL. */
  gchar *unlink_command;
  gboolean is_pisp_front_end;
  /* Guards the sub-devices' V4L2_SUBDEV_FORMAT_TRY state. */
  GMutex lock;
};

/* Sets or renews node->media. From then on the functions of this folder treat
 * the node and its path as one device. It stays NULL if the node lacks
 * V4L2_CAP_IO_MC, scales by itself, or has a sub-device that cannot be
 * opened. */
void v4l2pix_node_find_media (V4l2PixNode *node);
void v4l2pix_media_free (V4l2PixMedia *media);

/* Fails, and says what would help, if the path cannot carry frames. */
gboolean v4l2pix_node_check_links (const V4l2PixNode *node, GError **error);

/* The device that knows the signal: the sensor, or else the node itself. */
static inline const V4l2PixNode *
v4l2pix_node_get_source (const V4l2PixNode *node)
{
  return node->media ? node->media->entities[0].device : node;
}

G_END_DECLS
