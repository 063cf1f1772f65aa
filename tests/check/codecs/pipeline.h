/* Runs buffers through a whole pipeline, as an application would.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/check/check.h>

G_BEGIN_DECLS

typedef struct
{
  /* Of the buffers that reached the end. */
  GstCaps *caps;
  GPtrArray *buffers;
  /* The text of the first error, if there was one. */
  gchar *error;
} Outcome;

/* Pushes @input, unless it is NULL, into the launch line as bytes of no stated
 * kind, 1/25 s apart; then waits for the end of the stream or an error. */
Outcome *run_pipeline (GPtrArray *input, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);
void outcome_free (Outcome *outcome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Outcome, outcome_free)

/* A list for run_pipeline() that holds a copy of these bytes. */
GPtrArray *one_buffer (const guint8 *data, gsize size);

/* Reports @test as skipped if a stock element is missing. */
gboolean have_element (const gchar *name, const gchar *test);

G_END_DECLS
