#!/usr/bin/env python3
"""Converts the first frame of a dump to a PPM picture, with no pipeline."""
# SPDX-License-Identifier: LGPL-2.1-or-later

import argparse
import sys

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstV4l2Pix", "1.0")
from gi.repository import GLib, Gst, GstV4l2Pix  # noqa: E402


def convert(args: argparse.Namespace) -> None:
    size = args.width, args.height
    source = GstV4l2Pix.Info.new(args.format, *size, args.bytesperline)
    rgb = GstV4l2Pix.Info.new("RGB24", *size, 0)
    converter = GstV4l2Pix.Converter.new(source, rgb, None)

    with open(args.dump, "rb") as dump:
        data = dump.read(source.get_size())
    frame = Gst.Buffer.new_wrapped(data) if data else Gst.Buffer.new()
    picture = converter.convert_buffer(frame)

    with open(args.out, "wb") as out:
        out.write(b"P6\n%d %d\n255\n" % size)
        out.write(picture.extract_dup(0, picture.get_size()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("format")
    for name in "width", "height", "bytesperline":
        parser.add_argument(name, type=int)
    parser.add_argument("dump")
    parser.add_argument("out")
    args = parser.parse_args()

    Gst.init(None)
    try:
        convert(args)
    except GLib.Error as error:
        sys.exit(error.message)
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
