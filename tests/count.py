#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Reads meson's test logs, lists what was skipped, and prints 'N passed, N failed, N skipped'.

Each case of a gst-check program counts as a test. A program reports a case that it
leaves out with a line 'SKIP NAME: REASON'. One that is left out whole prints the
reason and exits with status 77.
"""
import fileinput
import json
import re
import sys

CHECK_SUMMARY = re.compile(r"%: Checks: (\d+), Failures: (\d+), Errors: (\d+)")
SKIPPED_CASE = re.compile(r"^SKIP (.+)$", re.M)


def count(test):
    """Returns how many cases passed and failed, and 'NAME: REASON' for each skipped one."""
    # Meson puts the suite before the name.
    name = test["name"].split(" / ")[-1]
    output = test.get("stdout") or ""
    skipped = [f"{name}/{case}" for case in dict.fromkeys(SKIPPED_CASE.findall(output))]
    if test["result"] == "SKIP":
        reason = output.strip().rpartition("\n")[2] or "no reason given"
        return 0, 0, skipped or [f"{name}: {reason}"]

    suites = CHECK_SUMMARY.findall(output)
    cases = sum(int(suite[0]) for suite in suites)
    bad = sum(int(suite[1]) + int(suite[2]) for suite in suites)
    if test["result"] not in ("OK", "EXPECTEDFAIL"):
        return cases - bad, bad or 1, skipped
    if suites and not cases:
        return 0, 0, skipped or [f"{name}: ran no check"]
    return cases or 1, 0, skipped


def main():
    with fileinput.input(openhook=fileinput.hook_encoded("utf-8")) as log:
        counts = [count(json.loads(line)) for line in log]
    passed = sum(test[0] for test in counts)
    failed = sum(test[1] for test in counts)
    skipped = sorted(case for test in counts for case in test[2])
    for case in skipped:
        print(f"SKIP {case}")
    print(f"{passed} passed, {failed} failed, {len(skipped)} skipped")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
