/* A contender that calls the engine itself, without an element.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine-contender.h"

#include "caps/options.h"
#include "engine/converter.h"
#include "format/lookup.h"

typedef struct
{
  V4l2PixConverter *converter;
  V4l2PixConversion conversion;
} Engine;

static void
run (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  const Engine *engine = data;
  g_autoptr (GError) error = NULL;
  V4l2PixFrame from, to;

  if (!v4l2pix_frame_from_memory (
          &from, &engine->conversion.in, in, frames->in_size, &error) ||
      !v4l2pix_frame_from_memory (
          &to, &engine->conversion.out, out, frames->out_size, &error) ||
      !v4l2pix_converter_convert (engine->converter, &from, &to, &error))
    g_error ("%s", error->message);
}

static void
free_engine (gpointer data)
{
  v4l2pix_converter_free (((Engine *) data)->converter);
  g_free (data);
}

/* Returns the size of a frame. */
static gsize
describe (const gchar *format, const Frames *frames, V4l2PixLayout *layout,
    V4l2PixColor *color)
{
  v4l2pix_layout_init (layout, v4l2pix_format_parse (format, NULL),
      frames->width, frames->height);
  v4l2pix_layout_resolve (layout, NULL, NULL);
  if (layout->format->model == V4L2PIX_MODEL_YUV)
    *color = (V4l2PixColor){
        .encoding = V4L2PIX_ENCODING_BT601, .limited_range = TRUE};
  return layout->size;
}

static V4l2PixSettings
read_options (const gchar *options)
{
  g_auto (GStrv) words = g_strsplit_set (options ? options : "", " =", 0);
  g_autoptr (GError) error = NULL;
  V4l2PixSettings settings;

  /* Options need GStreamer's value types, but none of its plugins. */
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
  v4l2pix_settings_init (&settings);
  settings.n_threads = 1;
  for (gchar **word = words; *word; word += 2) {
    const V4l2PixOption *option = v4l2pix_option_find (word[0], &error);

    if (!option ||
        !v4l2pix_option_set_text (option, &settings, word[1], &error))
      g_error ("%s", error->message);
  }
  return settings;
}

Contender
contender_from_engine (const EngineCase *conversion, Frames *frames)
{
  const V4l2PixSettings settings = read_options (conversion->options);
  Engine *engine = g_new0 (Engine, 1);
  V4l2PixConversion *sides = &engine->conversion;
  g_autoptr (GError) error = NULL;

  frames->in_size =
      describe (conversion->from, frames, &sides->in, &sides->in_color);
  frames->out_size =
      describe (conversion->to, frames, &sides->out, &sides->out_color);
  engine->converter = v4l2pix_converter_new ();
  if (!v4l2pix_converter_configure (
          engine->converter, sides, &settings, &error))
    g_error ("%s", error->message);
  return (Contender){run, engine, free_engine};
}

gboolean
engine_plans_differ (const Contender both[2])
{
  const V4l2PixConverter *a = ((Engine *) both[0].data)->converter,
                         *b = ((Engine *) both[1].data)->converter;

  /* A step's name does not tell how many stages it has, but their rows do. */
  return !g_str_equal (
             v4l2pix_converter_get_plan (a), v4l2pix_converter_get_plan (b)) ||
      v4l2pix_converter_get_scratch_size (a) !=
      v4l2pix_converter_get_scratch_size (b);
}
