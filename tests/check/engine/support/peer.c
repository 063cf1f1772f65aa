/* Holds the product's reading of a layout against another library's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "peer.h"

/* Each library has its own way with the edges of a mosaic. */
static void
copy_border (const RefPicture *from, RefPicture *to)
{
  for (gint c = 0; c < 3; c++)
    for (gint y = 0; y < from->height; y++)
      for (gint x = 0; x < from->width; x++)
        if (x % (from->width - 1) == 0 || y % (from->height - 1) == 0)
          *ref_at (&to->plane[c], x, y) = *ref_at (&from->plane[c], x, y);
}

static void
check_format (Peer peer, const PeerCase *test, const gchar *format, gint width,
    gint height)
{
  g_autoptr (Image) in = image_new (format, width, height, 0);
  g_autoptr (Image) out = image_new (test->target, width, height, 0);
  g_autoptr (RefPicture) ours = NULL;
  g_autoptr (RefPicture) theirs = NULL;

  /* Peers do not all discard the bits outside a sample. */
  image_randomize (in, 1);
  ours = image_read (in);
  image_write (in, ours);
  ref_picture_free (ours);

  convert (in, out, NULL);
  ours = image_read (out);
  image_randomize (out, 2);
  peer (in, out);
  theirs = image_read (out);
  if (in->geometry.format->model == REF_BAYER)
    copy_border (ours, theirs);
  check_same_samples (in, out, ours, theirs, test->allowed);
}

void
check_against_peer (Peer peer, const PeerCase *cases, gint width, gint height)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (const PeerCase *test = cases; test->formats; test++) {
    guint n_matches = 0;

    for (guint i = 0; i < names->len; i++)
      if (format_matches (test->formats, names->pdata[i])) {
        check_format (peer, test, names->pdata[i], width, height);
        n_matches++;
      }
    fail_unless (n_matches > 0, "%s", test->formats);
  }
}
