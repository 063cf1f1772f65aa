/* A contender that calls the engine itself, without an element.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "contest.h"

G_BEGIN_DECLS

typedef struct
{
  /* Formats by their names. Y'CbCr is limited-range BT.601. */
  const gchar *from, *to;
  /* NULL, or NAME=VALUE with spaces between them. */
  const gchar *options;
} EngineCase;

/* On one thread. Takes the size from @frames, and fills in the rest of it. */
Contender contender_from_engine (const EngineCase *conversion, Frames *frames);

gboolean engine_plans_differ (const Contender both[2]);

G_END_DECLS
