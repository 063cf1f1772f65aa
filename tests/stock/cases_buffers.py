# Buffers that are out of the ordinary: their flags, metas, strides and sizes.
# SPDX-License-Identifier: LGPL-2.1-or-later
import ctypes

from case import FRAMES, SINK, TO_RGB, Case, raw, source
from gstreamer import Gst, GstVideo


def push(data, *changes):
    """Pushes a buffer for each change, which is a function that prepares it."""
    def drive(pipeline):
        appsrc = pipeline.get_by_name("app")
        pipeline.set_state(Gst.State.PAUSED)
        for index, change in enumerate(changes):
            buffer = Gst.Buffer.new_wrapped(data)
            buffer.duration = 40 * Gst.MSECOND
            buffer.pts = buffer.dts = index * buffer.duration
            change(buffer)
            appsrc.emit("push-buffer", buffer)
        appsrc.emit("end-of-stream")
    return drive


def app(caps, width=64, height=16):
    return f"appsrc name=app format=time caps={caps},width={width},height={height},framerate=25/1"


def ramps(width, height, padding=0):
    """Rows of three-byte pixels, each channel with its own slope."""
    return b"".join(bytes(value for x in range(width) for value in (3 * x, 12 * y, 250 - x - y))
                    + bytes(padding) for y in range(height))


class VideoMeta(ctypes.Structure):
    """GstVideoMeta as far as its functions, which introspection cannot set."""

    MAP = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_uint, ctypes.c_void_p,
                           ctypes.POINTER(ctypes.c_void_p), ctypes.POINTER(ctypes.c_int),
                           ctypes.c_int)
    UNMAP = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_uint, ctypes.c_void_p)
    _fields_ = [
        ("meta_flags", ctypes.c_int), ("info", ctypes.c_void_p), ("buffer", ctypes.c_void_p),
        ("flags_to_n_planes", ctypes.c_int * 6), ("offset", ctypes.c_size_t * 4),
        ("stride", ctypes.c_int * 4), ("map", MAP), ("unmap", UNMAP),
    ]


PIXELS_ELSEWHERE = ctypes.create_string_buffer(ramps(64, 16, 8))


@VideoMeta.MAP
def map_elsewhere(meta, plane, info, data, stride, flags):
    # The GstMapInfo's second field must hold the flags, which unmapping reads.
    ctypes.c_int.from_address(info + ctypes.sizeof(ctypes.c_void_p)).value = flags
    data[0], stride[0] = ctypes.addressof(PIXELS_ELSEWHERE), 200
    return True


@VideoMeta.UNMAP
def unmap_elsewhere(meta, plane, info):
    return True


def add_meta_with_own_map(buffer):
    # The hash of a wrapped structure is its address.
    meta = VideoMeta.from_address(hash(GstVideo.buffer_add_video_meta(
        buffer, GstVideo.VideoFrameFlags.NONE, GstVideo.VideoFormat.BGR, 64, 16)))
    meta.map, meta.unmap = map_elsewhere, unmap_elsewhere


def cases():
    def meta(video_format, planes, offset, stride):
        return lambda buffer: GstVideo.buffer_add_video_meta_full(
            buffer, GstVideo.VideoFrameFlags.NONE, video_format, 64, 16, planes,
            [offset, 0, 0, 0], [stride, 0, 0, 0])

    def region(buffer):
        GstVideo.buffer_add_video_region_of_interest_meta(buffer, "face", 1, 2, 3, 4)

    def set_bit(bit):
        def change(buffer):
            buffer.mini_object.flags |= 1 << bit
        return change

    bgr = GstVideo.VideoFormat.BGR
    # From LIVE to the last of the video flags. GAP is left out: videoconvert clears it, and we
    # keep it, since a blank frame stays blank.
    flags = [set_bit(bit) for bit in range(4, 28) if 1 << bit != Gst.BufferFlags.GAP]
    for name, caps in (("equal", raw("BGR")), ("converted", raw("Y444"))):
        tail = f"CONVERT ! {caps} ! {SINK}"
        for mode in ("progressive", "interleaved", "mixed"):
            yield Case(f"buffer/flags/{mode}-{name}",
                       f"{app(raw('BGR', f'interlace-mode={mode}'))} ! {tail}",
                       drive=push(ramps(64, 16), *flags))
        plain = f"{app(raw('BGR'))} ! {tail}"
        yield Case(f"buffer/region/{name}", plain, drive=push(ramps(64, 16), region))
        yield Case(f"buffer/padded/{name}", plain,
                   drive=push(ramps(64, 16, 8), meta(bgr, 1, 0, 200)))
        yield Case(f"buffer/bottom-up/{name}", plain,
                   drive=push(ramps(64, 16), meta(bgr, 1, 15 * 192, -192)))
    yield Case("buffer/own-map", f"{app(raw('BGR'))} ! {TO_RGB}",
               drive=push(bytes(64 * 16 * 3), add_meta_with_own_map))
    yield Case("buffer/timecode", f"{source('I420')} ! timecodestamper ! {TO_RGB}")

    # videoconvert cannot read these alone, so it gets the stock element that can.
    yield Case("buffer/unpadded-rows", f"{app(raw('BGR'), width=65)} ! {TO_RGB}",
               drive=push(ramps(65, 16), *[lambda buffer: None] * FRAMES),
               stock="rawvideoparse format=bgr width=65 height=16 plane-strides=<195>"
                     " frame-size=3120 ! videoconvert")
    yield Case("buffer/bayer-from-v4l2src", f"{app('video/x-bayer,format=rggb')} ! {TO_RGB}",
               drive=push((bytes([200, 120]) * 32 + bytes([120, 40]) * 32) * 8,
                          *[meta(GstVideo.VideoFormat.ENCODED, 0, 0, 0)] * FRAMES),
               stock="bayer2rgb ! videoconvert")

    def write_stopped_recording(pipeline):
        with open(pipeline.get_by_name("file").get_property("location"), "wb") as file:
            file.write(bytes([100]) * (2 * 1920 * 1080 * 3 // 2 + 2500000))

    for name, link in (("pulled", "!"), ("pushed", "! queue !")):
        yield Case(f"buffer/stopped-recording/{name}",
                   f"filesrc name=file blocksize=65536 location=FOLDER/dump {link} CONVERT"
                   " ! fakesink name=counted", drive=write_stopped_recording,
                   stock="rawvideoparse format=nv12 width=1920 height=1080",
                   ours="v4l2pixparse pixelformat=NV12 width=1920 height=1080")
