#!/usr/bin/env python3
"""Runs stock pipelines with videoconvert and with v4l2pixconvert, and fails if ours does worse."""
# SPDX-License-Identifier: LGPL-2.1-or-later
import argparse
import collections
import contextlib
import fnmatch
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile

# The exit status that meson counts as a skipped test.
SKIPPED = 77
# The fewest cases of each group that must really run, on GStreamer 1.18 too.
FEWEST = {
    "bin": 38, "buffer": 16, "caps": 68, "control": 18, "decoder": 48, "demuxer": 8,
    "display": 22, "encoder": 48, "filter": 320, "mixer": 9, "muxer": 48, "overlay": 18,
    "rtp": 8, "seek": 14, "tee": 12,
}


@contextlib.contextmanager
def own_display():
    """Starts an X server for the suite, and keeps GL away from the machine's own."""
    command = "Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 320x240x24".split()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            number = server.stdout.readline().decode().strip()
            if not number:
                sys.exit("Xvfb did not start.")
            os.environ.update(DISPLAY=f":{number}", GST_GL_WINDOW="x11", GST_GL_PLATFORM="glx",
                              LIBGL_ALWAYS_SOFTWARE="1", LP_NUM_THREADS="0")
            yield
        finally:
            server.terminate()


def all_cases():
    import cases_bins
    import cases_buffers
    import cases_codecs
    import cases_controls
    import cases_filters
    import cases_streams
    modules = cases_controls, cases_bins, cases_codecs, cases_streams, cases_buffers, cases_filters
    return [case for module in modules for case in module.cases()]


def settle_control(result):
    """A deliberate fault passes by being found."""
    if result.verdict == "worse" and result.case.complaint in result.reason:
        return result._replace(verdict="alike")
    return result._replace(
        verdict="worse", reason=f"the fault was not found: {result.verdict} {result.reason}")


def report(result, verbose):
    case = result.case
    if result.verdict in ("skipped", "unsteady"):
        reason = " ".join(result.reason.split())
        label = "unsteady: " if result.verdict == "unsteady" else ""
        print(f"SKIP {case.name}: {label}{reason}", flush=True)
    elif result.verdict == "worse" or verbose:
        print(f"{result.verdict} {case.name} ({result.seconds:.2f} s) {result.reason}", flush=True)
    if result.verdict == "worse":
        for description in filter(None, (case.before, case.pipeline, case.after)):
            print("    " + description.replace("CONVERT", case.ours), flush=True)


def run(options):
    import workers
    cases = [case for case in all_cases()
             if any(fnmatch.fnmatchcase(case.name, name) for name in options.names or ["*"])]
    verdicts, ran = collections.Counter(), collections.Counter()
    for result in workers.judge_all(cases, options.jobs, quiet=not options.names):
        if result.case.complaint:
            result = settle_control(result)
        report(result, options.verbose)
        verdicts[result.verdict] += 1
        if result.verdict in ("alike", "worse"):
            ran[result.case.name.partition("/")[0]] += 1

    print("Compared: " + ", ".join(f"{count} {group}" for group, count in sorted(ran.items())))
    print(", ".join(f"{verdicts[name]} {name}"
                    for name in ("alike", "worse", "unsteady", "skipped")))
    short = [] if options.names else [group for group in FEWEST if ran[group] < FEWEST[group]]
    for group in short:
        print(f"Only {ran[group]} {group} cases ran, and {FEWEST[group]} must. "
              "Install the stock plugins that tests/run lists.")
    return 1 if verdicts["worse"] or short or not ran else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="cases to run, as in 'bin/playbin*'; by default all")
    parser.add_argument("--jobs", type=int, default=min(len(os.sched_getaffinity(0)), 8),
                        help="how many cases run at once")
    parser.add_argument("--verbose", action="store_true", help="list the cases that pass too")
    options = parser.parse_args()

    missing = [name for name in ("gi", "numpy") if not importlib.util.find_spec(name)]
    if missing or not shutil.which("Xvfb"):
        print("needs PyGObject, NumPy and Xvfb, which tests/run installs")
        return SKIPPED

    # The environment must be ready before GStreamer and NumPy load, so they are imported late.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # One folder takes the files that killed workers leave.
    with own_display(), tempfile.TemporaryDirectory() as tempfile.tempdir:
        return run(options)


if __name__ == "__main__":
    sys.exit(main())
