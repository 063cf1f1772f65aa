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
  const V4l2PixTranscodeParams *params;
  V4l2PixConverter *converter;
  V4l2PixInfo info;
  /* How many input pictures make one output frame: 2 when weaving, else 1. */
  gint64 fields;
  guint8 *pixels;
  V4l2PixFrame frame;
  V4l2PixOutput output;
} Transcoder;

static void
transcoder_clear (Transcoder *self)
{
  g_clear_pointer (&self->converter, v4l2pix_converter_free);
  g_free (self->pixels);
  v4l2pix_output_close (&self->output);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Transcoder, transcoder_clear)

static gboolean
prepare (Transcoder *self, GError **error)
{
  const V4l2PixInfo *in = &self->source->info;
  const V4l2PixLayout *out = &self->info.layout;

  if (!v4l2pix_target_resolve (
          &self->params->target, &self->source->label, &self->info, error) ||
      !v4l2pix_converter_configure (self->converter,
          &(V4l2PixConversion){in->layout, *out, in->color, self->info.color},
          &self->params->settings, error))
    return FALSE;
  self->fields = out->height / in->layout.height;
  self->pixels = v4l2pix_allocate (out->size, error);
  return self->pixels &&
      v4l2pix_frame_from_memory (
          &self->frame, out, self->pixels, out->size, error);
}

/* Returns FALSE without setting @error at the end of the input. */
static gboolean
convert_next (Transcoder *self, GError **error)
{
  V4l2PixFrame first, second;

  if (!v4l2pix_source_next (self->source, &first, error))
    return FALSE;
  if (self->fields == 1)
    return v4l2pix_converter_convert (
        self->converter, &first, &self->frame, error);
  if (v4l2pix_source_next (self->source, &second, error))
    return v4l2pix_converter_weave (
        self->converter, &first, &second, &self->frame, error);
  if (!*error)
    v4l2pix_note ("the last field has no partner; --field top shows it alone");
  return FALSE;
}

/* Many drivers leave alpha at 0, which makes a PNG look empty. */
static void
note_if_invisible (const Transcoder *self)
{
  const V4l2PixTraits *traits =
      v4l2pix_format_traits (self->info.layout.format);
  gsize pixel = traits->plane[0].group_bytes;

  if (!self->params->target.writer->is_picture || !traits->has_alpha)
    return;
  for (gsize i = pixel - 1; i < self->info.layout.size; i += pixel) {
    if (self->pixels[i] != 0)
      return;
  }
  v4l2pix_note ("every pixel is transparent; --to %s leaves the alpha out",
      traits->max_depth > 8 ? "RGB48" : "RGB24");
}

static gboolean
write_frame (Transcoder *self, gint64 number, GError **error)
{
  g_autofree gchar *numbered =
      v4l2pix_numbered_name (self->params->path, number);
  gboolean first = self->output.stream == NULL;

  if (first &&
      !v4l2pix_output_open (
          &self->output, numbered ? numbered : self->params->path, error))
    return FALSE;
  return self->params->target.writer->write (
             &self->output, &self->info, self->pixels, first, error) &&
      (!numbered || v4l2pix_output_finish (&self->output, error));
}

static gboolean
writes_every_frame (const V4l2PixTranscodeParams *params)
{
  g_autofree gchar *numbered = v4l2pix_numbered_name (params->path, 0);

  return params->frame < 0 &&
      (numbered || params->target.writer->holds_many_frames);
}

/* Returns the number of frames written before the end or an error. */
static gint64
write_frames (Transcoder *self, gint64 first, gint64 total, GError **error)
{
  gboolean all = writes_every_frame (self->params);
  gint64 count = 0;

  while ((all || count == 0) && convert_next (self, error) &&
      write_frame (self, first + count, error)) {
    if (count++ == 0)
      note_if_invisible (self);
    if (all)
      v4l2pix_progress_show (count, total);
  }
  return count;
}

gboolean
v4l2pix_transcode (
    V4l2PixSource *source, const V4l2PixTranscodeParams *params, GError **error)
{
  g_auto (Transcoder) self = {source, params, v4l2pix_converter_new ()};
  gint64 first = MAX (params->frame, 0), total, written;
  GError *cause = NULL;

  if (!prepare (&self, error) ||
      !v4l2pix_source_skip (
          source, MIN (first, G_MAXINT64 / 2) * self.fields, error))
    return FALSE;
  total = source->total < 0 ? -1 : source->total / self.fields;
  written = write_frames (&self, first, total, &cause);
  if (cause) {
    g_propagate_error (error, cause);
    return FALSE;
  }
  if (written == 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "there is no frame %" G_GINT64_FORMAT
        "; the input has %" G_GINT64_FORMAT ", counted from 0",
        first, source->count / self.fields);
  if (self.output.stream && !v4l2pix_output_finish (&self.output, error))
    return FALSE;
  total = params->frame < 0 && !writes_every_frame (params)
      ? v4l2pix_source_count_all (source) / self.fields : 0;
  if (total > 1)
    v4l2pix_note ("wrote the first of %" G_GINT64_FORMAT " frames; --frame N "
                  "picks another, and a name such as out-%%03d.%s takes all",
        total, params->target.writer->name);
  return TRUE;
}
