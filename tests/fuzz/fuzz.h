/* What the fuzz targets share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>
#include <stdint.h>

G_BEGIN_DECLS

/* The bytes that have not been taken yet. */
typedef struct
{
  const guint8 *data;
  gsize size;
} FuzzInput;

/* Each target defines this, and aborts on a finding. GStreamer is initialised,
 * the plugin is loaded, and GLib's warnings and criticals are fatal. */
void fuzz_one (FuzzInput *input);

/* A little-endian number of up to eight bytes; zeros once the input ends. */
guint64 fuzz_take (FuzzInput *input, guint n_bytes);

/* From 0 to @n_choices - 1, in one byte or, past 256 choices, two. */
guint fuzz_pick (FuzzInput *input, guint n_choices);

/* Mostly small, and now and then at the edge of some limit, or anything. */
gint32 fuzz_number (FuzzInput *input);

/* @size new bytes, filled by repeating what is left of the input. */
guint8 *fuzz_fill (const FuzzInput *input, gsize size);

/* The entry points that libFuzzer and replay.c call. */
int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

G_END_DECLS
