/* A pipeline that starts with v4l2pixsrc, and what comes out of it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "common/harness.h"

G_BEGIN_DECLS

typedef struct
{
  GstElement *pipeline, *src, *sink;
  /* What the end of the pipeline says to the allocation query. */
  gboolean takes_meta;
  guint n_kept;
  /* The caps of the buffer that was pulled last. */
  GstCaps *caps;
  guint n_drains;

  GAsyncQueue *samples;
} Rig;

/* Takes what follows "v4l2pixsrc" in a launch line, without the sink. Freeing
 * fails the test if a warning or error was left unread. */
Rig *rig_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
void rig_free (Rig *rig);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

/* Returns @rig. Going down to READY lets go of the buffers not yet pulled. */
Rig *rig_play (Rig *rig);
void rig_set_state (Rig *rig, GstState state);

/* Waits for the next buffer, and fails the test on an error. */
GstBuffer *rig_pull (Rig *rig);

/* Drops a buffer, and checks that its caps have these fields. */
void rig_expect_caps (Rig *rig, const gchar *fields);

/* Waits for a message of @type, which the caller owns. */
GstMessage *rig_wait (Rig *rig, GstMessageType type);

/* Waits until the source has allocated, which it does for each new format. */
void rig_wait_for_buffers (Rig *rig);

/* The next info, warning or error of @type must match the glob @pattern. What
 * follows from an error is passed over. Returns the message's code. */
gint rig_expect (Rig *rig, GstMessageType type, const gchar *pattern);

/* Starting must fail, at once or soon, with such an error. */
gint rig_expect_refusal (Rig *rig, const gchar *pattern);

/* `dropped` or `lost`. */
guint64 rig_count (Rig *rig, const gchar *property);

/* The descriptors of this process, and its mappings that match a glob. */
guint count_descriptors (void);
guint count_mappings (const gchar *pattern);

G_END_DECLS
