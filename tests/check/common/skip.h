/* Reports a test that is left out, so that it is counted as skipped.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */
#pragma once

#include <stdio.h>

/* Prints the line that tests/count.py looks for. Call it in place of
 * tcase_add_test(): a test that is added and returns early counts as passed. */
static inline void
skip_test (const char *name, const char *reason)
{
  printf ("SKIP %s: %s\n", name, reason);
  /* Otherwise every test that gst-check forks would print it again. */
  fflush (stdout);
}
