/* The plugin's entry point.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/gstv4l2pixconvert.h"
#include "elements/dec/gstv4l2pixdec.h"
#include "elements/label/gstv4l2pixlabel.h"
#include "elements/parse/gstv4l2pixparse.h"
#include "elements/sdr/gstv4l2pixsdr.h"
#include "elements/src/gstv4l2pixdeviceprovider.h"
#include "elements/src/gstv4l2pixsrc.h"

/**
 * SECTION:plugin-v4l2pix
 *
 * Captures, labels and converts every pixel format that V4L2 documents.
 */

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean registered = TRUE;

  registered &= GST_ELEMENT_REGISTER (v4l2pixdec, plugin);
  registered &= GST_ELEMENT_REGISTER (v4l2pixconvert, plugin);
  registered &= GST_ELEMENT_REGISTER (v4l2pixlabel, plugin);
  registered &= GST_ELEMENT_REGISTER (v4l2pixparse, plugin);
  registered &= GST_ELEMENT_REGISTER (v4l2pixsdr, plugin);
  registered &= GST_ELEMENT_REGISTER (v4l2pixsrc, plugin);
  registered &= GST_DEVICE_PROVIDER_REGISTER (v4l2pixdeviceprovider, plugin);
  return registered;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, v4l2pix,
    "Every V4L2 pixel format and colorimetry", plugin_init, VERSION, "LGPL",
    PACKAGE, "Unknown package origin")
