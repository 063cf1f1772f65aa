# Runs a case with both converters and says whether ours did as well.
# SPDX-License-Identifier: LGPL-2.1-or-later
import picture
from gstreamer import GLib, Gst
from recording import Failure, run

# Caps fields that no converter may change, and what they mean when absent.
KEPT_FIELDS = {
    "width": None, "height": None, "framerate": None, "pixel-aspect-ratio": "1/1",
    "interlace-mode": "progressive", "field-order": None, "multiview-mode": "mono",
}
KEPT_METAS = ("GstVideoOverlayCompositionMeta", "GstVideoTimeCodeMeta", "GstVideoCaptionMeta",
              "GstVideoRegionOfInterestMeta")
LOG_DOMAINS = (None, "GLib", "GLib-GObject", "GStreamer", "GStreamer-Base", "GStreamer-Video")
STOCK_REPEATS = 30

criticals = []
for domain in LOG_DOMAINS:
    GLib.log_set_handler(domain, GLib.LogLevelFlags.LEVEL_CRITICAL,
                         lambda _, level, text, data: criticals.append(text), None)


def field(caps, name):
    """As text, since Python has no type for some values."""
    text = caps.get_structure(0).to_string().rstrip(";")
    for entry in text.split(", ")[1:]:
        if entry.startswith(name + "="):
            return entry.partition(")")[2]
    return KEPT_FIELDS.get(name)


def facts(case, frame):
    """All that must be equal in two frames."""
    buffer = frame.buffer
    found = {name: field(frame.caps, name) for name in (*KEPT_FIELDS, *case.same_fields)}
    found["the caps feature"] = frame.caps.get_features(0).to_string()
    for name in KEPT_METAS:
        info = Gst.meta_get_info(name)
        found[name] = buffer.get_n_meta(info.api) if info else 0
    if not case.live:
        # TAG_MEMORY is a pool's note to itself.
        found["flags"] = hex(buffer.mini_object.flags & ~int(Gst.BufferFlags.TAG_MEMORY))
        found.update(pts=buffer.pts, dts=buffer.dts, duration=buffer.duration)
    return found


def stream_difference(case, stock, ours):
    for name, expected in stock.items():
        frames = ours.get(name, [])
        if len(frames) != len(expected):
            return f"{name}: {len(frames)} frames, not {len(expected)}"
        for index, pair in enumerate(zip(expected, frames)):
            right, found = (facts(case, frame) for frame in pair)
            for fact in right:
                if found[fact] != right[fact]:
                    return f"{name}, frame {index}: {fact} is {found[fact]}, not {right[fact]}"
    return None


def picture_difference(case, stock, ours):
    with picture.Screen() as stock_screen, picture.Screen() as our_screen:
        for name in stock:
            if name.startswith("counted"):
                continue
            for index, (right, found) in enumerate(zip(stock[name], ours[name])):
                if picture.are_identical(right, found):
                    continue
                difference = picture.difference(stock_screen.show(right), our_screen.show(found),
                                                lossy=name.startswith("lossy"))
                if difference:
                    return (f"{name}, frame {index}: {difference} "
                            f"({coding(found)} against {coding(right)})")
    return None


def coding(frame):
    return f"{field(frame.caps, 'format')} {field(frame.caps, 'colorimetry') or 'untagged'}"


def stock_races(case, stock, announce):
    """Some stock elements, such as alphacombine, now and then drop or repeat a frame."""
    announce("stock")
    return not case.complaint and any(
        stream_difference(case, stock, run(case, case.stock)) for _ in range(STOCK_REPEATS))


def judge(case, announce):
    """Returns 'alike', 'unsteady', 'skipped' or 'worse', and why.

    announce is called with 'stock' or 'ours' before each run, so that a crash or a hang can be
    laid at the right door.
    """
    announce("stock")
    criticals.clear()
    try:
        stock = run(case, case.stock)
    except Failure as failure:
        return "skipped", f"fails with videoconvert too: {failure}"
    if not stock or not all(stock.values()):
        return "skipped", "gives no frames with videoconvert"
    if any(frame.buffer.has_flags(Gst.BufferFlags.CORRUPTED) for frame in stock.get("lossy", [])):
        return "skipped", "the file that is written with videoconvert does not decode whole"

    # Some stock elements log a critical and carry on, rightly or not. We need not match that.
    bad_verdict = "skipped" if criticals else "worse"
    excuse = f"; videoconvert's run logs '{criticals[0]}'" if criticals else ""

    announce("ours")
    try:
        ours = run(case, case.ours)
        if criticals and not excuse:
            return "worse", f"critical: {criticals[0]}"
        difference = stream_difference(case, stock, ours)
        if difference and stock_races(case, stock, announce):
            return "unsteady", "runs with videoconvert differ in their frames' number or times"
        if difference:
            return bad_verdict, difference + excuse
        difference = picture_difference(case, stock, ours)
    except Failure as failure:
        return bad_verdict, f"{failure}{excuse}"
    if not difference:
        return "alike", ""

    announce("stock")
    if case.may_vary and picture_difference(case, stock, run(case, case.stock)):
        return "unsteady", "two runs with videoconvert differ, so pictures are not compared"
    return bad_verdict, difference + excuse
