#!/usr/bin/env python3
# Tests DNG output by reading it back with LibRaw.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""The arguments are those that command_case.py describes."""

import json
import random
import re
import shutil
import struct
import subprocess
import unittest

from command_case import HAS_TIFF, Case, words

# LibRaw reads nothing much smaller.
WIDTH, HEIGHT = 40, 26
SIZE = f'--size {WIDTH}x{HEIGHT}'
MATRIX = [1.5, -0.3, -0.2, -0.25, 1.4, -0.15, 0.1, -0.7, 1.6]
BLACK_LEVEL, WHITE_LEVEL, AS_SHOT_NEUTRAL, BASELINE_EXPOSURE = 50714, 50717, 50728, 50730


def read_netpbm(data):
    header = re.match(rb'P[56]\s(\d+)\s(\d+)\s65535\s', data)
    body = data[header.end():]
    return int(header[1]), int(header[2]), list(struct.unpack(f'>{len(body) // 2}H', body))


def read_tags(data):
    """Returns the values of the tags that hold longs or rationals."""
    start, = struct.unpack_from('<I', data, 4)
    tags = {}
    for index in range(struct.unpack_from('<H', data, start)[0]):
        tag, kind, count, value = struct.unpack_from('<HHII', data, start + 2 + 12 * index)
        if kind == 4:
            tags[tag] = [value]
        elif kind in (5, 10):
            parts = struct.unpack_from(f'<{2 * count}{"I" if kind == 5 else "i"}', data, value)
            tags[tag] = [top / bottom for top, bottom in zip(parts[::2], parts[1::2])]
    return tags


def flat_mosaic(red, green, blue):
    return words(*([red, green] * (WIDTH // 2) + [green, blue] * (WIDTH // 2)) * (HEIGHT // 2))


@unittest.skipUnless(HAS_TIFF, 'built without libtiff')
@unittest.skipUnless(shutil.which('unprocessed_raw'), 'no LibRaw (libraw-bin)')
class Dng(Case):
    def libraw(self, line):
        return subprocess.run([*line.split(), 'out.dng'], stdout=subprocess.PIPE,
                              check=True).stdout

    def samples(self):
        self.libraw('unprocessed_raw -q')
        return read_netpbm(self.read('out.dng.pgm'))

    def mosaic(self):
        return re.search(rb'Filter pattern: (....)', self.libraw('raw-identify -v'))[1].decode()

    def test_every_bayer_format_keeps_its_samples(self):
        formats = [entry for entry in json.loads(self.tool('formats --json bayer'))
                   if entry['support'] == 'convert' and entry.get('mosaic')]
        self.assertGreater(len(formats), 40)
        for entry in formats:
            with self.subTest(entry['name']):
                self.check_samples(entry['name'], entry['mosaic'], entry['depth'])

    def check_samples(self, name, mosaic, depth):
        size = json.loads(self.tool(f'info {name} {SIZE} --json'))['sizeimage']
        self.write('in', bytes(random.Random(1).choices(range(256), k=size)))
        line = f'convert --format {name} {SIZE} in'
        # Random bytes also set the bits above the depth.
        plain = self.tool(f'{line} --to S{mosaic}{depth} -', said='.*')
        self.tool(f'{line} out.dng', said='.*')
        expected = plain if depth == 8 else struct.unpack(f'<{WIDTH * HEIGHT}H', plain)
        self.assertEqual(self.samples(), (WIDTH, HEIGHT, list(expected)))
        self.assertEqual(self.mosaic(), mosaic)
        self.assertEqual(read_tags(self.read('out.dng'))[WHITE_LEVEL], [2**depth - 1])

    def test_compressed_bayer(self):
        # Mode 1, in which a level of 100 throughout is the sample 6400.
        word = 64 << 25 | 64 << 18 | 64 << 11 | 100 << 2 | 1
        self.write('in', struct.pack('<I', word) * (WIDTH * HEIGHT // 4))
        self.tool(f'convert --format PISP_COMP1_BGGR {SIZE} in out.dng')
        self.assertEqual(self.samples()[2], [6400 + 2048] * (WIDTH * HEIGHT))
        self.assertEqual(self.mosaic(), 'BGGR')

    def test_odd_crop_shifts_the_mosaic(self):
        self.write('in', words(*range(WIDTH * HEIGHT)))
        for left, top, mosaic in (1, 0, 'GRBG'), (0, 1, 'GBRG'), (3, 1, 'BGGR'):
            self.write('out.dng', self.tool(
                f'convert --format SRGGB12 {SIZE} --crop-left {left} --crop-top {top} '
                '--black-level 9 --red-gain 2 --to dng in -'))
            self.assertEqual(self.mosaic(), mosaic)
            self.assertEqual(self.samples(), (WIDTH - left, HEIGHT - top, [
                y * WIDTH + x for y in range(top, HEIGHT) for x in range(left, WIDTH)]))

    def test_libraw_develops_the_stated_values(self):
        raw, gains, black, white = (700, 1500, 1100), (1.9, 1, 1.4), 200, 3900
        self.write('in', flat_mosaic(*raw))
        self.tool(f'convert --format SRGGB12 {SIZE} --black-level {black} --white-level {white} '
                  '--red-gain 1.9 --blue-gain 1.4 in out.dng --color-matrix',
                  ','.join(map(str, MATRIX)))
        balanced = [(code - black) / (white - black) * gain for code, gain in zip(raw, gains)]
        expected = [65535 * sum(a * b for a, b in zip(MATRIX[row:], balanced))
                    for row in (0, 3, 6)]
        # The camera's balance, linear sRGB, and the white level as it is stated.
        pixels = read_netpbm(self.libraw('dcraw_emu -w -4 -h -c 0 -o 1 -Z -'))[2]
        self.assert_near(pixels[300:303], expected, 65535 / 1000)

    def test_natural_look_stores_the_automatic_values(self):
        rng = random.Random(1)
        self.write('in', words(*[
            round(64 + (y * WIDTH + x) / 4 * (0.5, 1, 0.8)[y % 2 + x % 2] + rng.random())
            for y in range(HEIGHT) for x in range(WIDTH)]))
        line = f'convert --format SRGGB10 {SIZE} --look natural in '
        self.tool(line + 'out.png', said='automatic')
        said = {name: float(value) for name, value in re.findall(r'--(\S+) ([\d.]+)', self.said)}
        self.tool(line + 'out.dng', said='automatic')
        # Stating it would clip the highlights.
        self.assertNotIn('--white-level', self.said)
        tags = read_tags(self.read('out.dng'))
        self.assert_near([said['red-gain'], said['blue-gain']], [2, 1.25], 0.2)
        self.assert_near(tags[AS_SHOT_NEUTRAL],
                         [1 / said['red-gain'], 1, 1 / said['blue-gain']], 1e-4)
        self.assertEqual(tags[BLACK_LEVEL] + tags[WHITE_LEVEL], [said['black-level'], 1023])
        self.assertAlmostEqual(2**tags[BASELINE_EXPOSURE][0], (1023 - said['black-level']) /
                               (said['white-level'] - said['black-level']), 3)

    def test_grey(self):
        self.write('in', words(*range(WIDTH * HEIGHT)))
        self.tool(f'convert --format Y12 {SIZE} in out.dng')
        self.assertEqual(self.samples()[2], list(range(WIDTH * HEIGHT)))

    def test_what_dng_cannot_hold(self):
        self.write('in', flat_mosaic(1, 2, 3))
        line = f'convert {SIZE} in out.dng --format '
        self.tool(line + 'YUYV', status=1, said='Bayer or grey')
        self.tool(line + 'SRGGB10 --to SRGGB8', status=2, said='own samples')
        self.tool(line + 'SRGGB10 --red-gain 0', status=1, said='no light is white')
        self.tool(line + 'SRGGB10 --demosaic half', said='--demosaic does nothing')
        self.assertEqual(self.samples()[:2], (WIDTH, HEIGHT))


if __name__ == '__main__':
    unittest.main()
