/* Runs operations.c for each vector set, and names the sets that are left out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/gstcheck.h>

#include "common/skip.h"
#include "kernels/set-table.h"

#define DECLARE(name, supported) void add_tests_##name (TCase *tcase);
#define IGNORE(name)
V4L2PIX_VECTOR_SETS (DECLARE, IGNORE)
DECLARE (emulated_avx512, TRUE)

static void
add_set (Suite *suite, const gchar *name, gboolean supported,
    void (*add_tests) (TCase *tcase))
{
  TCase *tcase;

  if (!supported) {
    skip_test (name, "this processor cannot run the kernel set");
    return;
  }
  tcase = tcase_create (name);
  suite_add_tcase (suite, tcase);
  add_tests (tcase);
}

#define BUILT(name, supported)                                                 \
  add_set (suite, #name, supported, add_tests_##name);
#define ABSENT(name) add_set (suite, #name, FALSE, NULL);

static Suite *
operations_suite (void)
{
  Suite *suite = suite_create ("operations");

  V4L2PIX_VECTOR_SETS (BUILT, ABSENT)
#ifdef HAVE_SIMDE
  BUILT (emulated_avx512, TRUE)
#else
  skip_test ("emulated_avx512", "needs x86-64 and SIMDe 0.7.3");
#endif
  return suite;
}

GST_CHECK_MAIN (operations);
