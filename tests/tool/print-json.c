/* Prints its arguments as JSON, for test_json.py to parse.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/record.h"

int
main (int argc, char **argv)
{
  V4l2PixRecord record = {.json = TRUE};

  v4l2pix_record_begin_list (&record, NULL);
  for (gint i = 1; i < argc; i++) {
    v4l2pix_record_begin (&record);
    v4l2pix_record_text (&record, "name", argv[i]);
    v4l2pix_record_end (&record);
  }
  v4l2pix_record_end_list (&record);
  return 0;
}
