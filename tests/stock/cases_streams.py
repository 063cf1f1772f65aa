# Mixers, tee, overlays, seeks, and caps that are out of the ordinary.
# SPDX-License-Identifier: LGPL-2.1-or-later
from case import HEIGHT, MATRIX_ONLY, SINK, TO_RGB, WIDTH, Case, raw, source, tagged, untagged
from gstreamer import Gst
from recording import Failure, wait_for

OVERLAY = "video/x-raw(memory:SystemMemory,meta:GstVideoOverlayComposition)"
FULL_RANGE = "1:4:0:0"
# From one Y'CbCr format straight to another, videoconvert relabels the range and leaves the bytes.
BY_WAY_OF_RGB = f"videoconvert ! {raw('RGB')} ! videoconvert"


def mixers():
    for mixer in ("compositor", "videomixer"):
        for first, second in (("YUY2", "BGRx"), ("RGBA", "NV12"), ("AYUV", "AYUV")):
            yield Case(f"mixer/{mixer}/{first}-{second}",
                       f"{mixer} name=m background=black sink_1::xpos=80 sink_1::alpha=0.5"
                       f" ! {raw('AYUV')} ! {SINK} {source(first)} ! CONVERT ! m.sink_0"
                       f" {source(second)} ! CONVERT ! m.sink_1")
        yield Case(f"mixer/{mixer}/after",
                   f"{mixer} name=m sink_1::xpos=80 ! {raw('I420')} ! {TO_RGB}"
                   f" {source('I420')} ! m.sink_0 {source('I420')} ! m.sink_1")
    yield Case("mixer/smpte",
               f"smpte name=m duration=100000000 ! {TO_RGB} {source('NV12')} ! CONVERT ! m.sink1"
               f" {source('NV21', options='pattern=smpte75')} ! CONVERT ! m.sink2",
               # smpte never ends.
               live=True)
    yield Case("mixer/shapewipe",
               f"shapewipe name=m position=0.5 ! CONVERT ! {raw('RGBA')} ! {SINK}"
               f" {source('YUY2')} ! CONVERT ! m.video_sink"
               f" {source('GRAY16_BE', 'framerate=0/1', 'pattern=checkers-8', frames=1)}"
               " ! CONVERT ! m.mask_sink")
    yield Case("mixer/alphacombine",
               f"alphacombine name=m ! CONVERT ! {raw('RGBA')} ! {SINK}"
               f" {source('YUY2')} ! CONVERT ! {raw('I420')} ! m.sink"
               f" {source('NV12')} ! CONVERT ! {raw('I420')} ! m.alpha")


def tees():
    branches = {
        "two-formats": f"t. ! queue ! {TO_RGB} t. ! queue ! CONVERT ! {raw('NV12')} ! {SINK}2",
        "untouched": f"t. ! queue ! {TO_RGB} t. ! queue ! {SINK}2",
        # Drawing in one branch must not show in the other.
        "drawing": f"t. ! queue ! CONVERT ! timeoverlay ! {SINK} t. ! queue ! CONVERT ! {SINK}2",
        "metas": "t. ! queue ! CONVERT ! fakevideosink sync=false name=seen"
                 f" t. ! queue ! {TO_RGB}2",
    }
    for name, tail in branches.items():
        yield Case(f"tee/{name}", f"{source('I420')} ! tee name=t {tail}")
        yield Case(f"tee/{name}-converted", f"{source('BGRx')} ! CONVERT ! tee name=t {tail}")
        yield Case(f"tee/{name}-cropped",
                   f"{source('I420')} ! videocrop left=20 top=8 ! tee name=t {tail}")


def overlays():
    yield Case("overlay/cropped-text",
               f"{source('I420', size=(320, 240))} ! videocrop left=100 top=80 ! timeoverlay"
               f" ! {TO_RGB}")
    sinks = {
        "any": SINK,
        "plain": f"{raw('RGB')} ! {SINK}",
        "feature": f"{OVERLAY} ! fakevideosink sync=false name=seen",
        "meta-only": f"{raw('BGRx')} ! fakevideosink sync=false name=seen",
    }
    # Given the choice, we keep the feature through a conversion, as videoconvert 1.26 does.
    # Older ones have the text drawn into the frame instead, so there is nothing to compare.
    if Gst.version() >= (1, 26):
        sinks["either"] = (f'capsfilter caps="{OVERLAY},format=BGRx;{raw("BGRx")}"'
                           " ! fakevideosink sync=false name=seen")
    for overlay in ("timeoverlay", "cc708overlay", "dvbsuboverlay", "overlaycomposition"):
        for name, sink in sinks.items():
            yield Case(f"overlay/{overlay}/{name}",
                       f"{source('I420')} ! {overlay} ! CONVERT ! {sink}")
    for name, sink in sinks.items():
        yield Case(f"overlay/forced/{name}",
                   f'{source("I420")} ! capssetter join=false replace=true caps="{OVERLAY},'
                   f'format=I420,width={WIDTH},height={HEIGHT},framerate=25/1" ! CONVERT ! {sink}')


def seek(rate, start_ms, stop_ms, flags=Gst.SeekFlags.ACCURATE):
    def drive(pipeline):
        pipeline.set_state(Gst.State.PAUSED)
        wait_for(pipeline, Gst.MessageType.ASYNC_DONE)
        if not pipeline.seek(rate, Gst.Format.TIME, Gst.SeekFlags.FLUSH | flags,
                             Gst.SeekType.SET, start_ms * Gst.MSECOND,
                             Gst.SeekType.SET, stop_ms * Gst.MSECOND):
            raise Failure("the seek is refused")
        wait_for(pipeline, Gst.MessageType.ASYNC_DONE)
    return drive


def seeks():
    clip = source("I420", frames=10)
    file = "filesrc location=FOLDER/clip"
    origins = {
        "videotestsrc": (None, source("YUY2", frames=-1)),
        "interlaced": (None, source("YUY2", "interlace-mode=interleaved", frames=-1)),
        "raw": (f"{clip} ! matroskamux", f"{file} ! matroskademux"),
        "h264": (f"{clip} ! x264enc speed-preset=ultrafast key-int-max=4 ! mp4mux",
                 f"{file} ! qtdemux ! avdec_h264"),
    }
    moves = {
        "forwards": seek(1, 200, 320), "fast": seek(2, 80, 240), "backwards": seek(-1, 80, 240),
        "key-unit": seek(1, 200, 320, Gst.SeekFlags.KEY_UNIT),
    }
    for origin, (writer, reader) in origins.items():
        for move, drive in moves.items():
            yield Case(f"seek/{origin}/{move}", f"{reader} ! {TO_RGB}", drive=drive,
                       before=writer and f"{writer} ! filesink location=FOLDER/clip")


def ask_for_jpeg(pipeline):
    pipeline.set_state(Gst.State.READY)
    pad = pipeline.get_by_name("converted").get_static_pad("sink")
    for caps in ("image/jpeg", raw("I420", "width=8,height=8,framerate=1/1")):
        if pad.query_accept_caps(Gst.Caps.from_string(caps)) and caps == "image/jpeg":
            raise Failure("JPEG is accepted")


def unusual_caps():
    yield Case("caps/refused-query",
               f"{source('I420')} ! CONVERT name=converted ! {raw('RGB', f'width={WIDTH}')}"
               f" ! {SINK}", drive=ask_for_jpeg)
    for first, second in (("BGR", "RGB"), ("RGB", "BGR"), ("RGBx", "BGRx"), ("BGRx", "RGBx")):
        for video_format in ("I420", "YUY2"):
            yield Case(f"caps/order/{video_format}-{first}-{second}",
                       f"{source(video_format)} ! CONVERT ! {raw(f'{{{first},{second}}}')}"
                       f" ! {SINK}", same_fields=("format",),
                       # videoconvert follows its own order, so it is told the answer.
                       stock=f"videoconvert ! {raw(first)} ! identity")

    grey = "pattern=solid-color foreground-color=0xff404040"
    for colorimetry in ("bt709", "bt601", "bt2020", FULL_RANGE):
        tail = f"CONVERT ! {raw('I420', f'colorimetry={colorimetry}')} ! {SINK}"
        yield Case(f"caps/untagged-grey/{colorimetry}",
                   f"{untagged('BGRx', options=grey)} ! {tail}")
        for video_format in ("BGRx", "YUY2"):
            stock = BY_WAY_OF_RGB if colorimetry == FULL_RANGE else "videoconvert"
            yield Case(f"caps/untagged-{video_format}/{colorimetry}",
                       f"{untagged(video_format)} ! {tail}", stock=stock)
            yield Case(f"caps/tagged-{video_format}/{colorimetry}",
                       f"{tagged(video_format)} ! {tail}", stock=stock, ours=MATRIX_ONLY)
    for start, end in (("BGRx", "I420"), ("YUY2", "I420"), ("I420", "RGB"), ("NV12", "Y444")):
        for size in ((WIDTH, HEIGHT), (64, 720)):
            tail = f"CONVERT ! {raw(end)} ! {SINK}"
            yield Case(f"caps/unstated/{start}-{end}-{size[1]}",
                       f"{untagged(start, size=size)} ! {tail}", same_fields=("colorimetry",))
            yield Case(f"caps/chosen/{start}-{end}-{size[1]}",
                       f"{tagged(start, size=size)} ! {tail}", ours=MATRIX_ONLY,
                       # Before 1.20, videoconvert drops the input's colorimetry. We keep it.
                       same_fields=("colorimetry",) if Gst.version() >= (1, 20) else ())
    # What v4l2sink offers for an output device.
    device = raw("YUY2", "colorimetry={bt601,bt709,smpte240m,bt2020}")
    for name, start in (("rgb", source("RGB")), ("jpeg", f"{source('I420')} ! jpegenc ! jpegdec")):
        yield Case(f"caps/listed-colorimetries/{name}", f"{start} ! CONVERT ! {device} ! {SINK}",
                   stock=BY_WAY_OF_RGB, ours=MATRIX_ONLY)

    labels = {
        "stereo": "multiview-mode=separated,views=2",
        "side-by-side": "multiview-mode=side-by-side",
        "unknown-colorimetry": "colorimetry=new",
        "unknown-siting": "chroma-site=new",
        "unknown-field": "new-field=1",
        "variable-rate": "framerate=0/1",
        "anamorphic": "pixel-aspect-ratio=4/3",
        "mixed": "interlace-mode=mixed",
        "bottom-first": "interlace-mode=interleaved,field-order=bottom-field-first",
    }
    for name, fields in labels.items():
        start = f'{source("I420")} ! capssetter caps="video/x-raw,{fields}"'
        yield Case(f"caps/{name}/equal", f"{start} ! CONVERT ! {SINK}", same_fields=("new-field",))
        if name != "stereo":
            yield Case(f"caps/{name}/converted", f"{start} ! {TO_RGB}", same_fields=("new-field",))
    for name, fields in (("format", "format=YV12"), ("size", "width=80,height=48")):
        yield Case(f"caps/stale-meta/{name}",
                   f'{source("I420")} ! capssetter caps="video/x-raw,{fields}" ! CONVERT ! {SINK}')
    for size in ((1, 1), (33, 17), (65, 6)):
        for start, end in (("I420", "RGB"), ("BGR", "NV12"), ("YUY2", "I420")):
            yield Case(f"caps/odd-size/{start}-{end}-{size[0]}",
                       f"{source(start, options='pattern=snow', size=size)} ! CONVERT"
                       f" ! {raw(end)} ! {SINK}")
    yield Case("caps/size-change",
               f"concat name=c ! {TO_RGB} {source('I420')} ! c."
               f" {source('YUY2', size=(224, 64))} ! c. {source('RGB')} ! c.")
    yield Case("caps/interlace", f"{source('I420', frames=6)} ! interlace ! {TO_RGB}")
    yield Case("caps/telecine",
               f"{source('I420', frames=6)} ! interlace field-pattern=2:3 allow-rff=true"
               f" ! {TO_RGB}")


def cases():
    for group in (mixers, tees, overlays, seeks, unusual_caps):
        yield from group()
