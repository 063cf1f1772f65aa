#!/usr/bin/python3
# Measures how often the command sees through what real devices add to a frame.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Writes photographs as dumps with one quirk each, with no help from the plugin.
`guess` is right if its first command describes the dump in every respect, and
`convert` if it returns the picture's bytes from the format and size alone."""

import argparse
import collections
import dataclasses
import pathlib
import re
import subprocess
import sys
import tempfile

from guess_rate import PHOTO_FOLDER, PHOTOS, Image, encode, family, np, to_bytes

SIZES = (320, 240), (352, 288), (400, 300), (480, 270), (424, 240), (640, 360), (500, 282)
# The bytes of a tile's row, and its rows in each plane.
TILES = {'MM21': (16, 32, 16), 'NV12_4L4': (4, 4, 4), 'NV12_16L16': (16, 16, 16),
         'NV12_32L32': (32, 32, 32)}
TARGET = 0.8


@dataclasses.dataclass
class Dump:
    data: bytes
    name: str
    size: str
    stride: int
    # The other flags that describe it.
    flags: dict = dataclasses.field(default_factory=dict)
    # Its frames without any padding, if `convert` should find the layout.
    tight: bytes = None
    # Without colour, semi-planar and planar chroma give the same picture.
    is_grey: bool = False


def round_up(value, multiple):
    return -(-value // multiple) * multiple


def frames_of(photo, size, rng):
    """One or three frames, from a camera that moves a little."""
    width, height = size
    scale = max((width + 8) / photo.width, (height + 8) / photo.height)
    scaled = np.asarray(photo.resize(
        (round(photo.width * scale), round(photo.height * scale)), Image.LANCZOS), float)
    return [np.clip(scaled[n:n + height, 2 * n:2 * n + width] +
                    rng.normal(0, 0.7, (height, width, 1)), 0, 255)
            for n in range(rng.choice([1, 1, 3]))]


def pad(plane, rows, stride, fill, rng):
    """Drivers leave zeros, grey, noise, an older picture or copies of the edge."""
    if fill == 'edge':
        return np.pad(plane, ((0, rows - len(plane)), (0, stride - plane.shape[1])), 'edge')
    if fill == 'older':
        padded = np.pad(plane[::-1, :], ((0, rows - len(plane)), (0, stride - plane.shape[1])),
                        'wrap')
    elif fill == 'noise':
        padded = rng.integers(0, 256, (rows, stride), np.uint8)
    else:
        padded = np.resize(np.uint8({'zeros': [0], 'grey': [128],
                                     'pattern': [0xef, 0xbe, 0xad, 0xde]}[fill]), (rows, stride))
    padded[:len(plane), :plane.shape[1]] = plane
    return padded


def store(name, photo, rng, across=1, down=1, fill='zeros'):
    width, height = SIZES[rng.integers(len(SIZES))]
    frames = [encode(name, frame, rng, True) for frame in frames_of(photo, (width, height), rng)]
    row_bytes = frames[0][0].shape[1]
    stride, rows = round_up(row_bytes, across), round_up(height + (down > 1), down)
    return Dump(
        b''.join(pad(plane, rows * len(plane) // height, stride * plane.shape[1] // row_bytes,
                     fill, rng).tobytes() for planes in frames for plane in planes),
        name, f'{width}x{height}', stride, {'stored-height': str(rows)} if rows > height else {},
        b''.join(plane.tobytes() for planes in frames for plane in planes))


def plain(photo, rng):
    return store(rng.choice(['NV12', 'YUV420', 'YUYV', 'RGB24', 'GREY', 'SGRBG10']), photo, rng)


def stored_height(photo, rng):
    return store(rng.choice(['NV12', 'YUV420']), photo, rng, rng.choice([1, 64, 128]),
                 rng.choice([16, 32, 64]), rng.choice(['zeros', 'grey', 'edge', 'older']))


def filled_padding(photo, rng):
    return store(rng.choice(['NV12', 'YUYV', 'RGB24', 'GREY', 'SGRBG10', 'SRGGB10P']), photo, rng,
                 rng.choice([64, 128, 256]), 1, rng.choice(['pattern', 'older']))


def header(photo, rng):
    dump = store(rng.choice(['NV12', 'YUYV', 'RGB24', 'GREY', 'Y16', 'SRGGB10P']), photo, rng,
                 rng.choice([1, 32]))
    size = rng.choice([15, 32, 54, 128, 512, 1024, 4096, 32768])
    start = b'CAMERA 1.0\n' + rng.bytes(rng.choice([16, size]))
    return Dump(start.ljust(size, b'\0')[:size] + dump.data, dump.name, dump.size, dump.stride,
                {'skip': str(size)})


def tiles(photo, rng):
    name = rng.choice(list(TILES))
    tile_bytes, *tile_rows = TILES[name]
    width, height = SIZES[rng.integers(len(SIZES))]
    stride, fill, data = round_up(width, tile_bytes), rng.choice(['zeros', 'edge']), b''
    for frame in frames_of(photo, (width, height), rng):
        for plane, rows in zip(encode('NV12', frame, rng, False), tile_rows):
            padded = pad(plane, round_up(len(plane), rows), stride, fill, rng)
            data += padded.reshape(
                -1, rows, stride // tile_bytes, tile_bytes).swapaxes(1, 2).tobytes()
    return Dump(data, name, f'{width}x{height}', stride)


def packing(photo, rng):
    name, bits = [('SRGGB', 10), ('SGRBG', 12), ('Y', 10), ('Y', 12)][rng.integers(4)]
    order = rng.choice(['lsb-first', 'msb-first'])
    width, height = SIZES[rng.integers(len(SIZES))]
    shifts = np.arange(bits)[::1 if order == 'lsb-first' else -1]
    stride, data = round_up(width * bits // 8, rng.choice([1, 256])), b''
    for frame in frames_of(photo, (width, height), rng):
        samples = encode(f'{name}{bits}', frame, rng, True)[0].view('<u2')
        rows = np.packbits((samples[..., None] >> shifts & 1).reshape(height, -1), 1,
                           'little' if order == 'lsb-first' else 'big')
        data += pad(rows, height, stride, 'zeros', rng).tobytes()
    return Dump(data, f'{name}{bits}P', f'{width}x{height}', stride, {'packing': order})


def thermal(photo, rng):
    """A narrow band of values, with offsets in each row and column."""
    width, height = [(160, 120), (256, 192), (320, 256), (640, 512)][rng.integers(4)]
    offsets = (rng.normal(0, rng.choice([1, 8]), (height, 1)) + rng.normal(0, 3, width) +
               np.arange(height)[:, None] % 2 * rng.choice([0, 10, 60]) +
               np.arange(width) % 2 * rng.choice([0, 0, 20]))
    level, gain = rng.choice([7600, 29500]), rng.choice([1, 4])
    data = b''.join(
        to_bytes(np.rint(level + gain * frame.mean(2) + offsets +
                         rng.normal(0, 2, offsets.shape)), 16).tobytes()
        for frame in frames_of(photo, (width, height), rng))
    return Dump(data, 'Y16', f'{width}x{height}', 2 * width)


QUIRKS = plain, stored_height, filled_padding, header, tiles, packing, thermal


def guess_is_right(tool, path, dump, *more):
    output = subprocess.run([tool, 'guess', '--sheet', '/dev/null', *more, path],
                            capture_output=True, text=True).stdout
    first = re.search('v4l2pix convert (.*)', output)
    flags = dict(re.findall(r'--(\S+) (\S+)', first[1] if first else ''))
    flags.pop('look', None)
    # The bits in use cannot tell 14 from 16, and Y10BPACK is Y10P with another packing.
    name = re.sub('^Y14$', 'Y16', flags.pop('format', ''))
    if name == 'Y10BPACK':
        name, flags['packing'] = 'Y10P', 'msb-first'
    if dump.is_grey and {name, dump.name} == {'NV12', 'YUV420'}:
        name = dump.name
    return family(name) == family(dump.name) and flags == dict(
        dump.flags, size=dump.size, bytesperline=str(dump.stride)), first and first[1]


def convert_is_right(tool, path, dump):
    done = subprocess.run([tool, 'convert', '--format', dump.name, '--size', dump.size,
                           '--to', dump.name, path, '-'], capture_output=True)
    return done.stdout == dump.tight, done.stderr.decode().strip()


def measure(options, quirk, path):
    tally = collections.defaultdict(list)
    for index, name in enumerate(options.photos * options.rounds):
        photo = Image.open(PHOTO_FOLDER / name).convert('RGB')
        dump = quirk(photo, np.random.default_rng([options.seed, QUIRKS.index(quirk), index]))
        dump.is_grey = not np.ptp(np.asarray(photo), 2).any()
        # A mosaic of a grey photograph has the bytes of a grey format.
        if dump.name.startswith('S') and dump.is_grey:
            continue
        path.write_bytes(dump.data)
        results = {'guess': guess_is_right(options.command, path, dump),
                   'guess --size': guess_is_right(options.command, path, dump, '--size', dump.size)}
        if dump.tight:
            results['convert'] = convert_is_right(options.command, path, dump)
        for mode, (is_right, said) in results.items():
            tally[mode].append(is_right)
            if options.keep and not is_right:
                (options.keep / f'{quirk.__name__}-{index}.raw').write_bytes(dump.data)
                print(f'  {index} {name}, {mode}:', dump.name, dump.size, dump.stride, dump.flags,
                      '->', said)
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('command', help='the v4l2pix to measure')
    parser.add_argument('--seed', type=int, default=1)
    parser.add_argument('--rounds', type=int, default=2, help='dumps for each photograph')
    parser.add_argument('--photos', nargs='+', default=PHOTOS)
    parser.add_argument('--quirks', nargs='+', choices=[quirk.__name__ for quirk in QUIRKS])
    parser.add_argument('--keep', type=pathlib.Path, help='list misses, and save them here')
    options = parser.parse_args()

    with_size = []
    with tempfile.TemporaryDirectory() as folder:
        for quirk in QUIRKS:
            if not options.quirks or quirk.__name__ in options.quirks:
                tally = measure(options, quirk, pathlib.Path(folder) / 'dump.raw')
                print(f'{quirk.__name__}:', ', '.join(
                    f'{mode} {sum(hits)} of {len(hits)}' for mode, hits in tally.items()),
                    flush=True)
                with_size += tally['guess --size']
    return 0 if np.mean(with_size) >= TARGET else 1


if __name__ == '__main__':
    sys.exit(main())
