/* Prints named values, for people or as JSON.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/printer.h"

#include <stdio.h>

/* JSON must be valid Unicode, so a byte that is not UTF-8 becomes U+FFFD. */
static void
print_json_string (const gchar *text)
{
  g_autofree gchar *valid = g_utf8_make_valid (text, -1);

  putchar ('"');
  for (const gchar *at = valid; *at; at++) {
    if (*at == '"' || *at == '\\')
      printf ("\\%c", *at);
    else if (g_ascii_iscntrl (*at))
      printf ("\\u%04x", (guint) *at);
    else
      putchar (*at);
  }
  putchar ('"');
}

/* Prints the separator and name before a value. As plain text, the outermost
 * object has a line for each value, and an object in an array has one line. */
static void
begin_item (V4l2PixPrinter *printer, const gchar *name)
{
  if (printer->json) {
    if (printer->depth > 0)
      printf ("%s\n%*s", printer->is_empty ? "" : ",", 2 * printer->depth, "");
    if (name)
      printf ("\"%s\": ", name);
  } else if (printer->depth == 1 && name)
    printf ("%s%-13s", printer->is_empty ? "" : "\n", name);
  else if (printer->depth == 2 && !printer->is_empty)
    printf ("\n%13s", "");
  else if (name)
    printf ("%s%s ", printer->is_empty ? "" : ", ", name);
  printer->is_empty = FALSE;
}

static void
open_bracket (V4l2PixPrinter *printer, const gchar *name, gchar bracket)
{
  begin_item (printer, name);
  if (printer->json)
    putchar (bracket);
  printer->depth++;
  printer->is_empty = TRUE;
}

static void
close_bracket (V4l2PixPrinter *printer, gchar bracket)
{
  printer->depth--;
  printer->is_empty = FALSE;
  if (printer->json)
    printf ("\n%*s%c", 2 * printer->depth, "", bracket);
  if (printer->depth == 0)
    putchar ('\n');
}

void
v4l2pix_printer_begin_object (V4l2PixPrinter *printer)
{
  open_bracket (printer, NULL, '{');
}

void
v4l2pix_printer_end_object (V4l2PixPrinter *printer)
{
  close_bracket (printer, '}');
}

void
v4l2pix_printer_begin_array (V4l2PixPrinter *printer, const gchar *name)
{
  open_bracket (printer, name, '[');
}

void
v4l2pix_printer_end_array (V4l2PixPrinter *printer)
{
  close_bracket (printer, ']');
}

void
v4l2pix_printer_add_string (
    V4l2PixPrinter *printer, const gchar *name, const gchar *text)
{
  if (!text)
    return;
  begin_item (printer, name);
  if (printer->json)
    print_json_string (text);
  else
    fputs (text, stdout);
}

void
v4l2pix_printer_add_number (
    V4l2PixPrinter *printer, const gchar *name, guint64 number)
{
  begin_item (printer, name);
  printf ("%" G_GUINT64_FORMAT, number);
}
