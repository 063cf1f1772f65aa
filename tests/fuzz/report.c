/* Fuzzes the reader of v4l2-ctl's output.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "fuzz.h"
#include "format/lookup.h"
#include "tool/report/report.h"

void
fuzz_one (FuzzInput *input)
{
  g_autoptr (GError) error = NULL;
  V4l2PixLabel label;
  V4l2PixInfo info;
  gboolean done = v4l2pix_report_parse (input->data, input->size,
                      v4l2pix_format_from_name ("NV12"), &label, &error) &&
      v4l2pix_label_resolve (&label, &info, &error);

  g_assert_true (done == (error == NULL));
  if (error)
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
}
