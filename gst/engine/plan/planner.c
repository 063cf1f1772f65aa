/* Turns a conversion into a graph of stages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* The plan lists the plainly correct steps. Those that change nothing add no
 * stage, fused kernels take over what they can, and the rest is dropped. */

#include "engine/plan/planner.h"

#include "engine/fuse/fuse.h"
#include "engine/plan/channels.h"
#include "engine/plan/notes.h"
#include "engine/plan/setup.h"

/* Whether every sample that is written is the input's own, bit for bit. */
static gboolean
keeps_samples (const V4l2PixPlanBuilder *builder)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixChannel *out = &builder->out[c];

    if (v4l2pix_image_find_plane (&builder->graph->out, c) >= 0 &&
        (!out->group || out->component != c))
      return FALSE;
  }
  return TRUE;
}

static gboolean
check_crop (const V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixConversion *conversion = builder->conversion;
  const V4l2PixImageAccess *in = &builder->graph->in;
  /* The top field of an odd number of rows has one more than the bottom. */
  gint rows =
      (conversion->in.height << in->by_field) + builder->graph->out.by_field;
  gint width = conversion->in.width - conversion->crop_x;

  rows -= v4l2pix_plan_crop_row (builder);
  if (builder->settings->demosaic == V4L2PIX_DEMOSAIC_HALF &&
      (conversion->out.width > MAX (width / 2, 1) ||
          builder->graph->height >
              MAX ((rows + builder->graph->out.by_field) / 2, 1)))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "demosaic=half makes at most %dx%d of the input's %dx%d from position "
        "%d,%d, but the output is %dx%d",
        MAX (width / 2, 1), MAX (rows / 2, 1), conversion->in.width,
        conversion->in.height, conversion->crop_x, conversion->crop_y,
        conversion->out.width, conversion->out.height);
  if (conversion->out.width > width || builder->graph->height > rows)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "an output of %dx%d from position %d,%d does not fit in the input's "
        "%dx%d; to scale, add videoscale",
        conversion->out.width, conversion->out.height, conversion->crop_x,
        conversion->crop_y, conversion->in.width, conversion->in.height);
  return TRUE;
}

static gboolean
check_conversion (const V4l2PixConversion *conversion, GError **error)
{
  if (conversion->crop_x < 0 || conversion->crop_x >= conversion->in.width ||
      conversion->crop_y < 0 || conversion->crop_y >= conversion->in.height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the crop position %d,%d is outside the input's %dx%d",
        conversion->crop_x, conversion->crop_y, conversion->in.width,
        conversion->in.height);
  if (conversion->crop_y % 2 != 0 &&
      v4l2pix_layout_has_both_fields (&conversion->in) &&
      conversion->in.format->chroma_height > 1)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "interlaced %s cannot be cropped at the odd row %d, which would swap "
        "its fields; use an even one",
        conversion->in.format->name, conversion->crop_y);
  return v4l2pix_format_check_convertible (conversion->in.format, error) &&
      v4l2pix_format_check_convertible (conversion->out.format, error);
}

static gboolean
has_same_rows (const V4l2PixGraph *graph)
{
  const V4l2PixLayout *in = &graph->in.layout, *out = &graph->out.layout;

  return v4l2pix_format_same_bytes (in->format, out->format) &&
      in->sample_shift == out->sample_shift && in->packing == out->packing &&
      in->width == out->width && in->height == out->height &&
      in->stored_height == out->stored_height &&
      (in->field == out->field ||
          (!v4l2pix_image_keeps_fields_apart (&graph->in) &&
              !v4l2pix_image_keeps_fields_apart (&graph->out)));
}

gboolean
v4l2pix_plan_init (V4l2PixPlan *plan, const V4l2PixConversion *conversion,
    const V4l2PixSettings *settings, const V4l2PixTuning *tuning,
    GError **error)
{
  const V4l2PixKernels *kernels = v4l2pix_kernels_choose (settings->kernels);
  V4l2PixTreatment treatment;
  const V4l2PixPlanBuilder fresh = {
      conversion, &treatment, &treatment.settings, tuning};
  V4l2PixPlanBuilder builder = fresh;
  const V4l2PixCoding coding = conversion->in.format->coding;
  gboolean planned, keeps;
  guint written;

  *plan = (V4l2PixPlan){0};
  if (!kernels) {
    g_autofree gchar *names = v4l2pix_kernels_list_names ();

    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "V4L2PIX_KERNELS is '%s'; it must be %s, or unset",
        settings->kernels ? settings->kernels : g_getenv ("V4L2PIX_KERNELS"),
        names);
  }
  if (!check_conversion (conversion, error))
    return FALSE;

  v4l2pix_treatment_init (&treatment, settings, conversion->in.format,
      &conversion->in_color, conversion->out.format);
  /* Not every tuning file has matrices. */
  treatment.has_matrix &= settings->look == V4L2PIX_LOOK_NATURAL ||
      tuning->n_matrices > 0 || v4l2pix_settings_have_color_matrix (settings);
  v4l2pix_plan_setup (&builder, kernels, FALSE);
  v4l2pix_plan_fused_unpacking (&builder);
  planned =
      check_crop (&builder, error) && v4l2pix_plan_channels (&builder, error);
  *plan = (V4l2PixPlan){builder.graph, builder.meter, builder.level_control,
      builder.matrix_control, .uses_linear_light = builder.uses_linear_light};
  if (!planned) {
    v4l2pix_plan_clear (plan);
    return FALSE;
  }

  plan->notes = v4l2pix_plan_notes (&builder, settings);
  keeps = keeps_samples (&builder);
  plan->is_relabel = keeps && has_same_rows (builder.graph);
  /* Decoding and encoding again could change the codes, so plan again to
   * copy them. */
  if (keeps && builder.graph->in.coder &&
      coding == conversion->out.format->coding &&
      (coding != V4L2PIX_CODING_DPCM || conversion->crop_x == 0)) {
    v4l2pix_graph_free (builder.graph);
    /* The old builder's channels point into that graph, so start afresh. */
    builder = fresh;
    v4l2pix_plan_setup (&builder, kernels, TRUE);
    plan->graph = builder.graph;
    builder.out[0] = builder.packed[0];
  }

  written = v4l2pix_plan_fused_writes (&builder);
  for (guint p = 0; p < builder.graph->out.n_planes; p++) {
    if (!(written & 1 << p))
      v4l2pix_channels_write (builder.graph, builder.out, p);
  }
  v4l2pix_graph_finish (builder.graph);
  v4l2pix_plan_apply_values (plan);
  return TRUE;
}

void
v4l2pix_plan_clear (V4l2PixPlan *plan)
{
  g_clear_pointer (&plan->graph, v4l2pix_graph_free);
  g_clear_pointer (&plan->meter, v4l2pix_meter_free);
  g_clear_pointer (&plan->level_control, v4l2pix_level_control_free);
  g_clear_pointer (&plan->notes, g_strfreev);
}

void
v4l2pix_plan_apply_values (const V4l2PixPlan *plan)
{
  const V4l2PixMeasured *values = v4l2pix_meter_get_values (plan->meter);
  V4l2PixMatrix matrix;

  if (plan->level_control)
    v4l2pix_level_control_set (plan->level_control, values);
  if (plan->matrix_control.stage) {
    memcpy (matrix.at, values->color_matrix, sizeof (matrix.at));
    v4l2pix_matrix_control_set (&plan->matrix_control, &matrix);
  }
}
