#!/usr/bin/env python3
# Prints 'N passed, N failed' for meson's test logs, counting gst-check's cases.
# SPDX-License-Identifier: LGPL-2.1-or-later
import fileinput
import json
import re
import sys

CHECK_SUMMARY = re.compile(r"%: Checks: (\d+), Failures: (\d+), Errors: (\d+)")

passed = failed = skipped = 0
with fileinput.input(openhook=fileinput.hook_encoded("utf-8")) as log:
    for test in map(json.loads, log):
        if test["result"] == "SKIP":
            skipped += 1
            continue
        suites = CHECK_SUMMARY.findall(test.get("stdout") or "")
        cases = sum(int(suite[0]) for suite in suites)
        bad = sum(int(suite[1]) + int(suite[2]) for suite in suites)
        if test["result"] in ("OK", "EXPECTEDFAIL"):
            passed += cases or 1
        else:
            passed += cases - bad
            failed += bad or 1

print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
sys.exit(1 if failed or not passed else 0)
