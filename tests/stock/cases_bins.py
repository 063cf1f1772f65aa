# Bins that wrap the converter or stand next to it, and sinks that need a display.
# SPDX-License-Identifier: LGPL-2.1-or-later
from case import DIM_BARS, DROP_META, SINK, TO_RGB, Case, raw, source
from cases_streams import seek
from gstreamer import Gst

# A lossless clip with sound, and one that needs a decoder.
CLIPS = {
    "raw": f"{source('I420', frames=6)} ! matroskamux name=m ! filesink location=FOLDER/clip"
           " audiotestsrc num-buffers=3 ! m.",
    "vp8": f"{source('I420', frames=6)} ! vp8enc deadline=1 cpu-used=-4 ! webmmux"
           " ! filesink location=FOLDER/clip",
}
URI = "uri=file://FOLDER/clip"


def players():
    places = {
        "sink": f'video-sink="CONVERT ! {SINK}"',
        "sink-rgb": f'video-sink="{TO_RGB}"',
        "sink-native": f'flags=video+audio+native-video video-sink="{TO_RGB}"',
        "filter": f'video-filter="CONVERT" video-sink="{SINK}"',
        "filter-chain": f'video-filter="CONVERT ! videoflip method=2 ! CONVERT"'
                        f' video-sink="{SINK}"',
    }
    sinks = "audio-sink=fakesink text-sink=fakesink"
    for player in ("playbin", "playbin3"):
        for clip, writer in CLIPS.items():
            # With sound, playbin3 stalls now and then whatever the converter.
            if (player, clip) == ("playbin3", "raw"):
                continue
            for place, properties in places.items():
                yield Case(f"bin/{player}/{clip}-{place}", f"{player} {URI} {sinks} {properties}",
                           before=writer)
        yield Case(f"bin/{player}/seek", f"{player} {URI} {sinks} {places['sink-rgb']}",
                   before=CLIPS["vp8"], drive=seek(1, 80, 200))
    for place, properties in places.items():
        yield Case(f"bin/playsink/{place}",
                   f"{source('YUY2')} ! p.video_raw_sink playsink name=p {sinks} {properties}")
    yield Case("bin/playsink/before",
               f"{source('YUY2')} ! CONVERT ! p.video_raw_sink playsink name=p {sinks}"
               f' video-sink="{SINK}"')


def readers():
    file = "filesrc location=FOLDER/clip"
    bins = {
        "decodebin": f"{file} ! decodebin",
        "decodebin3": f"{file} ! decodebin3",
        "uridecodebin": f"uridecodebin {URI}",
        "uridecodebin3": f"uridecodebin3 {URI}",
        "urisourcebin": f"urisourcebin {URI} ! decodebin",
        "parsebin": f"{file} ! parsebin ! vp8dec",
        "splitmuxsrc": "splitmuxsrc location=FOLDER/clip ! vp8dec",
    }
    for name, reader in bins.items():
        yield Case(f"bin/{name}", f"{reader} ! {TO_RGB}", before=CLIPS["vp8"])
    yield Case("bin/decodebin/sound", f"{bins['decodebin']} ! {TO_RGB}",
               before=CLIPS["raw"])


def writers():
    file = "filesink location=FOLDER/out"
    play = "filesrc location=FOLDER/out ! decodebin ! fakesink name=lossy"
    profile = 'profile="video/x-matroska:image/jpeg"'
    for video_format in ("BGRx", "YUY2"):
        start = f"{source(video_format, options=DIM_BARS)} ! CONVERT name=converted"
        for name in ("encodebin", "encodebin2"):
            yield Case(f"bin/{name}/{video_format}", f"{start} ! {name} {profile} ! {file}",
                       after=play)
        yield Case(f"bin/splitmuxsink/{video_format}",
                   f"{start} ! jpegenc ! splitmuxsink muxer=matroskamux sink=filesink"
                   " location=FOLDER/out", after=play)
    yield Case("bin/uritranscodebin",
               f"uritranscodebin source-{URI} dest-uri=file://FOLDER/out {profile}"
               ' video-filter="CONVERT name=converted"', before=CLIPS["vp8"], after=play)


def cameras():
    def set_sources(camera):
        wrapper = camera.get_property("camera-source")
        wrapper.set_property("video-source", Gst.parse_bin_from_description(
            "videotestsrc is-live=true pattern=smpte75"
            f" ! capsfilter caps={raw('YUY2', 'width=160,height=96')}", True))

    places = {
        "viewfinder-sink": f'viewfinder-sink="{TO_RGB}"',
        **{place: f'{place}="CONVERT" viewfinder-sink="{SINK}"'
           for place in ("viewfinder-filter", "image-filter", "video-filter")},
    }
    for place, properties in places.items():
        yield Case(f"bin/camerabin/{place}",
                   "camerabin camera-source=wrappercamerabinsrc audio-source=audiotestsrc "
                   + properties, drive=set_sources, live=True)
    yield Case("bin/camerabin/video-source-filter",
               'camerabin camera-source="wrappercamerabinsrc video-source-filter=CONVERT"'
               f' audio-source=audiotestsrc viewfinder-sink="{SINK}"',
               drive=set_sources, live=True)


def wrappers():
    start = source("YUY2")
    inner = f'"{TO_RGB}"'
    tails = {
        "bin": f"( CONVERT ! queue ) ! {raw('RGB')} ! {SINK}",
        "fpsdisplaysink": f"fpsdisplaysink sync=false text-overlay=false video-sink={inner}",
        "viewfinderbin": f"viewfinderbin video-sink={inner}",
        "fakevideosink": f"CONVERT ! {raw('RGB')} ! fakevideosink sync=false name=seen",
        "subtitleoverlay": f"CONVERT ! subtitleoverlay ! {TO_RGB}",
        # In 1.26 it makes a mosaic for any neighbour that takes Bayer, unless caps forbid that.
        "autovideoconvert": f"CONVERT ! {raw('I420')} ! autovideoconvert ! video/x-raw ! {TO_RGB}",
        "switchbin": 'switchbin num-paths=1 path0::caps=video/x-raw path0::element="CONVERT"'
                     f" ! {raw('RGB')} ! {SINK}",
    }
    for name, tail in tails.items():
        yield Case(f"bin/{name}", f"{start} ! {tail}")


def displays():
    download = f"gldownload ! {TO_RGB}"
    tails = {
        "ximagesink": "CONVERT ! ximagesink sync=false name=seen",
        "cropped-ximagesink": "videocrop left=20 top=8 ! CONVERT ! ximagesink sync=false name=seen",
        "glimagesink": "CONVERT name=converted ! glimagesink sync=false",
        "glsinkbin": 'CONVERT name=converted ! glsinkbin sink="glimagesinkelement" sync=false',
        "glfilterbin-around": f"CONVERT ! glfilterbin filter=gleffects_identity ! {download}",
        "glvideomixer": f"CONVERT ! glvideomixer ! {download}",
        "upload-download": f"CONVERT ! glupload ! glcolorconvert ! {download}",
        "overlay": f"timeoverlay ! CONVERT ! {raw('RGBA')} ! glupload ! gloverlaycompositor"
                   f" ! {download}",
    }
    for name, tail in tails.items():
        # GL cannot take this format, so the first converter has work to do.
        yield Case(f"display/{name}", f"{source('YVYU')} ! {tail}")
    # Through us the text travels as a meta for GL to draw, and through videoconvert before 1.26
    # in the frame, which is 4:4:4 so that the text's edges keep their colour. GL leaves the meta
    # on, so it is dropped and the pictures count.
    yield Case("display/overlay-feature",
               f"{source('v308')} ! timeoverlay ! CONVERT ! glupload ! glcolorconvert"
               f" ! gloverlaycompositor ! gldownload ! CONVERT ! {raw('RGB')} ! {DROP_META}"
               f" ! {SINK}")
    yield Case("display/gltestsrc",
               "gltestsrc num-buffers=3 ! video/x-raw(memory:GLMemory),width=160,height=96"
               f" ! gldownload ! CONVERT ! {raw('I420')} ! {SINK}")
    yield Case("display/gl-memory",
               f"{source('RGBA')} ! glupload ! CONVERT ! gleffects_identity ! {download}")


def cases():
    for group in (players, readers, writers, cameras, wrappers, displays):
        yield from group()
