/* What the tests against the kernel's drivers share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/rig.h"

G_BEGIN_DECLS

#define WIDTH 192
#define HEIGHT 96

/* The emulated machine may stand still for longer than the default timeout. */
#define PATIENT "timeout=0 "

/* Runs a command, which must succeed, and returns what it printed. */
gchar *run (const gchar *format, ...) G_GNUC_PRINTF (1, 2);

#define run_quietly(...) g_free (run (__VA_ARGS__))
#define v4l2_ctl(...) run_quietly ("v4l2-ctl " __VA_ARGS__)

/* Loads a module anew, with these options. */
void reload_driver (const gchar *name, const gchar *options);

/* The first video node whose name matches a glob, or NULL. */
gchar *find_node (const gchar *pattern);

/* Starts a pipeline on a node, and checks the caps of its first frame. */
void assert_captures (
    const gchar *node, const gchar *line, const gchar *fields);

/* The driver is taken from its device and given it anew, as if replugged. */
void unbind_vivid (void);
void bind_vivid (void);

/* Makes /dev/video0 a single-planar and /dev/video1 a multi-planar capture node,
 * and /dev/video2 an output. It leaves the first two on HDMI, sending still
 * colour bars as YUYV of WIDTH by HEIGHT. */
void reset_vivid (void);

void add_format_tests (TCase *tcase);
void add_picture_tests (TCase *tcase);
void add_streaming_tests (TCase *tcase);
void add_fault_tests (TCase *tcase);
void add_stock_tests (TCase *tcase);
void add_loopback_tests (TCase *tcase);
void add_webcam_tests (TCase *tcase);
void add_media_tests (TCase *tcase);

G_END_DECLS
