# Starts GStreamer without the elements that would open a device or a socket.
# SPDX-License-Identifier: LGPL-2.1-or-later
import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstVideo", "1.0")
from gi.repository import GLib, Gst, GstVideo  # noqa: E402

__all__ = ["GLib", "Gst", "GstVideo", "factories"]

OUTSIDE_PLUGINS = {
    "autodetect", "decklink", "msdk", "nvcodec", "omx", "qsv", "uvch264", "v4l2codecs", "va",
    "vaapi", "video4linux2", "vulkan",
}


def reaches_outside(factory):
    classes = set(factory.get_metadata("klass").split("/"))
    return (factory.get_plugin_name() in OUTSIDE_PLUGINS
            or "Hardware" in classes
            or ("Network" in classes and bool(classes & {"Source", "Sink"}))
            or factory.get_name().endswith(("_omx", "_v4l2m2m")))


def factories():
    return sorted(Gst.Registry.get().get_feature_list(Gst.ElementFactory),
                  key=lambda factory: factory.get_name())


Gst.init(None)
# Out of the registry, they are out of reach of the bins that choose elements too.
for outsider in filter(reaches_outside, factories()):
    Gst.Registry.get().remove_feature(outsider)
