/* Times ways of doing one conversion against each other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "contest.h"

#include <gst/check/gstharness.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Inputs take turns, as a capture device's buffers do. */
#define RING 4
#define PAGE 4096
/* A round is at least two turns of the ring, and long enough for the clock. */
#define LEAST_ROUND_US 500

/* Random bytes, shared by all contests; @index RING is the output. */
static guint8 *
get_memory (guint index, gsize size)
{
  static guint8 *memory[RING + 1];
  static gsize sizes[RING + 1];

  if (sizes[index] < size) {
    free (memory[index]);
    sizes[index] = GST_ROUND_UP_N (size, (gsize) PAGE);
    memory[index] = aligned_alloc (PAGE, sizes[index]);
    for (gsize i = 0; i < sizes[index] / sizeof (guint32); i++)
      ((guint32 *) memory[index])[i] = g_random_int ();
  }
  return memory[index];
}

static gboolean
push_frame (GstHarness *harness, guint8 *in, gsize size)
{
  g_autoptr (GstBuffer) out = NULL;

  if (gst_harness_push (harness,
          gst_buffer_new_wrapped_full (GST_MEMORY_FLAG_READONLY, in, size, 0,
              size, NULL, NULL)) == GST_FLOW_OK)
    out = gst_harness_try_pull (harness);
  return out != NULL;
}

static void
run_element (gpointer harness, const Frames *frames, guint8 *in, guint8 *out)
{
  if (!push_frame (harness, in, frames->in_size))
    g_error ("an element stopped converting");
}

Contender
contender_from_element (const gchar *launch, const gchar *kernels,
    const gchar *in_caps, const gchar *out_caps, const Frames *frames)
{
  g_autofree gchar *size = g_strdup_printf (
      ",width=%d,height=%d,framerate=30/1", frames->width, frames->height);
  g_autofree gchar *in = g_strconcat (in_caps, size, NULL);
  g_autofree gchar *out = g_strconcat (out_caps, size, NULL);
  g_autoptr (GError) error = NULL;
  GstElement *element = launch ? gst_parse_launch (launch, &error) : NULL;
  GstHarness *harness;

  if (!element)
    return (Contender){NULL};
  if (kernels)
    g_setenv ("V4L2PIX_KERNELS", kernels, TRUE);
  harness = gst_harness_new_with_element (
      gst_object_ref_sink (element), "sink", "src");
  gst_object_unref (element);
  gst_harness_set_caps_str (harness, in, out);
  if (push_frame (harness, get_memory (0, frames->in_size), frames->in_size))
    return (Contender){
        run_element, harness, (GDestroyNotify) gst_harness_teardown};
  gst_harness_teardown (harness);
  return (Contender){NULL};
}

static void
run_copy (gpointer scratch, const Frames *frames, guint8 *in, guint8 *out)
{
  gsize in_row = frames->in_size / frames->height,
        out_row = frames->out_size / frames->height;

  for (gint y = 0; y < frames->height; y++, in += in_row, out += out_row) {
    memcpy (out, in, MIN (in_row, out_row));
    if (out_row > in_row)
      memset (out + in_row, y, out_row - in_row);
    else
      memcpy (scratch, in + out_row, in_row - out_row);
  }
}

Contender
contender_that_copies (void)
{
  return (Contender){run_copy, g_malloc (1 << 16), g_free};
}

static gdouble
time_round (const Contender *contender, const Frames *frames)
{
  guint8 *out = get_memory (RING, frames->out_size);
  gint64 start, elapsed = 0;
  guint done = 0;

  for (guint i = 0; i < RING; i++)
    get_memory (i, frames->in_size);
  contender->run (contender->data, frames, get_memory (RING - 1, 0), out);
  start = g_get_monotonic_time ();
  while (done < 2 * RING || elapsed < LEAST_ROUND_US) {
    contender->run (
        contender->data, frames, get_memory (done++ % RING, 0), out);
    elapsed = g_get_monotonic_time () - start;
  }
  return (gdouble) elapsed / 1000 / done;
}

void
contest_run (Contender *contenders, guint count, const Frames *frames,
    guint rounds, gdouble *ms)
{
  for (guint i = 0; i < count; i++)
    ms[i] = INFINITY;
  for (guint turn = 0; turn < rounds * count; turn++) {
    if (contenders[turn % count].run)
      ms[turn % count] = fmin (
          ms[turn % count], time_round (&contenders[turn % count], frames));
  }
  for (guint i = 0; i < count; i++) {
    if (contenders[i].free)
      contenders[i].free (contenders[i].data);
  }
}
