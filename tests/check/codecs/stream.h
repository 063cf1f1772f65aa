/* Runs bytes through a decoder and checks what comes out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/check/gstcheck.h>

#include "coded.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixDecoder *decoder;
  /* Results that no check has taken yet, oldest first. */
  GQueue results;
} Stream;

/* For frames like @coded. */
Stream *stream_new (const Coded *coded);
void stream_free (Stream *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Stream, stream_free)

/* Decodes from and to blocks of the exact size, for the sanitizers' sake. */
void stream_push (Stream *stream, const guint8 *data, gsize size);
void stream_push_frame (Stream *stream, const Coded *coded);

void stream_expect_picture (Stream *stream, const Coded *coded);
void stream_expect_damage (Stream *stream, const gchar *part_of_message);
void stream_expect_nothing (const Stream *stream);

/* Takes all results, and says how many were of damage. */
guint stream_count_damage (Stream *stream);

G_END_DECLS
