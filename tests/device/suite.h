/* What the tests against the kernel's vivid driver share.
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

/* Runs v4l2-ctl, which must succeed. */
void v4l2_ctl (const gchar *format, ...) G_GNUC_PRINTF (1, 2);

/* The driver is taken from its device and given it anew, as if replugged. */
void unbind_vivid (void);
void bind_vivid (void);

/* Leaves both video nodes on HDMI, sending still colour bars as YUYV of WIDTH
 * by HEIGHT. */
void reset_vivid (void);

void add_format_tests (TCase *tcase);
void add_picture_tests (TCase *tcase);
void add_streaming_tests (TCase *tcase);
void add_fault_tests (TCase *tcase);

G_END_DECLS
