/* Prints its arguments as JSON, for test_json.py to parse.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/printer.h"

int
main (int argc, char **argv)
{
  V4l2PixPrinter printer = {.json = TRUE};

  v4l2pix_printer_begin_array (&printer, NULL);
  for (gint i = 1; i < argc; i++) {
    v4l2pix_printer_begin_object (&printer);
    v4l2pix_printer_add_string (&printer, "name", argv[i]);
    v4l2pix_printer_end_object (&printer);
  }
  v4l2pix_printer_end_array (&printer);
  return 0;
}
