/* The choices that a conversion leaves to its user.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/settings.h"

#include <math.h>

/* The textbook constant at which the darkest codes map one to one. */
#define ALAW_A 14.8

static guint32
expand (guint value, guint largest)
{
  return (value * 255 + largest / 2) / largest;
}

static gdouble
undo_alaw (gdouble coded)
{
  gdouble scaled = coded * (1 + log (ALAW_A));

  return (scaled < 1 ? scaled : exp (scaled - 1)) / ALAW_A;
}

void
v4l2pix_settings_init (V4l2PixSettings *settings)
{
  *settings = (V4l2PixSettings){
      .alpha = 1, .white_level = -1, .red_gain = 1, .blue_gain = 1};
  for (guint i = 0; i < V4L2PIX_PALETTE_SIZE; i++)
    settings->palette[i] = 0xff000000 | expand (i >> 5, 7) << 16 |
        expand (i >> 2 & 7, 7) << 8 | expand (i & 3, 3);
  for (guint i = 0; i < V4L2PIX_ALAW_TABLE_SIZE; i++)
    settings->alaw_table[i] = lround (1023 * undo_alaw (i / 255.0));
}

G_STATIC_ASSERT (offsetof (V4l2PixSettings, stated) <=
    8 * sizeof ((V4l2PixSettings *) NULL)->stated);

gboolean
v4l2pix_settings_is_stated (const V4l2PixSettings *settings, gsize offset)
{
  return settings->stated[offset / 8] >> offset % 8 & 1;
}

void
v4l2pix_settings_mark_stated (V4l2PixSettings *settings, gsize offset)
{
  settings->stated[offset / 8] |= 1 << offset % 8;
}

void
v4l2pix_settings_mark_unstated (V4l2PixSettings *settings, gsize offset)
{
  settings->stated[offset / 8] &= ~(1 << offset % 8);
}
