/* What the tests against the fake driver share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/fake.h"
#include "elements/src/rig.h"

G_BEGIN_DECLS

#define GOOD_FRAME ((FakeFrame){0})

/* Sends a frame and pulls it. */
GstBuffer *capture_frame (Rig *rig, FakeFrame frame);

/* Starts a pipeline, and checks the caps of its first frame. */
void assert_captures (const gchar *line, const gchar *fields);
gint assert_refuses (const gchar *line, const gchar *pattern);

/* @size bytes from @offset must be the fake's, from @from in its plane. */
void assert_fake_bytes (GstBuffer *buffer, gsize offset, gsize size,
    guint32 sequence, guint plane, gsize from);

void use_multiplanar_api (void);

/* Creates a node's file, and returns its path. */
gchar *plug_in (const gchar *name);

/* What the provider lists while there is a node of this @name. */
GList *list_devices (const gchar *name);

/* Takes @caps. */
void assert_same_caps (GstCaps *caps, const gchar *text);

void add_negotiation_tests (TCase *tcase);
void add_probe_tests (TCase *tcase);
void add_buffer_tests (TCase *tcase);
void add_live_tests (TCase *tcase);
void add_fault_tests (TCase *tcase);
void add_quirk_tests (TCase *tcase);
void add_media_tests (TCase *tcase);

G_END_DECLS
