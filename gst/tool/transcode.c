/* Converts a source's frames and writes them out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/transcode.h"

#include "engine/converter.h"
#include "tool/console.h"

typedef struct
{
  V4l2PixSource *source;
  const V4l2PixJob *job;
  V4l2PixConverter *converter;
  V4l2PixInfo info;
  /* The source's pictures for each frame: 2 when weaving. */
  gint64 fields;
  guint8 *pixels;
  V4l2PixFrame frame;
  V4l2PixOutput output;
} Run;

static void
clear_run (Run *run)
{
  g_clear_pointer (&run->converter, v4l2pix_converter_free);
  g_free (run->pixels);
  v4l2pix_output_close (&run->output);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Run, clear_run)

static gboolean
prepare (Run *run, GError **error)
{
  const V4l2PixInfo *in = &run->source->info;
  const V4l2PixLayout *out = &run->info.layout;

  if (!v4l2pix_target_resolve (
          &run->job->target, &run->source->label, &run->info, error) ||
      !v4l2pix_converter_configure (run->converter,
          &(V4l2PixConversion){in->layout, *out, in->color, run->info.color},
          &run->job->settings, error))
    return FALSE;
  run->fields = out->height / in->layout.height;
  run->pixels = v4l2pix_allocate (out->size, error);
  return run->pixels &&
      v4l2pix_frame_from_memory (
          &run->frame, out, run->pixels, out->size, error);
}

/* FALSE with no error is the end. */
static gboolean
convert_next (Run *run, GError **error)
{
  V4l2PixFrame first, second;

  if (!v4l2pix_source_next (run->source, &first, error))
    return FALSE;
  if (run->fields == 1)
    return v4l2pix_converter_convert (
        run->converter, &first, &run->frame, error);
  if (v4l2pix_source_next (run->source, &second, error))
    return v4l2pix_converter_weave (
        run->converter, &first, &second, &run->frame, error);
  if (!*error)
    v4l2pix_note ("the last field has no partner; --field top shows it alone");
  return FALSE;
}

/* Many drivers leave alpha at 0, which makes a PNG look empty. */
static void
note_if_invisible (const Run *run)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (run->info.layout.format);
  gsize pixel = traits->plane[0].group_bytes;

  if (!run->job->target.writer->is_picture || !traits->has_alpha)
    return;
  for (gsize i = pixel - 1; i < run->info.layout.size; i += pixel) {
    if (run->pixels[i] != 0)
      return;
  }
  v4l2pix_note ("every pixel is transparent; --to %s leaves the alpha out",
      traits->max_depth > 8 ? "RGB48" : "RGB24");
}

static gboolean
write_frame (Run *run, gint64 number, GError **error)
{
  g_autofree gchar *numbered = v4l2pix_numbered_name (run->job->path, number);
  gboolean first = run->output.stream == NULL;

  if (first &&
      !v4l2pix_output_open (
          &run->output, numbered ? numbered : run->job->path, error))
    return FALSE;
  return run->job->target.writer->write (
             &run->output, &run->info, run->pixels, first, error) &&
      (!numbered || v4l2pix_output_finish (&run->output, error));
}

static gboolean
writes_every_frame (const V4l2PixJob *job)
{
  g_autofree gchar *numbered = v4l2pix_numbered_name (job->path, 0);

  return job->frame < 0 && (numbered || job->target.writer->holds_many_frames);
}

/* Returns how many were written, before the end or an error. */
static gint64
write_frames (Run *run, gint64 first, gint64 total, GError **error)
{
  gboolean all = writes_every_frame (run->job);
  gint64 count = 0;

  while ((all || count == 0) && convert_next (run, error) &&
      write_frame (run, first + count, error)) {
    if (count++ == 0)
      note_if_invisible (run);
    if (all)
      v4l2pix_progress_show (count, total);
  }
  return count;
}

gboolean
v4l2pix_transcode (V4l2PixSource *source, const V4l2PixJob *job, GError **error)
{
  g_auto (Run) run = {source, job, v4l2pix_converter_new ()};
  gint64 first = MAX (job->frame, 0), total, written;
  GError *cause = NULL;

  if (!prepare (&run, error) ||
      !v4l2pix_source_skip (
          source, MIN (first, G_MAXINT64 / 2) * run.fields, error))
    return FALSE;
  total = source->total < 0 ? -1 : source->total / run.fields;
  written = write_frames (&run, first, total, &cause);
  if (cause) {
    g_propagate_error (error, cause);
    return FALSE;
  }
  if (written == 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "there is no frame %" G_GINT64_FORMAT
        "; the input has %" G_GINT64_FORMAT ", counted from 0",
        first, source->count / run.fields);
  if (run.output.stream && !v4l2pix_output_finish (&run.output, error))
    return FALSE;
  if (job->frame < 0 && written < total)
    v4l2pix_note ("wrote the first of %" G_GINT64_FORMAT " frames; --frame N "
                  "picks another, and a name such as out-%%03d.%s takes all",
        total, job->target.writer->name);
  return TRUE;
}
