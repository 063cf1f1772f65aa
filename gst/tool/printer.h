/* Prints named values, for people or as JSON.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Set @json and leave the other members zero. */
typedef struct
{
  gboolean json;

  /*< private >*/
  guint depth;
  gboolean is_empty;
} V4l2PixPrinter;

void v4l2pix_printer_begin_object (V4l2PixPrinter *printer);
void v4l2pix_printer_end_object (V4l2PixPrinter *printer);

/* An array of objects. @name is NULL if the array is the outermost value. */
void v4l2pix_printer_begin_array (V4l2PixPrinter *printer, const gchar *name);
void v4l2pix_printer_end_array (V4l2PixPrinter *printer);

/* Prints nothing if @text is NULL. */
void v4l2pix_printer_add_string (
    V4l2PixPrinter *printer, const gchar *name, const gchar *text);
void v4l2pix_printer_add_number (
    V4l2PixPrinter *printer, const gchar *name, guint64 number);

G_END_DECLS
