#!/usr/bin/env python3
# Checks the command's JSON strings with Python's parser.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""usage: test_json.py PRINT_JSON [unittest's arguments]"""

import json
import subprocess
import sys
import unittest

PRINT_JSON = sys.argv.pop(1)


def round_trip(*names):
    printed = subprocess.run([PRINT_JSON, *names], stdout=subprocess.PIPE, check=True).stdout
    return [entry['name'] for entry in json.loads(printed.decode('utf-8'))]


class Strings(unittest.TestCase):
    def test_valid_text_is_kept(self):
        names = ['', ''.join(map(chr, range(1, 128))), 'caf\xe9 \u2028 \U0001f4f7.raw', 'a\\']
        self.assertEqual(round_trip(*(name.encode() for name in names)), names)

    def test_invalid_utf8_is_replaced(self):
        self.assertEqual(round_trip(b'caf\xe9.raw', b'\xff"', b'a\xc3'),
                         ['caf\ufffd.raw', '\ufffd"', 'a\ufffd'])


if __name__ == '__main__':
    unittest.main()
