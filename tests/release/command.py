# Finds out what the v4l2pix command accepts, by running it.
#
# SPDX-License-Identifier: LGPL-2.1-or-later

import functools
import itertools
import json
import pathlib
import random
import re
import shlex
import subprocess
import tempfile

NOISE = bytes(random.Random(1).choices(range(256), k=3072))
REPORT = b"Width/Height : 16/8\nPixel Format : 'NV12'\nBytes per Line : 32\n"
FILES = {'in.raw': NOISE, '-in.raw': NOISE, 'caf\udce9.raw': NOISE,
         'report.txt': REPORT, 'caf\udce9.txt': REPORT}

# What an option is added to. The first in which it makes a difference is kept.
SETTINGS = {
    'convert': [f'- - --format {source} --size 16x8 --to {target}' for source, target in (
        ('NV12', 'RGBA32'), ('NV12', 'y4m'), ('NV12', 'RGB24,colorspace=bt2020'),
        ('SRGGB10', 'RGB24'), ('Y10P', 'Y16'), ('HSV24', 'RGB24'), ('RGBA32', 'png'),
        ('PAL8', 'RGB24'), ('SRGGB10ALAW8', 'RGB24'), ('Y8I', 'GREY'),
        ('PISP_COMP1_MONO', 'Y16'))],
    'info': ['NV12 --size 16x8', 'Y10 --size 16x8', 'Y10P --size 16x8'],
    'guess': ['in.raw'],
    'formats': [''],
}
# Values for the options whose help lists no choices; the rest get 2.
SAMPLES = {
    'to': 'BGR24', 'format': 'NV21', 'pixelformat': 'NV21', 'from': 'report.txt',
    'size': '32x16', 'framerate': '15/1', 'pixel-aspect-ratio': '4/3', 'bytesperline': '64',
    'plane-strides': '32,64', 'plane-offsets': '0,512', 'sizeimage': '1024',
    'alpha': '0.5', 'black-level': '64', 'white-level': '200', 'sheet': 'sheet.png',
    'palette': ','.join(['7'] * 256), 'alaw-table': ','.join(['7'] * 256),
}


class Command:
    def __init__(self, path):
        self.path = pathlib.Path(path).resolve()

    @functools.lru_cache(maxsize=None)
    def run(self, line):
        """Returns what a command line prints and writes, or None if it fails."""
        words = [word.replace('\\xe9', '\udce9') for word in shlex.split(line)]
        given = NOISE
        if '<' in words:
            *words, _, name = words
            given = FILES[name]
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            for file, data in FILES.items():
                (folder / file).write_bytes(data)
            done = subprocess.run([self.path, *words], input=given, cwd=folder,
                                  capture_output=True, timeout=120)
            written = {file.name: file.read_bytes() for file in folder.iterdir()
                       if file.name not in FILES}
        return None if done.returncode else (done.stdout, written)

    def agree(self, line, other):
        return self.run(line) is not None and self.run(line) == self.run(other)

    def holds(self, line, claim):
        """Tries a claim about the last option of a line; released.txt explains them."""
        setting, option = line.rsplit(' --', 1)
        name, _, value = option.partition(' ')
        if self.run(line) is None:
            return False
        if claim == 'effective':
            return self.run(line) != self.run(setting)
        if claim == 'joined':
            return self.agree(line, f'{setting} --{name}={value or "true"}')
        if claim == 'underscored':
            return '-' in name and self.agree(line, f'{setting} --{name.replace("-", "_")} {value}')
        if claim == 'negated':
            return not value and self.agree(setting, f'{setting} --{name}=false')
        return claim == 'accepted'

    def options(self, subcommand):
        """Yields a list for each option in the help: it with each choice, or with a sample."""
        text = self.run(f'{subcommand} --help')[0].decode()
        for name, hint in re.findall(r'^  (?:-\w, )?--([\w-]+)(?:[ =](\S+))?', text, re.M):
            values = hint.split('|') if '|' in hint else [SAMPLES.get(name, 2) if hint else '']
            yield [f'--{name} {value}' for value in values]

    def choose_lines(self, subcommand, choices):
        """Returns a line for each choice, in a setting where the option matters if any."""
        def lines_in(setting):
            if choices[0].startswith('--pixelformat'):
                setting = re.sub(r' --format \S+', '', setting)
            return [' '.join(f'{subcommand} {setting} {choice}'.split()) for choice in choices]

        for claim in 'effective', 'accepted':
            for lines in map(lines_in, SETTINGS[subcommand]):
                if any(self.holds(line, claim) for line in lines) and all(map(self.run, lines)):
                    return lines
        raise SystemExit(f'{subcommand} {choices[0]} needs a setting or a sample in {__file__}')

    def claims(self):
        """Yields the lines and claims that are worth trying."""
        for subcommand in SETTINGS:
            for choices in self.options(subcommand):
                lines = self.choose_lines(subcommand, choices)
                yield from itertools.product(lines, ('accepted', 'effective'))
                yield from itertools.product(lines[-1:], ('joined', 'underscored', 'negated'))

    def formats(self):
        return json.loads(self.run('formats --json')[0])

    def meaning(self, word):
        """Returns the name of the format that a word stands for, or None."""
        result = self.run(f'info --json {shlex.quote(word)}')
        return result and json.loads(result[0])['name']
