/* An element in a harness, with a bus to hear its messages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/check/check.h>
#include <gst/video/video.h>

G_BEGIN_DECLS

/* Takes a launch line with one free pad on each side. Tear it down with
 * harness_free(), which fails the test if a warning or error was left unread. */
GstHarness *harness_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
void harness_free (GstHarness *harness);

/* The next warning or error must be of @type and match the glob @pattern. */
void harness_expect (
    GstHarness *harness, GstMessageType type, const gchar *pattern);

/* The caps that came out must have these fields, and may have more. */
void harness_assert_caps (GstHarness *harness, const gchar *fields);

/* A buffer in which no two nearby bytes are equal. */
GstBuffer *new_counting_buffer (gsize size);
/* The same for little-endian 16-bit words, which use only their low 10 bits. */
GstBuffer *new_counting_words (gsize size);

void assert_caps_have (const GstCaps *caps, const gchar *fields);
void assert_matches (const gchar *text, const gchar *pattern);

/* Checks the code and the message of *@error, and clears it. */
void assert_fails (GError **error, gint code, const gchar *pattern);

G_END_DECLS
