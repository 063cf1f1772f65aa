/* Prints named values, for people or as JSON.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Starts zeroed but for @json. */
typedef struct
{
  gboolean json;

  /*< private >*/
  guint depth;
  gboolean is_empty;
} V4l2PixRecord;

void v4l2pix_record_begin (V4l2PixRecord *record);
void v4l2pix_record_end (V4l2PixRecord *record);

/* A list of records, whose @name is NULL if it is the outermost thing. */
void v4l2pix_record_begin_list (V4l2PixRecord *record, const gchar *name);
void v4l2pix_record_end_list (V4l2PixRecord *record);

/* Prints nothing if @text is NULL. */
void v4l2pix_record_text (
    V4l2PixRecord *record, const gchar *name, const gchar *text);
void v4l2pix_record_number (
    V4l2PixRecord *record, const gchar *name, guint64 number);

G_END_DECLS
