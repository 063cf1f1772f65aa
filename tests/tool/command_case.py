# What the tests of the v4l2pix command share.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Each test takes V4L2PIX FRAMES_TSV LIBRARIES [unittest's arguments].
LIBRARIES lists the optional ones that were built in, as in `jpeg,tiff`."""

import os
import pathlib
import shlex
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib

TOOL = pathlib.Path(sys.argv.pop(1)).resolve()
VIVID = pathlib.Path(sys.argv.pop(1)).resolve().parent
LIBRARIES = sys.argv.pop(1).split(',')
HAS_JPEG, HAS_TIFF = 'jpeg' in LIBRARIES, 'tiff' in LIBRARIES
SOURCE = pathlib.Path(__file__).resolve().parents[2]


def read_png(data):
    """Returns the header's first four values, the samples and all chunks."""
    chunks, at = {}, 8
    assert data[:at] == b'\x89PNG\r\n\x1a\n'
    while at < len(data):
        size, = struct.unpack_from('>I', data, at)
        chunk = data[at + 4:at + 8 + size]
        at += size + 12
        assert data[at - 4:at] == struct.pack('>I', zlib.crc32(chunk))
        chunks[chunk[:4]] = chunks.get(chunk[:4], b'') + chunk[4:]
    header = struct.unpack_from('>IIBB', chunks[b'IHDR'])
    rows = zlib.decompress(chunks[b'IDAT'])
    pitch = len(rows) // header[1]
    pixels, above = bytearray(), bytes(pitch - 1)
    for at in range(0, len(rows), pitch):
        # On the first row, no filter and the Up filter are the same.
        assert rows[at] == 2 or (at, rows[at]) == (0, 0), 'unexpected filter'
        above = bytes((a + b) % 256
                      for a, b in zip(above, rows[at + 1:at + pitch]))
        pixels += above
    if header[2] == 16:
        pixels = struct.unpack(f'>{len(pixels) // 2}H', pixels)
    return header, list(pixels), chunks


def words(*values):
    return struct.pack(f'<{len(values)}H', *values)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        os.chdir(self.folder)
        self.write('in', bytes(range(24)))

    def write(self, name, data):
        (self.folder / name).write_bytes(data)

    def read(self, name):
        return (self.folder / name).read_bytes()

    def png(self, name='out.png'):
        return read_png(self.read(name))

    def files(self):
        return sorted(os.listdir(self.folder))

    def tool(self, line, *more, status=0, said='', **options):
        """Checks the status, and that standard error has `said` or nothing."""
        options.setdefault('stdout', subprocess.PIPE)
        done = subprocess.run([TOOL, *shlex.split(line), *more],
                              stderr=subprocess.PIPE, **options)
        self.said = errors = done.stderr.decode(errors='replace')
        self.assertEqual(done.returncode, status, errors)
        self.assertRegex(errors, said or r'\A\Z')
        self.assertNotIn('CRITICAL', errors)
        return done.stdout

    def assert_near(self, got, expected, limit):
        self.assertEqual(len(got), len(expected))
        self.assertLessEqual(
            max(abs(a - b) for a, b in zip(got, expected)), limit)
