#!/usr/bin/env python3
# Runs the commands that the manual shows.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each page's `sh` and `console` blocks, in order, in an empty folder.

In a console block, lines that start with "$ " are run, and the others must
appear in their output, in order; "..." matches anything. A comment on the line
above a block changes that:

    <!-- test: skip REASON -->
    <!-- test: fails -->

and one anywhere makes input files, with $SOURCE for the source tree and $VIVID
for the frames of tests/vivid:

    <!-- test: setup COMMAND -->
"""

import argparse
import os
import pathlib
import re
import signal
import subprocess
import sys
import tempfile

NEEDS_DEVICE = re.compile(
    r'v4l2pixsrc|v4l2src|v4l2-ctl|media-ctl|gst-device-monitor|/dev/video')
# Installing, building and testing have CI jobs of their own.
BUILDS_PROJECT = re.compile(
    r'(\w+=\S* )*(sudo|apt|apt-get|git|meson|ninja|dpkg-buildpackage)\s'
    r'|(\w+=\S* )*(\./)?(tests/|examples/run|\.ci/)')
ITEM = re.compile(
    r'^<!-- test: setup (?P<setup>.*?) -->$'
    r'|^(?:<!-- test: (?P<mode>skip|fails)(?P<reason>[^\n]*)-->\n)?'
    r'(?P<indent> *)```(?P<language>\w*)\n(?P<body>.*?)^ *```$', re.M | re.S)
# Takes what a screen would, and leaves the tester's alone.
NO_SCREEN = 'capsfilter caps=video/x-raw ! fakesink'
SHELLS = ('sh', 'bash', 'shell')
TIMEOUT = 120


def is_runnable(command):
    return not (NEEDS_DEVICE.search(command) or BUILDS_PROJECT.match(command))


def steps_of(item):
    """Yields each script of a block, and the lines that it must print."""
    if item['setup']:
        yield item['setup'], []
        return
    if item['mode'] == 'skip':
        return
    body = re.sub(f'(?m)^{item["indent"]}', '', item['body'])
    body = body.replace('\\\n', ' ').replace('autovideosink', NO_SCREEN)
    if item['language'] in SHELLS:
        commands = [line for line in body.splitlines() if is_runnable(line)]
        if commands:
            yield '\n'.join(commands), []
    elif item['language'] == 'console':
        for part in re.split(r'(?m)^\$ ', body)[1:]:
            command, *expected = part.splitlines()
            if is_runnable(command):
                yield command, expected


def run(script, folder):
    with subprocess.Popen(
            ['bash', '-e', '-o', 'pipefail', '-c', script], cwd=folder,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, text=True, errors='replace',
            start_new_session=True) as shell:
        try:
            output = shell.communicate(timeout=TIMEOUT)[0]
        except subprocess.TimeoutExpired:
            os.killpg(shell.pid, signal.SIGKILL)
            output = shell.communicate()[0] + '(did not end)'
    return shell.returncode, output


def find_fault(status, output, expected, should_fail):
    if status < 0 or (status != 0) != should_fail:
        return f'exit status {status}'
    if re.search(r'-(CRITICAL|WARNING) \*\*', output):
        return 'GLib complained'
    rest = ' '.join(output.split())
    for line in expected:
        for piece in ' '.join(line.split()).split('...'):
            if piece.strip() not in rest:
                return f'did not print: {line}'
            rest = rest[rest.index(piece.strip()) + len(piece.strip()):]
    return None


def reason_to_skip(item):
    """Says why a block, or a part of it, is not run. Builds are tested elsewhere."""
    if item['mode'] == 'skip':
        return item['reason'].strip()
    lines = (item['body'] or '').replace('\\\n', ' ').splitlines()
    commands = [line for line in lines
                if item['language'] in SHELLS or line.lstrip().startswith('$ ')]
    if any(map(NEEDS_DEVICE.search, commands)):
        return 'needs a device'
    return None


def check_page(page):
    """Returns how many scripts ran, and how many of those went wrong."""
    text = page.read_text(encoding='utf-8')
    ran = failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for item in ITEM.finditer(text):
            line = text.count('\n', 0, item.start()) + 1
            reason = reason_to_skip(item)
            if reason:
                print(f'SKIP {page.name}:{line}: {reason}')
            for script, expected in steps_of(item):
                status, output = run(script, folder)
                fault = find_fault(
                    status, output, expected, item['mode'] == 'fails')
                ran += 1
                if fault:
                    failed += 1
                    print(f'{page}:{line}: {fault}\n$ {script}\n{output}')
    return ran, failed


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument('command', type=pathlib.Path, help='the built v4l2pix')
    parser.add_argument('vivid', type=pathlib.Path, help='frames.tsv')
    parser.add_argument('pages', type=pathlib.Path, nargs='*',
                        help='default: README.md and docs/*.md')
    options = parser.parse_args()

    source = pathlib.Path(__file__).resolve().parents[2]
    os.environ.update(
        SOURCE=str(source), VIVID=str(options.vivid.resolve().parent),
        PATH=f'{options.command.resolve().parent}:{os.environ["PATH"]}')

    pages = options.pages or [
        *source.glob('README.md'), *sorted(source.glob('docs/*.md'))]
    ran, failed = map(sum, zip(*map(check_page, pages)))
    print(f'{ran} scripts from {len(pages)} pages, {failed} failed')
    return 1 if failed or not ran else 0


if __name__ == '__main__':
    sys.exit(main())
