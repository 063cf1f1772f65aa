/* What GStreamer 1.18 lacks for registering elements.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#if !GST_CHECK_VERSION(1, 20, 0)

#define GST_ELEMENT_REGISTER_DECLARE(element)                                  \
  gboolean gst_element_register_##element (GstPlugin *plugin)

#define GST_ELEMENT_REGISTER_DEFINE(element, name, rank, type)                 \
  gboolean gst_element_register_##element (GstPlugin *plugin)                  \
  {                                                                            \
    return gst_element_register (plugin, name, rank, type);                    \
  }

#define GST_ELEMENT_REGISTER(element, plugin)                                  \
  gst_element_register_##element (plugin)

#define GST_DEVICE_PROVIDER_REGISTER_DECLARE(provider)                         \
  gboolean gst_device_provider_register_##provider (GstPlugin *plugin)

#define GST_DEVICE_PROVIDER_REGISTER_DEFINE(provider, name, rank, type)        \
  gboolean gst_device_provider_register_##provider (GstPlugin *plugin)         \
  {                                                                            \
    return gst_device_provider_register (plugin, name, rank, type);            \
  }

#define GST_DEVICE_PROVIDER_REGISTER(provider, plugin)                         \
  gst_device_provider_register_##provider (plugin)

#endif
