/* Prints named values, for people or as JSON.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/record.h"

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

/* For people, a record has a line for each value, and one in a list has one
 * line for all. */
static void
begin_item (V4l2PixRecord *record, const gchar *name)
{
  if (record->json) {
    if (record->depth > 0)
      printf ("%s\n%*s", record->is_empty ? "" : ",", 2 * record->depth, "");
    if (name)
      printf ("\"%s\": ", name);
  } else if (record->depth == 1 && name)
    printf ("%s%-13s", record->is_empty ? "" : "\n", name);
  else if (record->depth == 2 && !record->is_empty)
    printf ("\n%13s", "");
  else if (name)
    printf ("%s%s ", record->is_empty ? "" : ", ", name);
  record->is_empty = FALSE;
}

static void
open_bracket (V4l2PixRecord *record, const gchar *name, gchar bracket)
{
  begin_item (record, name);
  if (record->json)
    putchar (bracket);
  record->depth++;
  record->is_empty = TRUE;
}

static void
close_bracket (V4l2PixRecord *record, gchar bracket)
{
  record->depth--;
  record->is_empty = FALSE;
  if (record->json)
    printf ("\n%*s%c", 2 * record->depth, "", bracket);
  if (record->depth == 0)
    putchar ('\n');
}

void
v4l2pix_record_begin (V4l2PixRecord *record)
{
  open_bracket (record, NULL, '{');
}

void
v4l2pix_record_end (V4l2PixRecord *record)
{
  close_bracket (record, '}');
}

void
v4l2pix_record_begin_list (V4l2PixRecord *record, const gchar *name)
{
  open_bracket (record, name, '[');
}

void
v4l2pix_record_end_list (V4l2PixRecord *record)
{
  close_bracket (record, ']');
}

void
v4l2pix_record_text (
    V4l2PixRecord *record, const gchar *name, const gchar *text)
{
  if (!text)
    return;
  begin_item (record, name);
  if (record->json)
    print_json_string (text);
  else
    fputs (text, stdout);
}

void
v4l2pix_record_number (V4l2PixRecord *record, const gchar *name, guint64 number)
{
  begin_item (record, name);
  printf ("%" G_GUINT64_FORMAT, number);
}
