#!/usr/bin/env python3
# Tests that the command says what it corrects, measures or leaves unused.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""The arguments are those that command_case.py describes."""

import math
import re
import unittest

from command_case import HAS_JPEG, Case, words

PALETTE = ','.join(['0xff000000'] * 256)


def report(fourcc, size, stride, sizeimage, side='Capture', more=''):
    return (f"Format Video {side}:\n\tWidth/Height : {size}\n\tPixel Format : '{fourcc}'\n"
            f'\tBytes per Line : {stride}\n\tSize Image : {sizeimage}\n{more}').encode()


def scene(width, height):
    """Rows of 10-bit samples with a green cast."""
    return [[round(64 + (300 + 250 * math.sin(x / 9 + math.sin(y / 5))) *
                   (0.5, 1, 0.7)[y % 2 + x % 2]) for x in range(width)] for y in range(height)]


def pack(row, packing):
    if packing == 'lsb-first':
        return sum(value << 10 * x for x, value in enumerate(row)).to_bytes(
            len(row) * 5 // 4, 'little')
    groups = zip(*[iter(row)] * 4)
    return b''.join(bytes([*(value >> 2 for value in group),
                           sum(value % 4 << 2 * x for x, value in enumerate(group))])
                    for group in groups)


class Reports(Case):
    def test_packed_rows_under_an_unpacked_name(self):
        rows = scene(1920, 16)
        expected = b''.join(words(*row) for row in rows)
        self.write('said', report('RG10', '1920/16', 2560, 2560 * 16))
        line = 'convert --from said --to SRGGB10 in -'
        for packing in 'lsb-first', 'mipi':
            self.write('in', b''.join(pack(row, packing).ljust(2560) for row in rows))
            self.assertEqual(
                self.tool(line, said=f'(?s)as SRGGB10P.*suggest --packing {packing}'), expected)
        self.assertEqual(self.tool(line + ' --packing mipi'), expected)
        self.assertEqual(self.tool(line.replace('SRGGB10', 'SBGGR10 --format SBGGR10'),
                                   said='as SBGGR10P'), expected)
        self.assertNotEqual(self.tool(line + ' --packing lsb-first'), expected)

    def test_a_stride_that_only_packed_rows_fit(self):
        line = 'convert --format RG10 --size 1920x2 in out.png --bytesperline '
        self.tool(line + '2560', status=1, said='at least 3840; .* packed format SRGGB10P')
        self.tool(line + '1920', status=1, said='at least 3840\n')

    def test_another_packing_is_pointed_out(self):
        self.write('in', b''.join(pack(row, 'lsb-first') for row in scene(160, 32)))
        line = 'convert --format SRGGB10P --size 160x32 in out.png'
        self.tool(line, said='suggest --packing lsb-first')
        self.tool(line + ' --packing lsb-first')

    def test_bayer_is_never_limited_range_by_report(self):
        self.write('in', words(40, 512, 950, 0) * 2)
        self.write('said', report('RG10', '4/2', 8, 16, more='Quantization : Limited Range'))
        line = 'convert --from said --to SRGGB8,quantization=full in -'
        self.assertEqual(list(self.tool(line, said='taken as full range')[:3]), [10, 128, 237])
        self.assertEqual(list(self.tool(line + ' --quantization limited')[:3]), [0, 130, 255])

    def test_the_side_with_the_format_is_used(self):
        self.write('in', b'yyyy----yyyy----uu--vv--')
        raw = report('YU12', '4/2', 8, 24, 'Output')
        for capture in report('H264', '32/32', 0, 524288), report('YUYV', '4/2', 16, 32):
            self.write('said', capture + raw)
            for name in 'YU12', 'YUV420M':
                self.assertEqual(self.tool(f'convert --from said --format {name} --to YU12 in -'),
                                 b'yyyyyyyyuuvv')
        self.write('said', report('H264', '32/32', 0, 524288) + raw)
        self.assertEqual(self.tool('convert --from said --format YV12 --to YU12 in -'),
                         b'yyyyyyyyvvuu')
        self.tool('convert --from said in out.png', status=1, said='H264 is compressed.*--format')


class IdleFlags(Case):
    def convert(self, name, more, said=''):
        self.tool(f'convert --format {name} --size 4x2 --frame 0 in {more}', said=said)

    def test_each_gets_one_note(self):
        self.write('in', bytes(48))
        for name, more, idle in [
            ('RGB24', 'out.png --auto-levels', '--auto-levels'),
            ('GREY', 'out.png --red-gain 2', '--red-gain'),
            ('GREY', f'out.png --palette {PALETTE}', '--palette'),
            ('GREY', 'out.png --black-level-offset 0', '--black-level-offset'),
            ('GREY', 'out.png --framerate 25', '--framerate'),
            ('GREY', 'out --to Y16 --pixel-aspect-ratio 2/1', '--pixel-aspect-ratio'),
            ('GREY', 'out --to Y16 --xfer-func none', '--xfer-func'),
            ('GREY', 'out.png --pixelformat Y16', '--pixelformat'),
            ('RGB24', 'out.png --ycbcr-enc bt709', '--ycbcr-enc'),
            ('RGB24', 'out.png --chroma-site mpeg2', '--chroma-site'),
            ('YUYV', 'out.png --hsv-enc hsv256', '--hsv-enc'),
            ('YUYV', 'out.png --premultiplied-alpha', '--premultiplied-alpha'),
            ('SRGGB8', 'out.png --to colorspace=srgb', 'colorspace in --to'),
            ('YUYV', 'out.png --to ycbcr-enc=bt709', 'ycbcr-enc in --to'),
            ('YUYV', 'out.png --to framerate=50', 'framerate in --to'),
            ('YUYV', 'out --to NV12,bytesperline=4', 'bytesperline in --to'),
            ('YUYV', 'out --to NV12,quantization=limited', 'quantization in --to'),
        ]:
            with self.subTest(more[:50]):
                self.convert(name, more, rf'\Av4l2pix: {idle} does nothing from {name} .*\n\Z')

    def test_flags_that_count_get_none(self):
        self.write('in', bytes(48))
        for name, more in [
            ('SRGGB8', 'out.png --xfer-func none'),
            ('SRGGB8', 'out.png --colorspace raw --to colorspace=srgb,xfer-func=srgb'),
            ('YUYV', 'out.y4m --framerate 25 --pixel-aspect-ratio 2/1 --quantization full'),
            ('YUYV', 'out.png --colorspace rec709 --ycbcr-enc bt601 --chroma-site mpeg2'),
            ('YUYV', 'out --to NV12,bytesperline=8,ycbcr-enc=bt709,quantization=full'),
        ]:
            with self.subTest(more):
                self.convert(name, more)


class Developing(Case):
    def setUp(self):
        super().setUp()
        self.write('in', b''.join(words(*row) for row in scene(64, 48)))

    def test_automatic_values_can_be_pasted(self):
        for more in ('SRGGB10 --look natural', 'Y10 --look natural',
                     'SRGGB10 --auto-levels --auto-white-balance --red-gain 1.2'):
            with self.subTest(more):
                line = f'convert --size 64x48 --to RGB24 in - --format {more}'
                automatic = self.tool(line, said='automatic values, add --black-level')
                self.assertEqual(self.tool(line + re.search('add( .*)', self.said)[1]), automatic)

    def test_tone_mapped_stills_have_the_srgb_curve(self):
        # 50 cd/m2 in limited-range PQ.
        self.write('in', words(*[450 << 6] * 4, 512 << 6, 512 << 6))
        line = ('convert --size 2x2 --format P010 --colorspace bt2020 --xfer-func smpte2084 '
                '--look natural in out.png')
        self.tool(line)
        self.assert_near(self.png()[1], [136] * 12, 1)
        self.tool(line + ' --color-mode matrix', said=r'\A[^\n]*rules out tone mapping\n\Z')

    def test_words_under_a_packed_name(self):
        self.write('in', words(*[x * 4 + y for y in range(48) for x in range(64)]))
        self.tool('convert --size 64x48 --format SRGGB10P in out.png', said='two bytes a pixel')

    def test_every_kind_of_output_gets_the_same_picture(self):
        for more, width, height in [
            ('SRGGB10 --look natural --crop-left 3 --crop-bottom 7', 61, 41),
            ('SRGGB10 --demosaic half --crop-top 1', 32, 23),
            ('SRGGB10 --color-matrix 0,0,1,0,1,0,1,0,0 --stored-height 48 --height 40', 64, 40),
            ('Y10 --false-color iron', 64, 48),
            ('SRGGB10 --xfer-func smpte2084 --tone-map bt2390', 64, 48),
        ]:
            with self.subTest(more):
                line = f'convert --size 64x48 --format {more} in '
                said = 'automatic' if 'natural' in more else ''
                raw = self.tool(line + '- --to RGB24', said=said)
                self.tool(line + 'out.png --to RGB24', said=said)
                self.assertEqual(self.png()[:2], ((width, height, 8, 2), list(raw)))
                self.assertNotEqual(raw[::3], raw[2::3])
                self.assertRegex(self.tool(line + '- --to y4m', said=said)[:80],
                                 b'W%d H%d .* C444' % (width, height))
                if HAS_JPEG:
                    self.assertIn(bytes([8, 0, height, 0, width, 3]),
                                  self.tool(line + '- --to jpeg', said=said))

    def test_bits_above_the_depth_get_one_warning(self):
        self.write('in', b''.join(words(*(value << 6 for value in row))
                                  for row in scene(64, 48)) * 3)
        line = 'convert --format SRGGB10 --size 64x48 in out.y4m'
        self.tool(line, said=r'\A.*sample-shift[= ]6.*\n\Z')
        self.tool(line + ' --sample-shift 6')


if __name__ == '__main__':
    unittest.main()
