# Runs a case with one converter and records the frames at its named elements.
# SPDX-License-Identifier: LGPL-2.1-or-later
import collections
import functools
import re
import tempfile

from gstreamer import GLib, Gst

Frame = collections.namedtuple("Frame", "caps buffer")
PAD_OF_NAME = {"seen": "sinkpads", "lossy": "sinkpads", "counted": "sinkpads",
               "converted": "srcpads"}


class Failure(Exception):
    """The pipeline did not reach its end."""


def check(message):
    if message.type == Gst.MessageType.ERROR:
        error, details = message.parse_error()
        details = " ".join((details or "").splitlines()[1:])
        raise Failure(f"{message.src.get_name()}: {error.message} {details}")


def wait_for(pipeline, message_type):
    check(pipeline.get_bus().timed_pop_filtered(
        Gst.CLOCK_TIME_NONE, message_type | Gst.MessageType.ERROR))


def record(pipeline, recording, live):
    def on_buffer(pad, info, frames):
        if not (live and frames):
            # A copy, since the next element may draw on the buffer or need it for its pool.
            frames.append(Frame(pad.get_current_caps(), info.get_buffer().copy_deep()))
            if live:
                pipeline.post_message(Gst.Message.new_eos(pipeline))
        return Gst.PadProbeReturn.OK

    def watch(element):
        name = element.get_name()
        side = PAD_OF_NAME.get(name.rstrip("0123456789"))
        if side and name not in recording:
            recording[name] = []
            getattr(element, side)[0].add_probe(
                Gst.PadProbeType.BUFFER, on_buffer, recording[name])

    pipeline.iterate_recurse().foreach(watch)
    return pipeline.connect("deep-element-added", lambda _, parent, element: watch(element))


@functools.lru_cache(maxsize=None)
def gl_display():
    """A display whose GL context lives as long as this process, since making one is slow."""
    keeper = Gst.parse_launch("gltestsrc ! video/x-raw(memory:GLMemory),width=8 ! fakesink")
    keeper.set_state(Gst.State.PAUSED)
    wait_for(keeper, Gst.MessageType.ASYNC_DONE)
    return keeper, keeper.get_context("gst.gl.GLDisplay")


def play(description, recording, drive=None, live=False):
    try:
        pipeline = Gst.parse_launch_full(description, None, Gst.ParseFlags.FATAL_ERRORS)
    except GLib.Error as error:
        raise Failure(error.message) from None
    handler = record(pipeline, recording, live)
    try:
        if re.search(r"(^|! )gl", description):
            pipeline.set_context(gl_display()[1])
        if drive:
            drive(pipeline)
        if pipeline.set_state(Gst.State.PLAYING) == Gst.StateChangeReturn.FAILURE:
            message = pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR)
            if message:
                check(message)
            raise Failure("it does not start")
        wait_for(pipeline, Gst.MessageType.EOS)
    finally:
        pipeline.set_state(Gst.State.NULL)
        pipeline.disconnect(handler)


def run(case, converter):
    """Returns a list of frames for each recorded element's name, or raises Failure."""
    recording = {}
    # Some effects draw at random.
    GLib.random_set_seed(1)
    with tempfile.TemporaryDirectory() as folder:
        def fill_in(description):
            return description.replace("CONVERT", converter).replace("FOLDER", folder)

        if case.before:
            play(fill_in(case.before), recording)
        play(fill_in(case.pipeline), recording, case.drive, case.live)
        if case.after:
            play(fill_in(case.after), recording)
    return recording
