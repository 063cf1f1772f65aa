# Every video filter in the registry, on each side of the converter and after videocrop.
# SPDX-License-Identifier: LGPL-2.1-or-later
from case import FRAMES, SINK, Case, is_rgb, raw, source
from gstreamer import Gst, factories

# The formats to run a filter in, each with one that holds the same samples.
REPACKED = {
    "I420": "NV21", "BGRx": "RGB", "RGBx": "BGR", "AYUV": "Y444", "RGBA": "ABGR", "BGRA": "ABGR",
    "ARGB": "ABGR", "RGB": "BGRx", "YUY2": "UYVY", "UYVY": "YUY2", "GRAY8": "GRAY8",
}
# What a filter needs in order to do something, or to end.
OPTIONS = {
    "imagefreeze": f"num-buffers={FRAMES}",
    "textoverlay": "text=Text",
    "videobalance": "saturation=0.5",
    "videobox": "left=-8 top=8",
    "videocrop": "right=8 bottom=8",
    "videoflip": "method=clockwise",
    "glfilterbin": "filter=gleffects",
    "gleffects": "effect=mirror",
    "gamma": "gamma=2",
    "coloreffects": "preset=sepia",
    "aspectratiocrop": "aspect-ratio=1/1",
    "deinterlace": "mode=interlaced",
    "rawvideoparse": "use-sink-caps=true",
    "qroverlay": "data=Text",
    "clockoverlay": "time-format=Text",
}
# These wait for a second input. The mixers' cases give the first three one.
TWO_INPUTS = {"alphacombine", "shapewipe", "smpte", "avvideocompare", "avwait",
              "videoframe-audiolevel"}
# These set flags that depend on the format. Among equally good formats we take downstream's first
# and videoconvert its own, so the format is chosen for both.
FORMAT_MATTERS = {"fieldanalysis"}
# In GStreamer 1.18 these take only interlaced video. An open source would make that for
# videoconvert, but progressive video for us, since we can relabel it.
INTERLACED = {"line21decoder"}
# Elements that take any caps, and so are not found as video filters.
PLUMBING = ("identity", "queue", "queue2", "multiqueue", "valve", "funnel", "input-selector",
            "clocksync", "typefind", "errorignore", "navseek", "debugspy")
# The width that is left makes most formats pad their rows.
CROP = "videocrop left=20 top=8 right=6"
# These read the padding, which holds anything, so they get a width that needs none.
READ_PADDING = {"aatv"}


def video_caps(factory, direction):
    """The raw video, in any memory, that the element's fixed pad takes or gives."""
    for template in factory.get_static_pad_templates():
        caps = template.get_caps()
        if (template.direction == direction and template.presence == Gst.PadPresence.ALWAYS
                and not caps.is_any() and "video/x-raw" in caps.to_string()):
            return caps
    return None


def first_format(caps):
    return next((name for name in REPACKED if caps.can_intersect(Gst.Caps.from_string(raw(name)))),
                None)


def around(name, video_format):
    element = f"{name} {OPTIONS.get(name, '')}"
    other_model = "I420" if is_rgb(video_format) else "RGB"
    to_other = f"CONVERT ! {raw(other_model)} ! {SINK}"
    yield Case(f"filter/{name}/before", f"{source(video_format)} ! {element} ! {to_other}",
               may_vary=True)
    yield Case(f"filter/{name}/cropped-before",
               f"{source(video_format)} ! {CROP} ! {element} ! {to_other}", may_vary=True)
    # An effect may blow up one code of difference, so here the picture counts as it goes in.
    pinned = f"{raw(video_format)} ! " if name in FORMAT_MATTERS else ""
    fields = "interlace-mode=interleaved" if name in INTERLACED else ""
    yield Case(f"filter/{name}/after",
               f"{source(other_model, fields)} ! CONVERT name=converted ! {pinned}{element}"
               " ! fakesink name=counted")
    # Repacking is exact, so here it counts as it comes out.
    crop = "videocrop left=24 top=8" if name in READ_PADDING else CROP
    yield Case(f"filter/{name}/cropped-after",
               f"{source(REPACKED[video_format], fields)} ! {crop} ! CONVERT"
               f" ! {raw(video_format)} ! {element} ! {SINK}", may_vary=True)


def around_gl(name):
    # Starting GL is slow, so one pipeline has a converter on each side.
    yield Case(f"display/{name}",
               f"{source('BGR')} ! {CROP} ! CONVERT ! {raw('RGBA')} ! glupload"
               f" ! {name} {OPTIONS.get(name, '')} ! gldownload ! video/x-raw"
               f" ! CONVERT ! {raw('I420')} ! {SINK}", may_vary=True)


def cases():
    for factory in factories():
        name = factory.get_name()
        takes = video_caps(factory, Gst.PadDirection.SINK)
        if (not takes or not video_caps(factory, Gst.PadDirection.SRC)
                or factory.get_plugin_name() == "v4l2pix" or name in TWO_INPUTS):
            continue
        if factory.get_plugin_name() == "opengl":
            # gleffects is one element, which also has a name for each of its shaders.
            if not name.startswith("gleffects_"):
                yield from around_gl(name)
        else:
            yield from around(name, first_format(takes) or "I420")
    for name in PLUMBING:
        yield from around(name, "I420")
