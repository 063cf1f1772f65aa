/* The entities, pads and links of a media device.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/media-graph.h"

#include <sys/sysmacros.h>

#include "device/directory.h"
#include "device/syscalls.h"

void
v4l2pix_media_graph_clear (V4l2PixMediaGraph *graph)
{
  g_free (graph->entities);
  g_free (graph->interfaces);
  g_free (graph->pads);
  g_free (graph->links);
}

gboolean
v4l2pix_media_graph_read (V4l2PixMediaGraph *graph)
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

/* All objects of a graph have distinct IDs. */
static const struct media_v2_pad *
find_pad (const V4l2PixMediaGraph *graph, guint32 id)
{
  for (guint i = 0; i < graph->counts.num_pads; i++) {
    if (graph->pads[i].id == id)
      return &graph->pads[i];
  }
  return NULL;
}

gboolean
v4l2pix_media_graph_get_link (
    const V4l2PixMediaGraph *graph, guint index, V4l2PixMediaLink *link)
{
  const struct media_v2_link *entry = &graph->links[index];

  *link = (V4l2PixMediaLink){find_pad (graph, entry->source_id),
      find_pad (graph, entry->sink_id),
      (entry->flags & MEDIA_LNK_FL_ENABLED) != 0,
      (entry->flags & MEDIA_LNK_FL_IMMUTABLE) != 0};
  return link->source && link->sink;
}

dev_t
v4l2pix_media_graph_find_device (
    const V4l2PixMediaGraph *graph, guint32 entity, guint32 type)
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

V4l2PixNode *
v4l2pix_media_graph_open_entity (const V4l2PixMediaGraph *graph, guint32 entity)
{
  dev_t subdevice =
      v4l2pix_media_graph_find_device (graph, entity, MEDIA_INTF_T_V4L_SUBDEV);
  dev_t number = subdevice
      ? subdevice
      : v4l2pix_media_graph_find_device (graph, entity, MEDIA_INTF_T_V4L_VIDEO);
  g_autoptr (GPtrArray) paths = v4l2pix_list_nodes ("v4l-subdev|video");

  for (guint i = 0; number && i < paths->len; i++) {
    if (v4l2pix_sys_device_number (paths->pdata[i]) == number)
      return subdevice ? v4l2pix_node_open_other (paths->pdata[i])
                       : v4l2pix_node_open (paths->pdata[i], NULL);
  }
  return NULL;
}

gchar *
v4l2pix_media_graph_get_name (const V4l2PixMediaGraph *graph, guint32 entity)
{
  for (guint i = 0; i < graph->counts.num_entities; i++) {
    if (graph->entities[i].id == entity)
      return v4l2pix_driver_string (graph->entities[i].name);
  }
  return g_strdup ("");
}

gchar *
v4l2pix_media_graph_write_command (const V4l2PixMediaGraph *graph,
    V4l2PixMediaLinkChange change, const V4l2PixMediaLink *links, guint n_links)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (const V4l2PixMediaLink *link = links; link < links + n_links; link++) {
    g_autofree gchar *source =
        v4l2pix_media_graph_get_name (graph, link->source->entity_id);
    g_autofree gchar *sink =
        v4l2pix_media_graph_get_name (graph, link->sink->entity_id);

    if (change != V4L2PIX_LINKS_ENABLE || !link->is_enabled)
      g_string_append_printf (list, "%s\"%s\":%u->\"%s\":%u[%d]",
          list->len ? "," : "", source, link->source->index, sink,
          link->sink->index, change != V4L2PIX_LINKS_DISABLE);
  }
  if (list->len == 0)
    return NULL;
  return g_strdup_printf ("media-ctl -d %s %s-l '%s'", graph->path,
      change == V4L2PIX_LINKS_ENABLE_ONLY ? "-r " : "", list->str);
}
