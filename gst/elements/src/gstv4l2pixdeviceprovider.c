/* Lists the nodes that v4l2pixsrc can capture from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:provider-v4l2pixdeviceprovider
 * @title: v4l2pixdeviceprovider
 *
 * Lists cameras, capture cards and software radios with every format that they
 * offer, and follows them as they are plugged in and out.
 *
 * ## Example launch line
 * |[
 * gst-device-monitor-1.0 Video/Source
 * ]|
 */

#include "elements/src/gstv4l2pixdeviceprovider.h"

#include "device/directory.h"
#include "device/media.h"
#include "elements/src/probe.h"

GST_DEBUG_CATEGORY_STATIC (provider_debug);
#define GST_CAT_DEFAULT provider_debug

struct _GstV4l2PixDevice
{
  GstDevice parent;
  gchar *path;
};

struct _GstV4l2PixDeviceProvider
{
  GstDeviceProvider parent;
  V4l2PixWatch *watch;
  /* From paths to the devices that have been announced. */
  GHashTable *devices;
};

G_DEFINE_TYPE (GstV4l2PixDevice, gst_v4l2pix_device, GST_TYPE_DEVICE)
G_DEFINE_TYPE (GstV4l2PixDeviceProvider, gst_v4l2pix_device_provider,
    GST_TYPE_DEVICE_PROVIDER)

/* The lowest rank that a GstDeviceMonitor uses. */
GST_DEVICE_PROVIDER_REGISTER_DEFINE (v4l2pixdeviceprovider,
    "v4l2pixdeviceprovider", GST_RANK_MARGINAL,
    GST_TYPE_V4L2PIX_DEVICE_PROVIDER);

static gboolean
gst_v4l2pix_device_reconfigure_element (GstDevice *device, GstElement *element)
{
  GstElementFactory *factory = gst_element_get_factory (element);

  if (!factory || strcmp (GST_OBJECT_NAME (factory), "v4l2pixsrc") != 0)
    return FALSE;
  g_object_set (element, "device", GST_V4L2PIX_DEVICE (device)->path, NULL);
  return TRUE;
}

static GstElement *
gst_v4l2pix_device_create_element (GstDevice *device, const gchar *name)
{
  GstElement *element = gst_element_factory_make ("v4l2pixsrc", name);

  if (element)
    gst_v4l2pix_device_reconfigure_element (device, element);
  return element;
}

static void
gst_v4l2pix_device_finalize (GObject *object)
{
  g_free (GST_V4L2PIX_DEVICE (object)->path);
  G_OBJECT_CLASS (gst_v4l2pix_device_parent_class)->finalize (object);
}

static void
gst_v4l2pix_device_class_init (GstV4l2PixDeviceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = gst_v4l2pix_device_finalize;
  GST_DEVICE_CLASS (klass)->create_element = gst_v4l2pix_device_create_element;
  GST_DEVICE_CLASS (klass)->reconfigure_element =
      gst_v4l2pix_device_reconfigure_element;
}

static void
gst_v4l2pix_device_init (GstV4l2PixDevice *self)
{
}

static const gchar *
device_class (const V4l2PixNode *node)
{
  if (v4l2pix_node_is_radio (node))
    return "Radio/Source";
  return node->abilities & V4L2_CAP_TOUCH ? "Touch/Source" : "Video/Source";
}

/* Floating, or NULL if @path is nothing to capture from. */
static GstDevice *
probe_node (const gchar *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (V4l2PixNode) node = v4l2pix_node_open (path, &error);
  g_autoptr (GstStructure) properties = NULL;
  g_autoptr (GstCaps) caps = NULL;
  GstV4l2PixDevice *device;

  if (!node) {
    GST_DEBUG ("%s", error->message);
    return NULL;
  }
  v4l2pix_node_find_media (node);
  caps = gst_v4l2pix_probe_all (node);
  /* The names are those of the stock provider. */
  properties =
      gst_structure_new ("v4l2pixdeviceprovider", "device.api", G_TYPE_STRING,
          "v4l2", "device.path", G_TYPE_STRING, path, "v4l2.device.driver",
          G_TYPE_STRING, node->driver, "v4l2.device.card", G_TYPE_STRING,
          node->card, "v4l2.device.bus_info", G_TYPE_STRING, node->bus, NULL);
  device = g_object_new (GST_TYPE_V4L2PIX_DEVICE, "display-name", node->card,
      "device-class", device_class (node), "caps", caps, "properties",
      properties, NULL);
  device->path = g_strdup (path);
  return GST_DEVICE (device);
}

static GList *
gst_v4l2pix_device_provider_probe (GstDeviceProvider *provider)
{
  g_autoptr (GPtrArray) paths = v4l2pix_list_nodes (V4L2PIX_CAPTURE_NODES);
  GList *devices = NULL;

  for (guint i = 0; i < paths->len; i++) {
    GstDevice *device = probe_node (paths->pdata[i]);

    if (device)
      devices = g_list_append (devices, device);
  }
  return devices;
}

static void
node_changed (const gchar *path, gboolean exists, gpointer user_data)
{
  GstV4l2PixDeviceProvider *self = user_data;
  GstDevice *device = g_hash_table_lookup (self->devices, path);

  if (device && !exists) {
    gst_device_provider_device_remove (GST_DEVICE_PROVIDER (self), device);
    g_hash_table_remove (self->devices, path);
  } else if (!device && exists) {
    device = probe_node (path);
    if (!device)
      return;
    g_hash_table_insert (self->devices, g_strdup (path), device);
    gst_device_provider_device_add (GST_DEVICE_PROVIDER (self), device);
  }
}

static gboolean
gst_v4l2pix_device_provider_start (GstDeviceProvider *provider)
{
  GstV4l2PixDeviceProvider *self = GST_V4L2PIX_DEVICE_PROVIDER (provider);

  self->devices = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->watch = v4l2pix_watch_new (node_changed, self);
  return TRUE;
}

static void
gst_v4l2pix_device_provider_stop (GstDeviceProvider *provider)
{
  GstV4l2PixDeviceProvider *self = GST_V4L2PIX_DEVICE_PROVIDER (provider);

  g_clear_pointer (&self->watch, v4l2pix_watch_free);
  g_clear_pointer (&self->devices, g_hash_table_unref);
}

static void
gst_v4l2pix_device_provider_class_init (GstV4l2PixDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      provider_debug, "v4l2pixdeviceprovider", 0, "V4L2 capture nodes");
  provider_class->probe = gst_v4l2pix_device_provider_probe;
  provider_class->start = gst_v4l2pix_device_provider_start;
  provider_class->stop = gst_v4l2pix_device_provider_stop;
  gst_device_provider_class_set_static_metadata (provider_class,
      "V4L2 pixel device provider", "Source/Video/Radio/Touch",
      "Lists V4L2 capture nodes with every format that they offer",
      "The gst-v4l2pix developers");
}

static void
gst_v4l2pix_device_provider_init (GstV4l2PixDeviceProvider *self)
{
}
