#!/usr/bin/env python3
# Tests MJPEG dumps against GStreamer's JPEG encoder and decoders.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""The arguments are those that command_case.py describes."""

import functools
import re
import struct
import subprocess
import unittest

from command_case import HAS_JPEG, Case

TO_RAW = 'convert --format MJPEG --to YUV420 in -'


def has_element(name):
    return subprocess.run(['gst-inspect-1.0', '--exists', name]).returncode == 0


def launch(pipeline):
    return subprocess.run(['gst-launch-1.0', '-q', *pipeline.split(), '!', 'fdsink'],
                          stdout=subprocess.PIPE, check=True).stdout


@functools.lru_cache(maxsize=None)
def encode(pattern='smpte', caps='format=I420,width=72,height=40'):
    return launch(f'videotestsrc num-buffers=1 pattern={pattern} ! video/x-raw,{caps} ! jpegenc')


def without_huffman_tables(jpeg):
    kept, at = jpeg[:2], 2
    while jpeg[at + 1] != 0xda:
        end = at + 2 + struct.unpack_from('>H', jpeg, at + 2)[0]
        kept += b'' if jpeg[at + 1] == 0xc4 else jpeg[at:end]
        at = end
    assert len(kept) < at
    return kept + jpeg[at:]


@unittest.skipUnless(HAS_JPEG, 'built without libjpeg')
@unittest.skipUnless(has_element('jpegenc'), 'no jpegenc')
class Mjpeg(Case):
    def decoded(self, jpeg, decoder='jpegdec idct-method=islow'):
        self.write('reference.jpg', jpeg)
        return launch(f'filesrc location=reference.jpg blocksize=999999 ! {decoder}')

    def test_samples_are_those_of_jpegdec(self):
        first, second = encode(), encode('gamut')
        # A segment may hold the markers of a thumbnail.
        thumbnail = b'\xff\xe1\x00\x08\xff\xd8\xff\xdb\xff\xd9'
        dump = (first[-99:] + without_huffman_tables(first) + bytes(70000) +
                second[:2] + thumbnail + second[2:] + b'\xff' * 5 +
                first[:-2] + bytes(9) + second)
        expected = (self.decoded(first) + self.decoded(second)) * 2
        self.write('in', dump)
        self.assertEqual(self.tool(TO_RAW), expected)
        self.assertEqual(self.tool(TO_RAW.replace(' in ', ' - '), input=dump), expected)
        self.tool('convert --format JPEG in out.png', said='first of 4 frames')

    @unittest.skipUnless(has_element('avdec_mjpeg'), 'no avdec_mjpeg')
    def test_chroma_is_kept_as_it_is_coded(self):
        for stock, tag in ('Y42B', b'C422'), ('Y444', b'C444'), ('GRAY8', b'Cmono'):
            with self.subTest(stock):
                jpeg = encode(caps=f'format={stock},width=72,height=37')
                self.write('in', without_huffman_tables(jpeg))
                header, _, frame = self.tool('convert --to y4m in -').split(b'\n', 2)
                self.assertRegex(header, b'W72 H37 .* ' + tag + b' XCOLORRANGE=FULL')
                # The standard lets two inverse transforms differ by 1.
                self.assert_near(frame, self.decoded(
                    jpeg, 'image/jpeg,width=72,height=37,parsed=true,framerate=1/1 ! '
                    f'avdec_mjpeg ! video/x-raw,format={stock}'), 1)

    def test_colours_are_full_range_bt601(self):
        self.write('in', encode('solid-color foreground-color=0xffc86432',
                                'format=RGB,width=16,height=16'))
        self.write('said', b"Width/Height : 16/16\nPixel Format : 'MJPG'\nColorspace : sRGB\n"
                   b'Quantization : Default (maps to Full Range)\nSize Image : 512\n')
        self.assert_near(self.tool('convert --from said --to RGB24 in -')[:3], [200, 100, 50], 3)

    def test_truncated_frames(self):
        whole = encode()
        cut = whole[:len(whole) * 3 // 4]
        for name, damaged in [('cut', cut), ('filled', cut + bytes(4000)),
                              ('ended', cut + b'\xff\xd9')]:
            with self.subTest(name):
                self.write('in', whole + damaged + whole)
                self.assertEqual(
                    self.tool(TO_RAW, said=f'frame at byte {len(whole)}: it is cut short'),
                    self.decoded(whole) * 2)
        for size in 30, len(cut):
            self.write('in', whole[:size])
            self.tool('convert in out.png', status=1, said='(?s)cut short.*no whole JPEG')
        self.assertNotIn('out.png', self.files())

    def test_what_does_not_match_is_pointed_out(self):
        self.write('in', encode() + encode(caps='format=I420,width=16,height=16'))
        self.tool(TO_RAW, said='at 16x16, but the first is YUV420 at 72x40')
        self.write('in', encode())
        self.tool(TO_RAW + ' --size 8x8', said='frames of 72x40')
        self.tool(TO_RAW + ' --bytesperline 99', said='--bytesperline does nothing')
        self.tool('convert --format GREY --size 4x4 in out.png', said='--format MJPEG')

    def test_guess(self):
        for start in b'', encode()[-200:]:
            self.write('in', start + without_huffman_tables(encode()) * 3)
            command, = re.findall('v4l2pix (convert .*)', self.tool('guess in').decode())
            self.assertIn('--format MJPEG --size 72x40', command)
            self.tool(command, said='first of 3')
            self.assertIn('in-guess.png', self.files())


if __name__ == '__main__':
    unittest.main()
