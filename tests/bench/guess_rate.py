#!/usr/bin/python3
# Measures how often `v4l2pix guess` is right about photographs.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Writes scikit-image's sample photographs (Debian: python3-skimage) as dumps,
with no help from the plugin, and counts what the command makes of them."""

import argparse
import collections
import importlib.util
import pathlib
import re
import subprocess
import sys
import tempfile

try:
    import numpy as np
    from PIL import Image
    PHOTO_FOLDER = pathlib.Path(
        importlib.util.find_spec('skimage').origin).parent / 'data'
except (ImportError, AttributeError):
    print('skipped: needs python3-skimage')
    sys.exit(77)

PHOTOS = '''astronaut.png chelsea.png coffee.png hubble_deep_field.jpg ihc.png
    motorcycle_left.png retina.jpg rocket.jpg brick.png camera.png cell.png
    clock_motion.png coins.png grass.png gravel.png moon.png'''.split()
FORMATS = '''YUYV UYVY NV12 NV21 NV16 YUV420 YUV422P P010 RGB24 BGR24 XBGR32
    RGB565 GREY Y10 Y16 SBGGR8 SGRBG10 SRGGB12 SRGGB10P SGBRG12P'''.split()
# Formats that differ only in which is red and which is blue.
SAME_FAMILY = {'NV21': 'NV12', 'BGR24': 'RGB24'}
TARGET = 0.9


def family(name):
    name = re.sub('^SGBRG', 'SGRBG', re.sub('^SBGGR', 'SRGGB', name))
    return SAME_FAMILY.get(name, name)


def quantize(values, bits, rng, noisy):
    """Deep samples are either scaled 8-bit ones, or have real low bits."""
    if noisy and bits > 8:
        values = values + rng.uniform(-0.5, 0.5, values.shape)
    return np.rint(np.clip(values, 0, 255) * (2**bits - 1) / 255).astype('<u2')


def to_bytes(samples, bits, packed=False):
    if bits == 8:
        return samples.astype(np.uint8)
    if not packed:
        return np.ascontiguousarray(samples, '<u2').view(np.uint8)
    low = bits - 8
    groups = samples.reshape(len(samples), -1, 8 // low)
    tail = ((groups & (2**low - 1)) << (low * np.arange(8 // low))).sum(2)
    return np.dstack([groups >> low, tail]).astype(np.uint8).reshape(
        len(samples), -1)


def interleave(*planes):
    return np.dstack(planes).reshape(len(planes[0]), -1)


def ycbcr_planes(name, rgb):
    red, green, blue = rgb.transpose(2, 0, 1)
    luma = 0.299 * red + 0.587 * green + 0.114 * blue
    down = 2 if name in ('NV12', 'NV21', 'YUV420', 'P010') else 1
    y = 16 + luma * 219 / 255
    u, v = (128 + 224 / 255 * plane.reshape(
        len(rgb) // down, down, -1, 2).mean((1, 3))
        for plane in ((blue - luma) / 1.772, (red - luma) / 1.402))
    if name == 'YUYV':
        return [interleave(y[:, ::2], u, y[:, 1::2], v)]
    if name == 'UYVY':
        return [interleave(u, y[:, ::2], v, y[:, 1::2])]
    if name.startswith('YUV'):
        return [y, u, v]
    return [y, interleave(v, u) if name == 'NV21' else interleave(u, v)]


def sensor_plane(name, rgb, rng, noisy):
    bits = int(re.sub(r'\D', '', name) or 8)
    values = rgb @ [0.299, 0.587, 0.114]
    if name.startswith('S'):
        for site, colour in enumerate(name[1:5]):
            at = np.s_[site // 2::2, site % 2::2]
            values[at] = rgb[at][..., 'RGB'.index(colour)]
    return to_bytes(quantize(values, bits, rng, noisy), bits, name[-1] == 'P')


def encode(name, rgb, rng, noisy):
    """Returns the planes as rows of bytes."""
    red, green, blue = rgb.astype('<u2').transpose(2, 0, 1)
    if name == 'RGB565':
        return [to_bytes(red >> 3 << 11 | green >> 2 << 5 | blue >> 3, 16)]
    orders = {'RGB24': (red, green, blue), 'BGR24': (blue, green, red),
              'XBGR32': (blue, green, red, np.full_like(red, 255))}
    if name in orders:
        return [to_bytes(interleave(*orders[name]), 8)]
    if re.match(r'GREY|Y\d|S', name):
        return [sensor_plane(name, rgb, rng, noisy)]
    if name == 'P010':
        return [to_bytes(np.rint(4 * plane).astype('<u2') << 6, 16)
                for plane in ycbcr_planes(name, rgb)]
    return [to_bytes(np.rint(plane), 8) for plane in ycbcr_planes(name, rgb)]


def make_dump(name, photo, rng):
    """Returns the bytes of one or three frames, their size and stride."""
    height, width = (int(side * rng.uniform(0.7, 0.95)) // 4 * 4
                     for side in photo.shape[:2])
    padding = 2 * int(rng.integers(0, 129))
    fill = rng.choice(['zeros', 'ones', 'noise'])
    noisy = rng.random() < 0.5
    chunks = []
    for frame in range(rng.choice([1, 1, 3])):
        crop = photo[frame:frame + height, 2 * frame:2 * frame + width]
        planes = encode(name, crop, rng, noisy)
        stride = planes[0].shape[1] + padding
        for plane in planes:
            shape = len(plane), padding * plane.shape[1] // planes[0].shape[1]
            low, high = {'zeros': (0, 1), 'ones': (255, 256),
                         'noise': (0, 256)}[fill]
            chunks.append(np.hstack(
                [plane, rng.integers(low, high, shape, np.uint8)]).tobytes())
    return b''.join(chunks), f'{width}x{height}', stride


def judge(command, name, size, stride):
    output = subprocess.run(command, capture_output=True, text=True).stdout
    found = re.findall(
        r'convert --format (\S+) --size (\S+) --bytesperline (\d+)', output)
    families = [family(candidate[0]) for candidate in found]
    result = {
        'stride first': bool(found) and int(found[0][2]) == stride,
        'family in three': family(name) in families[:3],
        'family first': family(name) in families[:1],
        'size first': bool(found) and found[0][1] == size,
    }
    result['both'] = result['stride first'] and result['family in three']
    return result, found[:3]


def measure(options, dump):
    rng = np.random.default_rng(options.seed)
    tallies = collections.defaultdict(collections.Counter)
    for photo_name in options.photos:
        photo = np.asarray(
            Image.open(PHOTO_FOLDER / photo_name).convert('RGB'), float)
        for name in FORMATS:
            # A mosaic of a grey photograph has the bytes of a grey format.
            if name.startswith('S') and not np.ptp(photo, 2).any():
                continue
            data, size, stride = make_dump(name, photo, rng)
            dump.write_bytes(data)
            for mode, extra in ('no size', []), ('--size', ['--size', size]):
                result, found = judge(
                    [options.command, 'guess', '--sheet', '/dev/null', *extra,
                     dump], name, size, stride)
                tallies[mode].update(result, dumps=1)
                if options.verbose and not all(result.values()):
                    print(photo_name, mode, name, size, stride, '->', *found)
    return tallies


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('command', help='the v4l2pix to measure')
    parser.add_argument('--seed', type=int, default=1)
    parser.add_argument('--photos', nargs='+', default=PHOTOS)
    parser.add_argument('--verbose', action='store_true', help='list misses')
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        tallies = measure(options, pathlib.Path(folder) / 'dump.raw')
    worst = 1
    for mode, tally in tallies.items():
        dumps = tally.pop('dumps')
        print(f'{mode}, {dumps} dumps:', ', '.join(
            f'{what} {count / dumps:.1%}' for what, count in tally.items()))
        worst = min(worst, tally['both'] / dumps)
    return 0 if worst >= TARGET else 1


if __name__ == '__main__':
    sys.exit(main())
