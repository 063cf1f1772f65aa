/* Converts frames of one format and colorimetry to another.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/converter.h"

#include "engine/plan/planner.h"
#include "engine/run/thread-pool.h"
#include "engine/tuning/file.h"
#include "format/colorimetry.h"
#include "format/matrix.h"
#include "format/storage.h"
#include "format/transfer.h"

/* The work that earns another thread, in samples passed through a simple
 * vector kernel. Waking a thread costs about a tenth of this. */
#define WORK_FOR_A_THREAD 1500000
/* More threads gain little, since they share the memory bandwidth. */
#define MAX_AUTOMATIC_THREADS 8
/* Each thread gets several bands, so that the others can take over from one
 * that starts late. */
#define BANDS_FOR_A_THREAD 4
/* Bands start at multiples of this, so that no two threads write one byte.
 * MT2110T shares bytes among four chroma rows, which are 16 picture rows
 * when interlaced. */
#define BAND_ROWS_MULTIPLE 16

struct _V4l2PixConverter
{
  V4l2PixPlan plan;
  gchar *text;
  V4l2PixTuningFile tuning_file;
  V4l2PixMeterHistory history;
  V4l2PixSurvey survey;
  V4l2PixThreadPool *pool;
  /* One for each thread. */
  GPtrArray *runners;
  gint band_rows;
  gboolean needs_warming_up;
  V4l2PixFrames frames;
};

V4l2PixConverter *
v4l2pix_converter_new (void)
{
  V4l2PixConverter *converter = g_new0 (V4l2PixConverter, 1);

  converter->pool = v4l2pix_thread_pool_new ();
  converter->runners =
      g_ptr_array_new_with_free_func ((GDestroyNotify) v4l2pix_runner_free);
  return converter;
}

void
v4l2pix_converter_free (V4l2PixConverter *converter)
{
  v4l2pix_thread_pool_free (converter->pool);
  g_ptr_array_unref (converter->runners);
  v4l2pix_plan_clear (&converter->plan);
  g_free (converter->text);
  g_free (converter);
}

static guint
threads_for_work (const V4l2PixGraph *graph)
{
  guint64 work = 0;

  for (guint i = 0; i < graph->stages->len; i++) {
    const V4l2PixStage *stage = graph->stages->pdata[i];

    work += (guint64) stage->width * stage->rows * stage->cost /
        (stage->kind == V4L2PIX_STAGE_READ ? 2 : 1);
  }
  /* Narrower vectors take longer over the same samples. */
  work *= V4L2PIX_VECTOR_SIZE / MAX (graph->kernels->vector_bytes, 16);
  if (work < (guint64) 2 * WORK_FOR_A_THREAD)
    return 1;
  return MIN (work / WORK_FOR_A_THREAD,
      MIN (g_get_num_processors (), MAX_AUTOMATIC_THREADS));
}

static guint
choose_threads (const V4l2PixGraph *graph, guint wanted)
{
  const V4l2PixLayout *out = &graph->out.layout;
  guint most =
      MIN ((graph->height + BAND_ROWS_MULTIPLE - 1) / BAND_ROWS_MULTIPLE,
          V4L2PIX_MAX_THREADS);

  /* Where the fields are stored one after the other, the second can start in
   * the middle of four rows that share bytes. Bands would then share bytes
   * too. */
  if (v4l2pix_storage_rows_share_bytes (out->format->storage) &&
      v4l2pix_image_keeps_fields_apart (&graph->out))
    return 1;
  return MIN (wanted ? wanted : threads_for_work (graph), most);
}

static gchar *
describe (const V4l2PixPlan *plan, guint threads)
{
  const V4l2PixGraph *graph = plan->graph;
  g_autofree gchar *steps = v4l2pix_graph_describe (graph, NULL);
  g_autofree gchar *orc_steps =
      v4l2pix_graph_describe (graph, &v4l2pix_kernels_orc);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s to %s, %dx%d, %s kernels",
      graph->in.layout.format->name, graph->out.layout.format->name,
      graph->out.layout.width, graph->out.layout.height, graph->kernels->name);
  if (graph->kernels->base && *orc_steps)
    g_string_append_printf (text, " (orc for %s)", orc_steps);
  g_string_append_printf (
      text, ", %u thread%s: ", threads, threads == 1 ? "" : "s");
  if (plan->is_relabel)
    g_string_append (text, "relabel, or else ");
  g_string_append (text, steps);
  if (graph->out.coder)
    g_string_append (text, ", encode");
  if (graph->out.layout.format->storage)
    g_string_append (text, ", scatter rows");
  return g_string_free (text, FALSE);
}

gboolean
v4l2pix_converter_configure (V4l2PixConverter *converter,
    const V4l2PixConversion *conversion, const V4l2PixSettings *settings,
    GError **error)
{
  V4l2PixPlan plan;
  guint threads, bands;

  if (!v4l2pix_tuning_file_load (
          &converter->tuning_file, settings->tuning_file, error) ||
      !v4l2pix_plan_init (
          &plan, conversion, settings, &converter->tuning_file.tuning, error))
    return FALSE;
  if (!v4l2pix_meter_is_automatic (plan.meter) || !converter->plan.graph ||
      converter->plan.graph->in.layout.format != conversion->in.format)
    converter->history = (V4l2PixMeterHistory){0};
  g_ptr_array_set_size (converter->runners, 0);
  v4l2pix_plan_clear (&converter->plan);
  converter->plan = plan;

  threads = choose_threads (plan.graph, settings->n_threads);
  bands = threads > 1 ? threads * BANDS_FOR_A_THREAD : 1;
  converter->band_rows =
      GST_ROUND_UP_N ((plan.graph->height + (gint) bands - 1) / (gint) bands,
          BAND_ROWS_MULTIPLE);
  while (converter->runners->len < threads)
    g_ptr_array_add (converter->runners, v4l2pix_runner_new (plan.graph));
  converter->needs_warming_up = threads > 1;
  g_free (converter->text);
  converter->text = describe (&plan, threads);
  return TRUE;
}

static void
run_band (gpointer data, guint worker, guint band)
{
  const V4l2PixConverter *converter = data;
  V4l2PixRunner *runner = converter->runners->pdata[worker];
  gint first = (gint) band * converter->band_rows;

  v4l2pix_runner_start (runner, &converter->frames);
  v4l2pix_runner_write (runner, first,
      MIN (first + converter->band_rows, converter->plan.graph->height));
}

static void
adapt_to_frame (V4l2PixConverter *converter)
{
  V4l2PixRunner *runner = converter->runners->pdata[0];

  v4l2pix_runner_start (runner, &converter->frames);
  v4l2pix_level_control_survey (
      converter->plan.level_control, runner, &converter->survey);
  v4l2pix_meter_update (
      converter->plan.meter, &converter->survey, &converter->history);
  v4l2pix_plan_apply_values (&converter->plan);
}

/* ORC compiles a kernel at its first call, behind a check that is not safe between
 * threads on ARM. So one thread first runs enough rows to call them all. */
static void
warm_up (V4l2PixConverter *converter)
{
  V4l2PixRunner *runner = converter->runners->pdata[0];

  v4l2pix_runner_start (runner, &converter->frames);
  v4l2pix_runner_write (runner, 0, BAND_ROWS_MULTIPLE);
  converter->needs_warming_up = FALSE;
}

static gboolean
convert_frames (
    V4l2PixConverter *converter, const V4l2PixFrames *frames, GError **error)
{
  const V4l2PixGraph *graph = converter->plan.graph;

  if (!v4l2pix_frame_check (frames->in[0], &graph->in.layout, error) ||
      !v4l2pix_frame_check (frames->in[1], &graph->in.layout, error) ||
      !v4l2pix_frame_check (frames->out, &graph->out.layout, error))
    return FALSE;

  converter->frames = *frames;
  if (graph->in.coder)
    v4l2pix_coder_set_palette (graph->in.coder, frames->in[0]->palette);
  if (v4l2pix_meter_is_automatic (converter->plan.meter))
    adapt_to_frame (converter);
  v4l2pix_image_clear_padding (&graph->out, frames->out);
  if (converter->needs_warming_up)
    warm_up (converter);
  v4l2pix_thread_pool_run (converter->pool, converter->runners->len,
      (graph->height + converter->band_rows - 1) / converter->band_rows,
      run_band, converter);
  return TRUE;
}

gboolean
v4l2pix_converter_convert (V4l2PixConverter *converter, const V4l2PixFrame *in,
    const V4l2PixFrame *out, GError **error)
{
  return v4l2pix_converter_split (converter, in,
      converter->plan.graph->out.layout.field == V4L2PIX_FIELD_BOTTOM, out,
      error);
}

gboolean
v4l2pix_converter_weave (V4l2PixConverter *converter, const V4l2PixFrame *top,
    const V4l2PixFrame *bottom, const V4l2PixFrame *out, GError **error)
{
  return convert_frames (
      converter, &(V4l2PixFrames){{top, bottom}, out}, error);
}

gboolean
v4l2pix_converter_split (V4l2PixConverter *converter, const V4l2PixFrame *in,
    gboolean bottom, const V4l2PixFrame *out, GError **error)
{
  return convert_frames (
      converter, &(V4l2PixFrames){{in, in}, out, bottom}, error);
}

const gchar *
v4l2pix_converter_get_plan (const V4l2PixConverter *converter)
{
  return converter->text;
}

V4l2PixMeasured
v4l2pix_converter_get_measured (const V4l2PixConverter *converter)
{
  return *v4l2pix_meter_get_values (converter->plan.meter);
}

const gchar *const *
v4l2pix_converter_get_notes (const V4l2PixConverter *converter)
{
  return (const gchar *const *) converter->plan.notes;
}

gsize
v4l2pix_converter_get_scratch_size (const V4l2PixConverter *converter)
{
  return v4l2pix_runner_get_scratch_size (converter->runners->pdata[0]);
}

gboolean
v4l2pix_converter_is_relabel (const V4l2PixConverter *converter)
{
  return converter->plan.is_relabel;
}

gboolean
v4l2pix_converter_uses_linear_light (const V4l2PixConverter *converter)
{
  return converter->plan.uses_linear_light;
}

gboolean
v4l2pix_converter_lacks_native_code (const V4l2PixConverter *converter)
{
  g_autofree gchar *orc_steps =
      v4l2pix_graph_describe (converter->plan.graph, &v4l2pix_kernels_orc);

  return *orc_steps && !v4l2pix_orc_generates_code ();
}

gboolean
v4l2pix_color_needs_linear_light (
    const V4l2PixColor *in, const V4l2PixColor *out)
{
  V4l2PixColor from = v4l2pix_color_as_stated (in);
  V4l2PixColor to = v4l2pix_color_as_stated (out);

  return v4l2pix_transfers_differ (from.transfer, to.transfer, 8) ||
      v4l2pix_primaries_differ (from.primaries, to.primaries) ||
      (in->encoding == V4L2PIX_ENCODING_BT2020_CONSTANT) !=
      (out->encoding == V4L2PIX_ENCODING_BT2020_CONSTANT);
}
