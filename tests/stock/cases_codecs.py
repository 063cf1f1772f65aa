# Encoders, decoders, muxers, demuxers and RTP.
# SPDX-License-Identifier: LGPL-2.1-or-later
from case import DIM_BARS, HEIGHT, MATRIX_ONLY, SINK, WIDTH, Case, raw, source, tagged, untagged
from cases_filters import video_caps
from gstreamer import Gst, factories

# For the encoders that take only certain sizes, and for the slowest.
SIZES = {
    "avenc_h261": (176, 144), "avenc_h263": (176, 144), "avenc_dvvideo": (720, 576),
    "av1enc": (64, 32), "avenc_cinepak": (32, 16), "avenc_roqvideo": (32, 16),
}
# Quick, and fine enough for the pictures to be compared.
OPTIONS = {
    "av1enc": "cpu-used=5 end-usage=q max-quantizer=4",
    "jpegenc": "quality=98",
    "theoraenc": "quality=63",
    "vp8enc": "deadline=1 cpu-used=-4 max-quantizer=2 min-quantizer=0",
    "vp9enc": "deadline=1 cpu-used=8 max-quantizer=2 min-quantizer=0",
    "x264enc": "speed-preset=ultrafast pass=quant quantizer=4 threads=1",
    "x265enc": "speed-preset=ultrafast qp=4",
    "avenc_mpeg4": "pass=quant quantizer=1",
}
# These take a palette or five bits a channel. videoconvert has another palette, and truncates
# where we round, so their pictures are not compared.
FEW_COLOURS = {"avenc_msrle", "avenc_msvideo1", "avenc_rpza", "avenc_smc", "avenc_zmbv"}
# These take only grey, and get RGB. From Y'CbCr videoconvert copies the limited-range luma, so
# that white is 235, and we expand it.
GREY = {"avenc_pgm"}
# Encoder, muxer, and what plays the file.
RECORDERS = (
    ("vp8enc", "webmmux", "matroskademux ! vp8dec"),
    ("vp9enc", "webmmux", "matroskademux ! vp9dec"),
    ("x264enc", "mp4mux", "qtdemux ! avdec_h264"),
    ("x264enc", "matroskamux", "matroskademux ! avdec_h264"),
    ("x264enc", "mpegtsmux", "tsdemux ! h264parse ! avdec_h264"),
    ("x264enc", "flvmux", "flvdemux ! h264parse ! avdec_h264"),
    ("theoraenc", "oggmux", "oggdemux ! theoradec"),
    ("jpegenc", "avimux", "avidemux ! jpegdec"),
    ("jpegenc", "matroskamux", "matroskademux ! jpegdec"),
    ("avenc_mpeg4", "qtmux", "qtdemux ! avdec_mpeg4"),
    ("identity", "matroskamux", "matroskademux"),
    ("identity", "avimux", "avidemux"),
    ("identity", "y4menc", "y4mdec"),
)
RTP = {
    "raw": "rtpvrawpay ! rtpvrawdepay",
    "gst": "rtpgstpay ! rtpgstdepay",
    "jpeg": f"{raw('I420')} ! jpegenc quality=98 ! rtpjpegpay ! rtpjpegdepay ! jpegdec",
    "vp8": f"vp8enc {OPTIONS['vp8enc']} ! rtpvp8pay ! rtpvp8depay ! vp8dec",
    "h264": f"x264enc {OPTIONS['x264enc']} ! rtph264pay ! rtph264depay ! avdec_h264",
}


def encoder(name):
    return f"{name} {OPTIONS.get(name, '')}"


def source_for(name, video_format):
    fields = "pixel-aspect-ratio=16/15" if name == "avenc_dvvideo" else ""
    return source(video_format, fields, size=SIZES.get(name, (WIDTH, HEIGHT)), frames=2)


def written_caps(factory):
    return next(template.get_caps() for template in factory.get_static_pad_templates()
                if template.direction == Gst.PadDirection.SRC)


def installed_codecs():
    def stock(role, raw_side):
        return [factory for factory in factories()
                if role in factory.get_metadata("klass") and video_caps(factory, raw_side)
                and factory.get_plugin_name() != "v4l2pix"]

    # libav has encoders that GStreamer has no caps for, and which therefore cannot start.
    encoders = [factory for factory in stock("Encoder", Gst.PadDirection.SINK)
                if not written_caps(factory).to_string().startswith("unknown/")]
    for name in (factory.get_name() for factory in encoders):
        watched = "CONVERT name=converted"
        if name in FEW_COLOURS:
            watched = "CONVERT ! identity name=counted"
        start = source_for(name, "BGRx" if name in GREY else "YUY2")
        yield Case(f"encoder/{name}", f"{start} ! {watched} ! {encoder(name)} ! fakesink")

    for decoder in stock("Decoder", Gst.PadDirection.SRC):
        name = decoder.get_name()
        writers = [factory.get_name() for factory in encoders
                   if decoder.can_sink_any_caps(written_caps(factory))]
        if writers:
            # The decoder's namesake, or else an encoder that is not libav's.
            writer = min(writers, key=lambda other: (other != name.replace("dec", "enc"),
                                                     other.startswith("avenc_")))
            yield Case(f"decoder/{name}",
                       f"{source_for(writer, 'I420')} ! videoconvert ! {encoder(writer)}"
                       f" ! {name} ! CONVERT ! {raw('BGRx')} ! {SINK}")


def changing_inputs():
    # Each has the two inputs, the caps after the converter, and our converter.
    dim = {"options": DIM_BARS}
    changes = {
        "untagged": (untagged("BGRx", **dim), untagged("YUY2", **dim), raw("I420"),
                     "v4l2pixconvert"),
        "untagged-yuv": (untagged("I420", **dim), untagged("UYVY", **dim), raw("I420"),
                         "v4l2pixconvert"),
        "tagged": (tagged("BGRx", **dim), tagged("YUY2", **dim), raw("I420"), MATRIX_ONLY),
        "pinned": (tagged("RGB", **dim), source("NV12", "colorimetry=bt709", **dim),
                   raw("I420", "colorimetry=bt601,chroma-site=jpeg"), MATRIX_ONLY),
    }
    for name, muxer, player in RECORDERS:
        for change, (first, second, caps, ours) in changes.items():
            yield Case(f"muxer/{name}-{muxer}/{change}",
                       f"concat name=c ! CONVERT name=converted ! {caps} ! {encoder(name)}"
                       f" ! {muxer} ! filesink location=FOLDER/clip {first} ! c. {second} ! c.",
                       after=f"filesrc location=FOLDER/clip ! {player} ! fakesink name=lossy",
                       ours=ours)
        # The converter chooses the format here. From RGB we keep all the chroma where the
        # encoder can, as vp9enc does with 4:4:4, so the formats need not be equal.
        if name != "identity":
            yield Case(f"muxer/{name}-{muxer}/open",
                       f"{source('BGRx', **dim)} ! CONVERT name=converted ! {encoder(name)}"
                       f" ! {muxer} ! filesink location=FOLDER/clip",
                       after=f"filesrc location=FOLDER/clip ! {player} ! fakesink name=lossy")


def demuxers():
    # Each pad must find the branch that can take it, whichever comes first.
    tracks = {
        "jpeg": (f"{source('I420')} ! jpegenc", "jpegdec ! fakesink async=false name=seen2"),
        "audio": ("audiotestsrc num-buffers=3 ! audio/x-raw,format=S16LE",
                  "audioconvert ! fakesink async=false"),
    }
    for muxer, demuxer in (("matroskamux", "matroskademux"), ("qtmux", "qtdemux")):
        video = source("UYVY")
        for kind, (track, branch) in tracks.items():
            for order, (first, second) in (("first", (track, video)), ("last", (video, track))):
                yield Case(f"demuxer/{demuxer}/{kind}-{order}",
                           f"filesrc location=FOLDER/clip ! {demuxer} name=d"
                           f" d. ! CONVERT ! {raw('RGB')} ! {SINK} async=false d. ! {branch}",
                           before=f"{first} ! {muxer} name=m ! filesink location=FOLDER/clip"
                                  f" {second} ! m.")


def cases():
    yield from installed_codecs()
    yield from changing_inputs()
    yield from demuxers()
    for name, link in RTP.items():
        for video_format in ("BGRx", "YUY2"):
            yield Case(f"rtp/{name}/{video_format}",
                       f"{source(video_format, options=DIM_BARS)} ! CONVERT name=converted"
                       f" ! {link} ! CONVERT ! {raw('RGB')}"
                       f" ! fakesink name={'lossy' if 'dec' in link else 'seen'}")
