# What a case is, and the pieces that the cases' pipelines share.
# SPDX-License-Identifier: LGPL-2.1-or-later
from dataclasses import dataclass
from typing import Callable, Optional, Tuple

WIDTH, HEIGHT, FRAMES = 160, 96, 3
SINK = "fakesink name=seen"
TO_RGB = f"CONVERT ! video/x-raw,format=RGB ! {SINK}"
# Loses a buffer's metas and nothing else.
DROP_META = "gdppay ! gdpdepay"
# For lossy codecs. These bars do not clip, so that a wrong range shows in most of the picture.
DIM_BARS = "pattern=smpte75"
# For cases with a stated curve on each side. By default we convert between the two, which
# videoconvert does not.
MATRIX_ONLY = "v4l2pixconvert color-mode=matrix"


@dataclass
class Case:
    """A pipeline in gst-launch's syntax, with CONVERT where the converter goes.

    An element's name says what is recorded there:
      seen*       the frames that enter it
      converted*  the frames that leave it
      lossy*      the frames that enter it, which have been through a lossy codec
      counted*    the frames that enter it, without their pictures
    """

    name: str
    pipeline: str
    # Pipelines that run first and last, to write a file or to play one back.
    before: Optional[str] = None
    after: Optional[str] = None
    # Called with the pipeline before it starts, to feed it or to seek.
    drive: Optional[Callable] = None
    stock: str = "videoconvert"
    ours: str = "v4l2pixconvert"
    # Caps fields that must be equal, besides those that no converter may change.
    same_fields: Tuple[str, ...] = ()
    # A live pipeline has no end and no repeatable times, so only its first picture counts.
    live: bool = False
    # Whether the pipeline may draw at random or by the clock. Its pictures are left out only if
    # two stock runs show that it does.
    may_vary: bool = False
    # For a deliberate fault: words that the comparison must complain with.
    complaint: Optional[str] = None
    # Seconds after which our run counts as hung, if not the usual limit.
    limit: Optional[float] = None


def raw(video_format, fields=""):
    return f"video/x-raw,format={video_format}" + (f",{fields}" if fields else "")


def is_rgb(video_format):
    return "RGB" in video_format or "BGR" in video_format


def source(video_format, fields="", options="", frames=FRAMES, size=(WIDTH, HEIGHT)):
    """Saturated bars, and a patch of grey noise that differs in each frame."""
    caps = raw(video_format, f"width={size[0]},height={size[1]},framerate=25/1")
    return (f"videotestsrc num-buffers={frames} {options} ! {caps}"
            + (f",{fields}" if fields else ""))


def tagged(video_format, **options):
    colorimetry = "sRGB" if is_rgb(video_format) else "bt601"
    return source(video_format, f"colorimetry={colorimetry}", **options)


def untagged(video_format, **options):
    """The same with caps that state no colorimetry, as most applications' do."""
    width, height = options.get("size", (WIDTH, HEIGHT))
    caps = raw(video_format, f"width={width},height={height},framerate=25/1")
    return f'{source(video_format, **options)} ! capssetter replace=true caps="{caps}"'
