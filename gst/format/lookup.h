/* Finding a format by name or code.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/other-names.h"

G_BEGIN_DECLS

/* Room for the longest FourCC as text, such as "Y16 -BE", and its
 * terminator. */
#define V4L2PIX_FOURCC_SIZE 8

/* Exact look-ups, which return NULL if the table has no such format. */
const V4l2PixFormat *v4l2pix_format_from_name (const gchar *v4l2_name);
const V4l2PixFormat *v4l2pix_format_from_fourcc (guint32 fourcc);
const V4l2PixFormat *v4l2pix_format_from_stock (const gchar *stock_name);

/* Takes whatever a user has at hand: a name with or without its prefix, a
 * FourCC, a hexadecimal code, an alias, or another library's name. The error
 * lists the formats that fit, or the likeliest names. */
gboolean v4l2pix_format_spec_parse (
    V4l2PixFormatSpec *spec, const gchar *text, GError **error);

/* The same, for those that need only the format. To label frames, use
 * v4l2pix_label_set_text(), which keeps a name's packing and shift. */
const V4l2PixFormat *v4l2pix_format_parse (const gchar *text, GError **error);

/* Writes the code as v4l2-ctl shows it, with '.' for what cannot be printed,
 * and returns @text. */
gchar *v4l2pix_fourcc_to_string (
    guint32 fourcc, gchar text[V4L2PIX_FOURCC_SIZE]);

/* Reads "pRAA", "Y16-BE" or "0x41415270", whether the table has it or not. */
gboolean v4l2pix_fourcc_parse (const gchar *text, guint32 *fourcc);

/* SRGGB10P for SRGGB10, and so on. NULL if @format has no packed form. */
const V4l2PixFormat *v4l2pix_format_packed_twin (const V4l2PixFormat *format);

G_END_DECLS
