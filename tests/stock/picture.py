# Decides whether two frames show nearly the same picture.
# SPDX-License-Identifier: LGPL-2.1-or-later
import numpy

from gstreamer import Gst, GstVideo
from recording import Failure

# In 8-bit codes. On random colours, videoconvert 1.22's RGB is up to 4.7 codes darker than real
# numbers give, and each side rounds once more. A wrong range is up to 20 codes off, BT.709's
# curve for sRGB's up to 16, and BT.709's matrix for BT.601's up to 32.
BOUND = 6
# Converters are free to choose a chroma filter. So near a change of colour, chroma may be off by
# as much as that change. This is how near, in pixels: one chroma sample of 4:1:0, or of
# interlaced 4:2:0.
REACH = 4
# Such chroma can push R, G or B out of range, and clipping then moves luma by up to this share.
CLIPPING = 0.42
# A lossy codec rings differently on pictures that are one code apart. The controls show that
# a wrong matrix or range spoils more pixels than this.
LOSSY_SHARE = 0.1

RGBA_TO_YCBCRA = numpy.array([
    [0.299, 0.587, 0.114, 0],
    [-0.1687, -0.3313, 0.5, 0],
    [0.5, -0.4187, -0.0813, 0],
    [0, 0, 0, 1],
], numpy.float32)


class Screen:
    """Shows frames as a player does: by their matrix and range, whatever their curve."""

    def __enter__(self):
        self.pipeline = None
        return self

    def __exit__(self, *exception):
        if self.pipeline:
            self.pipeline.set_state(Gst.State.NULL)

    def show(self, frame):
        """Returns the planes Y', Cb, Cr and alpha."""
        if not self.pipeline:
            self.pipeline = Gst.parse_launch(
                "appsrc name=in format=time ! videoconvert dither=none"
                " ! appsink name=out sync=false caps=video/x-raw,format=RGBA")
            self.pipeline.set_state(Gst.State.PLAYING)
        caps = frame.caps.copy()
        caps.set_features(0, None)
        buffer = frame.buffer.copy()
        buffer.pts = buffer.dts = 0
        self.pipeline.get_by_name("in").emit("push-sample", Gst.Sample.new(buffer, caps))
        sample = self.pipeline.get_by_name("out").emit("try-pull-sample", 5 * Gst.SECOND)
        if not sample:
            raise Failure(f"videoconvert cannot show {buffer.get_size()} bytes of "
                          f"{caps.to_string()}")
        pixels = numpy.frombuffer(bytes_of(sample.get_buffer()), numpy.uint8)
        pixels = pixels.reshape(-1, caps.get_structure(0).get_value("width"), 4)
        pixels = pixels.astype(numpy.float32)
        if not has_alpha(caps):
            # videoconvert may have copied a padding byte there.
            pixels[..., 3] = 255
        return numpy.einsum("pc,yxc->pyx", RGBA_TO_YCBCRA, pixels, order="C")


def has_alpha(caps):
    video_format = GstVideo.VideoFormat.from_string(caps.get_structure(0).get_string("format"))
    return GstVideo.VideoFormat.get_info(video_format).flags & GstVideo.VideoFormatFlags.ALPHA


def bytes_of(buffer):
    return buffer.extract_dup(0, buffer.get_size())


def are_identical(stock, ours):
    return stock.caps.is_equal(ours.caps) and bytes_of(stock.buffer) == bytes_of(ours.buffer)


def nearby(extreme, planes):
    """The extreme of the samples within REACH of each."""
    _, height, width = planes.shape
    planes = numpy.pad(planes, ((0, 0), (REACH, REACH), (REACH, REACH)), "edge")
    steps = range(2 * REACH + 1)
    planes = extreme.reduce([planes[:, step:step + height] for step in steps])
    return extreme.reduce([planes[:, :, step:step + width] for step in steps])


def colour_change(picture):
    chroma = picture[1:3]
    return (nearby(numpy.maximum, chroma) - nearby(numpy.minimum, chroma)).max(axis=0)


def difference(stock, ours, lossy):
    """Describes how two shown pictures differ beyond the bound, or returns None."""
    error = abs(stock - ours)
    if error.max() <= BOUND:
        return None
    # The smaller of the two, so that what only one picture has excuses nothing.
    change = numpy.minimum(colour_change(stock), colour_change(ours))
    excess = error - BOUND - numpy.multiply.outer([CLIPPING, 1, 1, 0], change)
    share = (excess > 0).any(axis=0).mean()
    if share <= (LOSSY_SHARE if lossy else 0):
        return None
    _, y, x = numpy.unravel_index(excess.argmax(), excess.shape)
    ours_there, stock_there = (
        [int(round(value)) for value in picture[:, y, x]] for picture in (ours, stock))
    return (f"the picture differs in {share:.2%} of its pixels; "
            f"Y'CbCrA at {x},{y} is {ours_there}, not {stock_there}")
