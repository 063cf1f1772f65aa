/* The path through a media device from a sensor to a capture node.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/media.h"

#include "device/directory.h"
#include "device/media-graph.h"
#include "device/pads.h"
#include "device/syscalls.h"

/* V4L2_CAP_IO_MC, which headers before Linux 5.8 lack. */
#define CAP_IO_MC 0x20000000

/* VIDIOC_SUBDEV_G_ROUTING and its structures, as they are since Linux 6.10. */
typedef struct
{
  guint32 sink_pad, sink_stream, source_pad, source_stream, flags, reserved[5];
} Route;

typedef struct
{
  guint32 which, len_routes;
  guint64 routes;
  guint32 num_routes, reserved[11];
} Routing;

#define GET_ROUTING _IOWR ('V', 38, Routing)
#define ROUTE_IS_ACTIVE 0x1
#define MAX_ROUTES 64

/* Which sink pad of a crossbar or a receiver of several channels feeds @source.
 * Those that do not tell route their nth sink to their nth source. */
static guint
find_routed_pad (const V4l2PixMediaGraph *graph, const V4l2PixNode *device,
    const struct media_v2_pad *source)
{
  Route routes[MAX_ROUTES] = {{0}};
  Routing routing = {V4L2_SUBDEV_FORMAT_ACTIVE, MAX_ROUTES, (guintptr) routes};
  guint rank = 0;

  if (v4l2pix_node_ioctl (device, GET_ROUTING, &routing) == 0) {
    for (guint i = 0; i < MIN (routing.num_routes, MAX_ROUTES); i++) {
      if (routes[i].source_pad == source->index &&
          (routes[i].flags & ROUTE_IS_ACTIVE))
        return routes[i].sink_pad;
    }
  }
  for (guint i = 0; i < graph->counts.num_pads; i++) {
    const struct media_v2_pad *pad = &graph->pads[i];

    rank += pad->entity_id == source->entity_id &&
        (pad->flags & MEDIA_PAD_FL_SOURCE) && pad->index < source->index;
  }
  return rank;
}

/* Finds the link that brings pictures to @entity: an enabled one if there is
 * any, and preferably to @routed_pad. Video nodes that feed an ISP its
 * parameters do not count. */
static gboolean
find_incoming_link (const V4l2PixMediaGraph *graph, guint32 entity,
    guint routed_pad, V4l2PixMediaLink *best)
{
  gint best_score = -1;

  for (guint i = 0; i < graph->counts.num_links; i++) {
    V4l2PixMediaLink link;
    gint score;

    if (!v4l2pix_media_graph_get_link (graph, i, &link) ||
        link.sink->entity_id != entity ||
        v4l2pix_media_graph_find_device (
            graph, link.source->entity_id, MEDIA_INTF_T_V4L_VIDEO))
      continue;
    score = 2 * link.is_enabled + (link.sink->index == routed_pad);
    if (score > best_score) {
      best_score = score;
      *best = link;
    }
  }
  return best_score >= 0;
}

static gboolean
is_another_node_linked (const V4l2PixMediaGraph *graph, guint32 entity)
{
  for (guint i = 0; i < graph->counts.num_links; i++) {
    V4l2PixMediaLink link;

    if (v4l2pix_media_graph_get_link (graph, i, &link) && link.is_enabled &&
        link.sink->entity_id != entity &&
        v4l2pix_media_graph_find_device (
            graph, link.sink->entity_id, MEDIA_INTF_T_V4L_VIDEO))
      return TRUE;
  }
  return FALSE;
}

/* Walks upstream from the node's @entity. Each of @links is the one that leaves
 * the stage of the same index. */
static gboolean
add_stages (V4l2PixMedia *media, const V4l2PixMediaGraph *graph, guint32 entity,
    V4l2PixMediaLink *links)
{
  V4l2PixEntity *stages = media->entities;
  guint routed_pad = 0;
  V4l2PixMediaLink link;

  while (find_incoming_link (graph, entity, routed_pad, &link)) {
    guint count = media->n_stages;
    V4l2PixNode *device;

    entity = link.source->entity_id;
    device = count < V4L2PIX_MAX_ENTITIES
        ? v4l2pix_media_graph_open_entity (graph, entity)
        : NULL;
    if (!device)
      return FALSE;
    stages[0].sink_pad = link.sink->index;
    memmove (stages + 1, stages, count * sizeof *stages);
    memmove (links + 1, links, count * sizeof *links);
    stages[0] = (V4l2PixEntity){device, V4L2PIX_NO_PAD, link.source->index};
    links[0] = link;
    media->n_entities = media->n_stages = count + 1;
    routed_pad = find_routed_pad (graph, device, link.source);
  }
  for (guint i = 1; i < media->n_stages; i++)
    stages[i].feeder = i - 1;
  return media->n_stages > 0;
}

static const struct media_v2_pad *
find_linked_source_pad (const V4l2PixMediaGraph *graph, guint32 entity)
{
  for (guint i = 0; i < graph->counts.num_links; i++) {
    V4l2PixMediaLink link;

    if (v4l2pix_media_graph_get_link (graph, i, &link) && link.is_enabled &&
        link.source->entity_id == entity)
      return link.source;
  }
  return NULL;
}

/* Adds what else is linked to each entity's source pad, and so on from there. */
static void
add_branches (V4l2PixMedia *media, const V4l2PixMediaGraph *graph,
    V4l2PixMediaLink *links)
{
  for (guint feeder = 0; feeder < media->n_entities; feeder++) {
    for (guint i = 0; i < graph->counts.num_links &&
         media->n_entities < V4L2PIX_MAX_ENTITIES;
         i++) {
      const struct media_v2_pad *source;
      V4l2PixNode *device;
      V4l2PixMediaLink link;

      if (!v4l2pix_media_graph_get_link (graph, i, &link) || !link.is_enabled ||
          link.source != links[feeder].source ||
          link.sink == links[feeder].sink)
        continue;
      device = v4l2pix_media_graph_open_entity (graph, link.sink->entity_id);
      if (!device)
        continue;
      source = find_linked_source_pad (graph, link.sink->entity_id);
      links[media->n_entities] = (V4l2PixMediaLink){source};
      media->entities[media->n_entities++] = (V4l2PixEntity){device,
          device->type ? V4L2PIX_NO_PAD : link.sink->index,
          source ? source->index : V4L2PIX_NO_PAD, feeder,
          link.is_immutable ? g_strdup (media->entities[feeder].cut_command)
                            : v4l2pix_media_graph_write_command (
                                  graph, V4L2PIX_LINKS_DISABLE, &link, 1)};
    }
  }
}

/* The Raspberry Pi 5's driver starts the sensor only once every linked node
 * streams, and its front end runs only while it is sent a configuration. */
static void
inspect_rp1_cfe (V4l2PixMedia *media, const V4l2PixMediaGraph *graph,
    guint32 entity, const V4l2PixMediaLink *links)
{
  g_autofree gchar *feeder = NULL;
  V4l2PixMediaLink link;

  if (find_incoming_link (graph, entity, 0, &link))
    feeder = v4l2pix_media_graph_get_name (graph, link.source->entity_id);
  media->is_pisp_front_end = g_strcmp0 (feeder, "pisp-fe") == 0;
  if (is_another_node_linked (graph, entity))
    media->unlink_command = v4l2pix_media_graph_write_command (
        graph, V4L2PIX_LINKS_ENABLE_ONLY, links, media->n_stages);
}

static V4l2PixMedia *
follow_links (
    const V4l2PixMediaGraph *graph, const V4l2PixNode *node, guint32 entity)
{
  V4l2PixMedia *media = g_new0 (V4l2PixMedia, 1);
  V4l2PixMediaLink links[V4L2PIX_MAX_ENTITIES] = {{0}};

  g_mutex_init (&media->lock);
  if (!add_stages (media, graph, entity, links) ||
      !v4l2pix_media_get_sensor_format (media).code) {
    v4l2pix_media_free (media);
    return NULL;
  }
  media->link_command = v4l2pix_media_graph_write_command (
      graph, V4L2PIX_LINKS_ENABLE, links, media->n_stages);
  if (strcmp (node->driver, "rp1-cfe") == 0)
    inspect_rp1_cfe (media, graph, entity, links);
  add_branches (media, graph, links);
  return media;
}

/* Such a node, as in Renesas's rcar-vin, need not have the size of its pad. */
static gboolean
scales_by_itself (const V4l2PixNode *node)
{
  struct v4l2_selection compose = {
      V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_SEL_TGT_COMPOSE};

  return v4l2pix_node_ioctl (node, VIDIOC_G_SELECTION, &compose) == 0;
}

void
v4l2pix_node_find_media (V4l2PixNode *node)
{
  dev_t number = v4l2pix_sys_device_number (node->path);
  g_autoptr (GPtrArray) paths = NULL;

  g_clear_pointer (&node->media, v4l2pix_media_free);
  if (!(node->abilities & CAP_IO_MC) || !number || scales_by_itself (node))
    return;
  paths = v4l2pix_list_nodes ("media");
  for (guint p = 0; p < paths->len; p++) {
    g_auto (V4l2PixMediaGraph) graph = {paths->pdata[p]};

    if (!v4l2pix_media_graph_read (&graph))
      continue;
    for (guint i = 0; i < graph.counts.num_entities; i++) {
      guint32 entity = graph.entities[i].id;

      if (v4l2pix_media_graph_find_device (
              &graph, entity, MEDIA_INTF_T_V4L_VIDEO) == number) {
        node->media = follow_links (&graph, node, entity);
        return;
      }
    }
  }
}

void
v4l2pix_media_free (V4l2PixMedia *media)
{
  for (guint i = 0; i < media->n_entities; i++) {
    v4l2pix_node_close (media->entities[i].device);
    g_free (media->entities[i].cut_command);
  }
  g_free (media->link_command);
  g_free (media->unlink_command);
  g_mutex_clear (&media->lock);
  g_free (media);
}

gboolean
v4l2pix_node_check_links (const V4l2PixNode *node, GError **error)
{
  const V4l2PixMedia *media = node->media;

  if (media && media->is_pisp_front_end) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "%s is an output of the Raspberry Pi's ISP, which only libcamera can "
        "drive. For the sensor's own frames, use the node that `media-ctl -p` "
        "lists as rp1-cfe-csi2_ch0.",
        node->path);
    return FALSE;
  }
  if (!media || !media->link_command)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s is not linked to a sensor. To enable the link, run: %s", node->path,
      media->unlink_command ? media->unlink_command : media->link_command);
  return FALSE;
}
