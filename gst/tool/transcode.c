/* Converts a source's frames and writes them out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/transcode.h"

#include "caps/output/picture.h"
#include "engine/converter.h"
#include "tool/console.h"

/* A converter with the frame that it writes. */
typedef struct
{
  V4l2PixConverter *converter;
  V4l2PixInfo info;
  guint8 *pixels;
  V4l2PixFrame frame;
} Stage;

typedef struct
{
  V4l2PixSource *source;
  const V4l2PixTranscodeParams *params;
  /* The first applies the settings. For DNG it only finds the levels, balance
   * and matrix, and the second gives the samples. */
  Stage developed, undeveloped;
  const Stage *written;
  /* How many input pictures make one output frame: 2 when weaving, else 1. */
  gint64 fields;
  V4l2PixOutput output;
} Transcoder;

static void
stage_clear (Stage *stage)
{
  g_clear_pointer (&stage->converter, v4l2pix_converter_free);
  g_free (stage->pixels);
}

static void
transcoder_clear (Transcoder *self)
{
  stage_clear (&self->developed);
  stage_clear (&self->undeveloped);
  v4l2pix_output_close (&self->output);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Transcoder, transcoder_clear)

static gboolean
stage_prepare (Stage *stage, const V4l2PixSource *source,
    const V4l2PixTarget *target, const V4l2PixSettings *settings,
    GError **error)
{
  const V4l2PixLayout *out = &stage->info.layout;
  V4l2PixConversion conversion;

  if (!v4l2pix_target_resolve (
          target, &source->label, settings, &stage->info, error))
    return FALSE;
  conversion =
      v4l2pix_output_conversion (&source->info, &stage->info, settings);
  stage->converter = v4l2pix_converter_new ();
  if (!v4l2pix_converter_configure (
          stage->converter, &conversion, settings, error))
    return FALSE;
  stage->pixels = v4l2pix_allocate (out->size, error);
  return stage->pixels &&
      v4l2pix_frame_from_memory (
          &stage->frame, out, stage->pixels, out->size, error);
}

/* @second is NULL unless two fields are woven. */
static gboolean
stage_convert (const Stage *stage, const V4l2PixFrame *first,
    const V4l2PixFrame *second, GError **error)
{
  if (!stage->converter)
    return TRUE;
  if (second)
    return v4l2pix_converter_weave (
        stage->converter, first, second, &stage->frame, error);
  return v4l2pix_converter_convert (
      stage->converter, first, &stage->frame, error);
}

static gboolean
prepare (Transcoder *self, GError **error)
{
  const V4l2PixSettings *settings = &self->params->settings;
  V4l2PixTarget target = self->params->target;

  self->written = &self->developed;
  if (target.writer->is_undeveloped) {
    V4l2PixSettings exact = v4l2pix_settings_undeveloped (settings);

    if (!stage_prepare (
            &self->undeveloped, self->source, &target, &exact, error))
      return FALSE;
    self->written = &self->undeveloped;
    target.writer = &v4l2pix_png_writer;
  }
  if (!stage_prepare (&self->developed, self->source, &target, settings, error))
    return FALSE;
  self->fields = self->source->info.layout.field == V4L2PIX_FIELD_ALTERNATE &&
          self->written->info.layout.field != V4L2PIX_FIELD_NONE &&
          !v4l2pix_field_is_single (self->written->info.layout.field)
      ? 2
      : 1;
  for (const gchar *const *note =
           v4l2pix_converter_get_notes (self->developed.converter);
       *note; note++)
    v4l2pix_note ("--%s", *note);
  return TRUE;
}

/* Returns FALSE without setting @error at the end of the input. */
static gboolean
convert_next (Transcoder *self, GError **error)
{
  V4l2PixFrame first, partner, *second = self->fields == 2 ? &partner : NULL;

  if (!v4l2pix_source_next (self->source, &first, error))
    return FALSE;
  if (!second || v4l2pix_source_next (self->source, second, error))
    return stage_convert (&self->developed, &first, second, error) &&
        stage_convert (&self->undeveloped, &first, second, error);
  if (!*error)
    v4l2pix_note ("the last field has no partner; --field top shows it alone");
  return FALSE;
}

static void
note_automatic_values (const Transcoder *self)
{
  V4l2PixMeasured measured =
      v4l2pix_converter_get_measured (self->developed.converter);

  v4l2pix_note_automatic_values (&measured, &self->params->settings,
      &self->source->info, self->developed.info.layout.format,
      self->params->target.writer->is_undeveloped);
}

/* Many drivers leave alpha at 0, which makes a PNG look empty. */
static void
note_if_invisible (const Transcoder *self)
{
  const V4l2PixTraits *traits =
      v4l2pix_format_traits (self->written->info.layout.format);
  gsize pixel = traits->plane[0].group_bytes;

  if (!self->params->target.writer->is_picture || !traits->has_alpha)
    return;
  for (gsize i = pixel - 1; i < self->written->info.layout.size; i += pixel) {
    if (self->written->pixels[i] != 0)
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
  const V4l2PixWriter *writer = self->params->target.writer;
  V4l2PixPicture picture = {
      &self->written->info, self->written->pixels, self->output.stream == NULL};

  if (writer->is_undeveloped) {
    V4l2PixMeasured measured =
        v4l2pix_converter_get_measured (self->developed.converter);

    picture.development =
        v4l2pix_development_of (&measured, &self->params->settings,
            &self->source->info, picture.info->layout.format);
  }
  if (picture.is_first &&
      !v4l2pix_output_open (
          &self->output, numbered ? numbered : self->params->path, error))
    return FALSE;
  return writer->write (&self->output, &picture, error) &&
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
  g_auto (Transcoder) self = {source, params};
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
  note_automatic_values (&self);
  total = params->frame < 0 && !writes_every_frame (params)
      ? v4l2pix_source_count_all (source) / self.fields
      : 0;
  if (total > 1)
    v4l2pix_note ("wrote the first of %" G_GINT64_FORMAT " frames; --frame N "
                  "picks another, and a name such as out-%%03d.%s takes all",
        total, params->target.writer->name);
  return TRUE;
}
