/* The path through a media device from a sensor to a capture node.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/media.h"

#include <linux/media.h>
#include <sys/sysmacros.h>

#include "device/directory.h"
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

typedef struct
{
  const gchar *path;
  struct media_v2_topology counts;
  struct media_v2_entity *entities;
  struct media_v2_interface *interfaces;
  struct media_v2_pad *pads;
  struct media_v2_link *links;
} Graph;

/* A link between two pads. */
typedef struct
{
  const struct media_v2_pad *source, *sink;
  gboolean is_enabled;
} Link;

static void
clear_graph (Graph *graph)
{
  g_free (graph->entities);
  g_free (graph->interfaces);
  g_free (graph->pads);
  g_free (graph->links);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Graph, clear_graph)

static gboolean
read_graph (Graph *graph)
{
  g_autoptr (V4l2PixNode) device = v4l2pix_node_open_other (graph->path);
  struct media_v2_topology *counts = &graph->counts;

  if (!device || v4l2pix_node_ioctl (device, MEDIA_IOC_G_TOPOLOGY, counts) != 0)
    return FALSE;
  graph->entities = g_new0 (struct media_v2_entity, counts->num_entities);
  graph->interfaces =
      g_new0 (struct media_v2_interface, counts->num_interfaces);
  graph->pads = g_new0 (struct media_v2_pad, counts->num_pads);
  graph->links = g_new0 (struct media_v2_link, counts->num_links);
  counts->ptr_entities = (guintptr) graph->entities;
  counts->ptr_interfaces = (guintptr) graph->interfaces;
  counts->ptr_pads = (guintptr) graph->pads;
  counts->ptr_links = (guintptr) graph->links;
  return v4l2pix_node_ioctl (device, MEDIA_IOC_G_TOPOLOGY, counts) == 0;
}

static const struct media_v2_pad *
find_pad (const Graph *graph, guint32 id)
{
  for (guint i = 0; i < graph->counts.num_pads; i++) {
    if (graph->pads[i].id == id)
      return &graph->pads[i];
  }
  return NULL;
}

/* FALSE for links of other kinds. All objects of a graph have distinct IDs. */
static gboolean
get_link (const Graph *graph, guint index, Link *link)
{
  const struct media_v2_link *entry = &graph->links[index];

  *link = (Link){find_pad (graph, entry->source_id),
      find_pad (graph, entry->sink_id),
      (entry->flags & MEDIA_LNK_FL_ENABLED) != 0};
  return link->source && link->sink;
}

/* The device number of an entity's node of this MEDIA_INTF_T_* @type, or 0. */
static dev_t
find_device_number (const Graph *graph, guint32 entity, guint32 type)
{
  for (guint l = 0; l < graph->counts.num_links; l++) {
    const struct media_v2_link *link = &graph->links[l];

    for (guint i = 0;
         link->sink_id == entity && i < graph->counts.num_interfaces; i++) {
      const struct media_v2_interface *interface = &graph->interfaces[i];

      if (interface->id == link->source_id && interface->intf_type == type)
        return makedev (interface->devnode.major, interface->devnode.minor);
    }
  }
  return 0;
}

/* Opens an entity's sub-device or capture node. NULL if that fails. */
static V4l2PixNode *
open_entity (const Graph *graph, guint32 entity)
{
  dev_t subdevice = find_device_number (graph, entity, MEDIA_INTF_T_V4L_SUBDEV);
  dev_t number = subdevice
      ? subdevice
      : find_device_number (graph, entity, MEDIA_INTF_T_V4L_VIDEO);
  g_autoptr (GPtrArray) paths = v4l2pix_list_nodes ("v4l-subdev|video");

  for (guint i = 0; number && i < paths->len; i++) {
    if (v4l2pix_sys_device_number (paths->pdata[i]) == number)
      return subdevice ? v4l2pix_node_open_other (paths->pdata[i])
                       : v4l2pix_node_open (paths->pdata[i], NULL);
  }
  return NULL;
}

/* Which sink pad of a crossbar or a receiver of several channels feeds @source.
 * Those that do not tell route their nth sink to their nth source. */
static guint
find_routed_pad (const Graph *graph, const V4l2PixNode *device,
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
find_incoming_link (
    const Graph *graph, guint32 entity, guint routed_pad, Link *best)
{
  gint best_score = -1;

  for (guint i = 0; i < graph->counts.num_links; i++) {
    Link link;
    gint score;

    if (!get_link (graph, i, &link) || link.sink->entity_id != entity ||
        find_device_number (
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

static gchar *
describe_pad (const Graph *graph, const struct media_v2_pad *pad)
{
  g_autofree gchar *name = NULL;

  for (guint i = 0; !name && i < graph->counts.num_entities; i++) {
    if (graph->entities[i].id == pad->entity_id)
      name = v4l2pix_driver_string (graph->entities[i].name);
  }
  return g_strdup_printf ("\"%s\":%u", name ? name : "", pad->index);
}

/* Enables the disabled ones of @links, or with @resets those links alone. NULL
 * if there is nothing to do. */
static gchar *
write_link_command (
    const Graph *graph, const Link *links, guint n_links, gboolean resets)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (const Link *link = links; link < links + n_links; link++) {
    g_autofree gchar *source = describe_pad (graph, link->source);
    g_autofree gchar *sink = describe_pad (graph, link->sink);

    if (resets || !link->is_enabled)
      g_string_append_printf (
          list, "%s%s->%s[1]", list->len ? "," : "", source, sink);
  }
  return list->len
      ? g_strdup_printf ("media-ctl -d %s %s-l '%s'", graph->path, resets ? "-r " : "", list->str)
      : NULL;
}

static gboolean
is_another_node_linked (const Graph *graph, guint32 entity)
{
  for (guint i = 0; i < graph->counts.num_links; i++) {
    Link link;

    if (get_link (graph, i, &link) && link.is_enabled &&
        link.sink->entity_id != entity &&
        find_device_number (
            graph, link.sink->entity_id, MEDIA_INTF_T_V4L_VIDEO))
      return TRUE;
  }
  return FALSE;
}

/* Walks upstream from the node's @entity. Each of @links is the one that leaves
 * the stage of the same index. */
static gboolean
add_stages (
    V4l2PixMedia *media, const Graph *graph, guint32 entity, Link *links)
{
  V4l2PixEntity *stages = media->entities;
  guint routed_pad = 0;
  Link link;

  while (find_incoming_link (graph, entity, routed_pad, &link)) {
    guint count = media->n_stages;
    V4l2PixNode *device;

    entity = link.source->entity_id;
    device = count < V4L2PIX_MAX_ENTITIES ? open_entity (graph, entity) : NULL;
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
find_linked_source_pad (const Graph *graph, guint32 entity)
{
  for (guint i = 0; i < graph->counts.num_links; i++) {
    Link link;

    if (get_link (graph, i, &link) && link.is_enabled &&
        link.source->entity_id == entity)
      return link.source;
  }
  return NULL;
}

/* Adds what else is linked to each entity's source pad, and so on from there. */
static void
add_branches (V4l2PixMedia *media, const Graph *graph, Link *links)
{
  for (guint feeder = 0; feeder < media->n_entities; feeder++) {
    for (guint i = 0; i < graph->counts.num_links &&
         media->n_entities < V4L2PIX_MAX_ENTITIES;
         i++) {
      const struct media_v2_pad *source;
      V4l2PixNode *device;
      Link link;

      if (!get_link (graph, i, &link) || !link.is_enabled ||
          link.source != links[feeder].source ||
          link.sink == links[feeder].sink)
        continue;
      device = open_entity (graph, link.sink->entity_id);
      if (!device)
        continue;
      source = find_linked_source_pad (graph, link.sink->entity_id);
      links[media->n_entities] = (Link){source};
      media->entities[media->n_entities++] = (V4l2PixEntity){device,
          device->type ? V4L2PIX_NO_PAD : link.sink->index,
          source ? source->index : V4L2PIX_NO_PAD, feeder};
    }
  }
}

static V4l2PixMedia *
follow_links (const Graph *graph, const V4l2PixNode *node, guint32 entity)
{
  V4l2PixMedia *media = g_new0 (V4l2PixMedia, 1);
  Link links[V4L2PIX_MAX_ENTITIES] = {{0}};

  g_mutex_init (&media->lock);
  if (!add_stages (media, graph, entity, links) ||
      !v4l2pix_media_get_sensor_format (media).code) {
    v4l2pix_media_free (media);
    return NULL;
  }
  media->link_command = write_link_command (graph, links, media->n_stages, FALSE);
  /* This driver starts the sensor only once every linked node streams. */
  if (strcmp (node->driver, "rp1-cfe") == 0 &&
      is_another_node_linked (graph, entity))
    media->unlink_command = write_link_command (graph, links, media->n_stages, TRUE);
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
    g_auto (Graph) graph = {paths->pdata[p]};

    if (!read_graph (&graph))
      continue;
    for (guint i = 0; i < graph.counts.num_entities; i++) {
      guint32 entity = graph.entities[i].id;

      if (find_device_number (&graph, entity, MEDIA_INTF_T_V4L_VIDEO) ==
          number) {
        node->media = follow_links (&graph, node, entity);
        return;
      }
    }
  }
}

void
v4l2pix_media_free (V4l2PixMedia *media)
{
  for (guint i = 0; i < media->n_entities; i++)
    v4l2pix_node_close (media->entities[i].device);
  g_free (media->link_command);
  g_free (media->unlink_command);
  g_mutex_clear (&media->lock);
  g_free (media);
}

gboolean
v4l2pix_node_check_links (const V4l2PixNode *node, GError **error)
{
  const V4l2PixMedia *media = node->media;

  if (!media || !media->link_command)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s is not linked to a sensor. To enable the link, run: %s", node->path,
      media->unlink_command ? media->unlink_command : media->link_command);
  return FALSE;
}
