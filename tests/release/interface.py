#!/usr/bin/env python3
# Fails if something that a release offered has gone or changed.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""usage: interface.py check|append DESCRIBE V4L2PIX LIBRARY HEADER

check    compares this build with released.txt and spellings.txt
append   adds what is new in this build to released.txt
"""

import collections
import pathlib
import re
import shlex
import subprocess
import sys

sys.dont_write_bytecode = True
from command import Command  # noqa: E402

HERE = pathlib.Path(__file__).resolve().parent
RELEASED = HERE / 'released.txt'
WIDTH = 120


def output_of(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def lines_of(path):
    return [line for line in path.read_text().splitlines() if line and line[0] != '#']


def read_released():
    """Returns the facts of all releases. A fact is a subject and one value."""
    facts = []
    for line in lines_of(RELEASED):
        subject, values = line.split(': ', 1)
        facts += [(subject, value) for value in shlex.split(values)]
    return facts


def library_facts(library, header):
    yield 'library', re.search(r'SONAME +(\S+)', output_of('objdump', '-p', library))[1]
    exported = output_of('nm', '-D', '--defined-only', library).split()
    text = ' '.join(pathlib.Path(header).read_text().split())
    for result, name, parameters in re.findall(
            r'GST_V4L2PIX_API ([\w *]+?) ?(gst_v4l2pix_\w+) \((.*?)\);', text):
        types = [re.sub(r'(?<=[ *])\w+$', '', each.strip()).strip()
                 for each in parameters.split(',')]
        if name in exported:
            yield f'function {name}', f'{result} ({", ".join(types)})'


def format_facts(command):
    for entry in command.formats():
        for key in ('fourcc', 'alias', 'gstreamer'):
            if key in entry:
                yield f'format {entry["name"]}', f'{key}={entry[key]}'


def confirm(command, facts):
    """Yields those of the facts that a run of the command bears out."""
    for subject, value in facts:
        kind, _, rest = subject.partition(' ')
        if (kind == 'v4l2pix' and command.holds(rest, value)
                or kind == 'name' and command.meaning(rest) == value):
            yield subject, value


def other_names(facts):
    """Yields the aliases and stock names among the facts."""
    for subject, value in facts:
        if subject.startswith('format ') and re.match(r'(alias|gstreamer)=\w+$', value):
            yield value.partition('=')[2]
        elif re.match(r'pad .* video/x-(raw|bayer) format$', subject):
            yield value


def by_subject(facts):
    values = collections.defaultdict(list)
    for subject, value in dict.fromkeys(facts):
        values[subject].append(value)
    return values


def append(command, facts):
    names = [(f'name {name}', command.meaning(name)) for name in other_names(facts)]
    options = confirm(command, ((f'v4l2pix {line}', claim) for line, claim in command.claims()))
    known = set(read_released())
    new = [fact for fact in dict.fromkeys([*facts, *names, *options])
           if fact not in known and fact[0] != 'stock' and fact[1] is not None]
    lines = []
    for subject, values in by_subject(new).items():
        lines.append(f'{subject}: {shlex.quote(values[0])}')
        for value in map(shlex.quote, values[1:]):
            if len(lines[-1]) + len(value) >= WIDTH and not subject.startswith('v4l2pix'):
                lines.append(f'{subject}:')
            lines[-1] += f' {value}'
    if lines:
        with RELEASED.open('a') as file:
            print(f'\n# {command.run("--version")[0].decode()}', *lines, sep='\n', file=file)
    print(f'Added {len(new)} facts to {RELEASED}')


def check(command, facts):
    released = read_released()
    assert released, f'{RELEASED} is empty'
    facts = [*facts, *confirm(command, released)]
    present = set(facts)

    def is_lost(subject, value):
        # Pads offer only the stock formats that the running GStreamer has.
        if re.match(r'pad .* video/x-raw\S* format$', subject) and ('stock', value) not in present:
            return False
        return (subject, value) not in present

    now = by_subject(facts)
    faults = [f'{subject}: lost {shlex.join(values)}; has [{shlex.join(now[subject][:20])}]'
              for subject, values in by_subject(f for f in released if is_lost(*f)).items()]
    pairs = [line.split(' == ') for line in lines_of(HERE / 'spellings.txt')]
    faults += [f'`v4l2pix {line}` fails, or differs from `v4l2pix {other}`'
               for line, other in pairs if not command.agree(line, other)]
    print(*faults, f'{len(released)} facts, {len(pairs)} spellings, {len(faults)} faults', sep='\n')
    return 1 if faults else 0


def main():
    actions = {'check': check, 'append': append}
    if len(sys.argv) != 6 or sys.argv[1] not in actions:
        return __doc__
    action, describe, tool, library, header = sys.argv[1:]
    command = Command(tool)
    facts = [tuple(line.split('\t')) for line in output_of(describe).splitlines()]
    facts += [*library_facts(library, header), *format_facts(command)]
    return actions[action](command, facts)


if __name__ == '__main__':
    sys.exit(main())
