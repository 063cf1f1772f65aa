/* Does one of the race's conversions, for qemu to trace.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Usage: once, to list the cases that libyuv has, or
 *        once default|box|libyuv CASE WIDTH HEIGHT
 */

#include <unistd.h>

#include "cases.h"
#include "engine-contender.h"

static void
run (const gchar *who, const Case *c, gint width, gint height)
{
  const EngineCase conversion = {c->in->format, c->out->format,
      g_str_equal (who, "box") ? "chroma-filter=box" : NULL};
  Frames frames = case_frames (c, width, height);
  const Contender contender = g_str_equal (who, "libyuv")
      ? libyuv_contender (c, 16)
      : contender_from_engine (&conversion, &frames);
  g_autofree guint8 *in = g_malloc0 (frames.in_size);
  g_autofree guint8 *out = g_malloc0 (frames.out_size);

  /* The first frame compiles ORC's kernels. The plugin traces what runs between
   * two calls of getppid(). */
  for (guint frame = 0; frame < 2; frame++) {
    contender.run (contender.data, &frames, in, out);
    (void) getppid ();
  }
}

int
main (int argc, char **argv)
{
  if (argc == 5)
    run (argv[1], case_find (argv[2]),
        (gint) g_ascii_strtoll (argv[3], NULL, 10),
        (gint) g_ascii_strtoll (argv[4], NULL, 10));
  for (guint i = 0; argc == 1 && i < n_race_cases; i++) {
    if (libyuv_contender (&race_cases[i], 16).run)
      g_print ("%s\n", race_cases[i].name);
  }
  return 0;
}
