#!/usr/bin/env python3
# Tests that the command sees through what devices add to a frame.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""The arguments are those that command_case.py describes."""

import math
import os
import random
import re
import unittest

from command_case import Case, words

WIDTH, HEIGHT = 160, 120


def scene(seed=0, width=WIDTH, height=HEIGHT):
    """Rows of soft shapes with a little grain, from 0 to 1."""
    rng = random.Random(seed)
    return [[0.45 + 0.2 * math.sin(x / 9 + 2 * math.sin(y / 13)) +
             0.2 * math.cos(y / 7 + x * x / 900) + rng.random() / 80
             for x in range(width)] for y in range(height)]


def grey(seed=0):
    return [bytes(round(255 * value) for value in row) for row in scene(seed)]


def mosaic(bits):
    return [[round((2**bits - 1) * value * (0.5, 1, 0.7)[y % 2 + x % 2])
             for x, value in enumerate(row)] for y, row in enumerate(scene())]


def chroma(phase):
    return [bytes(round(128 + 20 * math.sin(x / 7 + y / 5 + phase)) for x in range(WIDTH // 2))
            for y in range(HEIGHT // 2)]


def planes(name):
    u, v = chroma(0), chroma(2)
    if name == 'YUV420':
        return [grey(), u, v]
    return [grey(), [bytes(value for pair in zip(*rows) for value in pair) for rows in zip(u, v)]]


def pad(rows, stride, count=0, fill=b'\0'):
    filler = fill * stride
    return [row + filler[len(row):stride] for row in rows] + [filler[:stride]] * (count - len(rows))


def tile(rows, across, down):
    rows = pad(rows, -(-WIDTH // across) * across, -(-len(rows) // down) * down)
    return b''.join(row[x:x + across] for y in range(0, len(rows), down)
                    for x in range(0, len(rows[0]), across) for row in rows[y:y + down])


def stream(row, bits, order):
    ordered = row if order == 'little' else row[::-1]
    return sum(value << bits * x for x, value in enumerate(ordered)).to_bytes(
        len(row) * bits // 8, order)


class Guess(Case):
    def assert_first(self, data, name, flags):
        """The first guess is the same whether the size is given or not."""
        self.write('in', data)
        for more in '', f'--size {WIDTH}x{HEIGHT}':
            with self.subTest(f'{name} {flags} {more}'):
                printed = self.tool(f'guess in {more}').decode()
                self.assertEqual(
                    re.search('convert (.*?)( --look natural)? in in-1.png', printed)[1],
                    f'--format {name} --size {WIDTH}x{HEIGHT} --bytesperline {flags}')

    def test_thermal_with_uneven_rows(self):
        # The high bytes of the second would pass for the chroma of YUYV.
        for level, span, rows, columns in (18000, 2000, 90, 30), (29500, 200, 12, 0):
            self.assert_first(b''.join(
                words(*(round(level + span * value + y % 2 * rows + x % 2 * columns)
                        for x, value in enumerate(row))) for y, row in enumerate(scene())),
                'Y16', '320')

    def test_padding_that_is_not_zero(self):
        deep = [words(*row) for row in mosaic(10)]
        self.assert_first(b''.join(pad(deep, 384, fill=b'\xef\xbe\xad\xde')), 'SRGGB10', '384')
        self.assert_first(b''.join(row + older[40:72] for row, older in zip(grey(), grey()[::-1])),
                          'GREY', '192')

    def test_headers(self):
        rows = [words(*row) for row in mosaic(12)]
        for size in 17, 1024, 4096:
            self.assert_first(b'RAW 1.0\n'.ljust(size, b'\0') + b''.join(rows),
                              'SRGGB12', f'320 --skip {size}')
        # A row of embedded data belongs to the frame, and a trailer is no header.
        self.assert_first(b'RAW'.ljust(64) + bytes(320) + b''.join(rows[1:]),
                          'SRGGB12', '320 --skip 64')
        self.assert_first(b''.join(rows) + bytes(100), 'SRGGB12', '320')

    def test_tiles(self):
        luma, colour = planes('NV12')
        for name, across, down, stride in [
                ('MM21', 16, (32, 16), 160), ('NV12_32L32', 32, (32, 32), 160),
                ('NV12_4L4', 4, (4, 4), 160)]:
            self.assert_first(tile(luma, across, down[0]) + tile(colour, across, down[1]),
                              name, stride)

    def test_packings(self):
        for bits, order, packing in (10, 'little', 'lsb-first'), (12, 'big', 'msb-first'):
            self.assert_first(
                b''.join(pad([stream(row, bits, order) for row in mosaic(bits)], 256)),
                f'SRGGB{bits}P', f'256 --packing {packing}')
        self.assert_first(bytes(
            byte for row in mosaic(12) for a, b in zip(row[::2], row[1::2])
            for byte in (a >> 4, a % 16 | b % 16 << 4, b >> 4)), 'SRGGB12P', '240 --packing gige')

    def test_bits_in_a_word(self):
        samples = [value for row in mosaic(10) for value in row]
        # A Jetson repeats the top bits below the sample.
        self.assert_first(words(*(value << 6 | value >> 4 for value in samples)),
                          'SRGGB10', '320 --sample-shift 6')
        self.assert_first(words(*(value << 2 for value in samples)), 'SRGGB12', '320')

    def test_three_frames_are_not_three_planes(self):
        self.assert_first(b''.join(row for seed in range(3) for row in grey(seed)), 'GREY', '160')

    def test_frames_without_an_edge_between_them(self):
        def frame(seed):
            rows = grey(seed)
            return b''.join(rows[:HEIGHT // 2] + rows[HEIGHT // 2:0:-1])

        self.assert_first(frame(0) + frame(1), 'GREY', '160')

    def test_stored_heights(self):
        for name, stride, rows, fill, frames in [
                ('NV12', 160, 128, b'\0', 1), ('NV12', 192, 128, b'\x80', 2),
                ('YUV420', 192, 144, b'\0', 1)]:
            data = frames * b''.join(
                row for plane in planes(name) for row in pad(
                    plane, stride * len(plane[0]) // WIDTH, rows * len(plane) // HEIGHT, fill))
            flags = f'{stride} --stored-height {rows}'
            self.assert_first(data, name, flags)
            self.assertEqual(
                self.tool(f'convert --format {name} --size {WIDTH}x{HEIGHT} --to {name} in -',
                          said=f'using --bytesperline {flags}\n'),
                frames * b''.join(row for plane in planes(name) for row in plane))

    def test_a_short_pipe_counts_as_a_file(self):
        luma, colour = planes('NV12')
        line = f'convert --format NV12 --size {WIDTH}x{HEIGHT} - -'
        tight = b''.join(luma + colour)
        expected = self.tool(line, input=tight)
        self.assertEqual(self.tool(
            line + ' --skip 3', said='--stored-height 128',
            input=b'abc' + b''.join(pad(luma, WIDTH, 128) + pad(colour, WIDTH, 64))), expected)
        for frames in 3, 9:
            self.assertEqual(self.tool(f'{line} --frame {frames - 1}',
                                       input=bytes(len(tight) * (frames - 1)) + tight), expected)
        # One that stays open is not waited for.
        reader, writer = os.pipe()
        os.write(writer, tight)
        self.assertEqual(self.tool(line, stdin=reader), expected)
        os.close(reader)
        os.close(writer)

    def test_stored_height_of_columns(self):
        luma, colour = planes('NV12')
        self.write('in', tile(luma + colour, 128, 180))
        self.assertEqual(
            self.tool(f'convert --format NC12 --size {WIDTH}x118 --to NV12 in -',
                      said='--bytesperline 180 --stored-height 120'),
            b''.join(luma[:118] + colour[:59]))
        self.assertRegex(self.tool(f'guess --size {WIDTH}x118 in'),
                         rb'\A1.*\n.* NV12_COL128 .* 180 --stored-height 120 ')


if __name__ == '__main__':
    unittest.main()
