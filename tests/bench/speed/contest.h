/* Times ways of doing one conversion against each other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  gint width, height;
  gsize in_size, out_size;
} Frames;

/* One that cannot do the conversion has no @run. */
typedef struct
{
  void (*run) (gpointer data, const Frames *frames, guint8 *in, guint8 *out);
  gpointer data;
  GDestroyNotify free;
} Contender;

/* An element in a harness, with V4L2PIX_KERNELS set to @kernels unless that is NULL. The
 * caps need no size. Its first frame is converted here. */
Contender contender_from_element (const gchar *launch, const gchar *kernels,
    const gchar *in_caps, const gchar *out_caps, const Frames *frames);

/* Reads the input and writes the output, with no arithmetic. */
Contender contender_that_copies (void);

/* Gives the best milliseconds a frame over rounds in which all take turns, or
 * infinity, and frees the contenders. */
void contest_run (Contender *contenders, guint count, const Frames *frames,
    guint rounds, gdouble *ms);

G_END_DECLS
