/* The real-number result of a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "convert.h"

#include <math.h>

#define MID_GREY 128

typedef struct
{
  const RefPicture *in;
  const RefConversion *conversion;
  RefRoute route;
  /* The input's first component, or its second view. */
  gint view;
  /* For Bayer, the order from the crop position on. */
  RefMosaic sites;
  RefPlane signal[REF_COMPONENTS];
} Work;

static gboolean
is_stereo (const RefFormat *format)
{
  return format->model == REF_GREY && format->depth[REF_SECOND_VIEW];
}

static gboolean
has_levels (const Work *work)
{
  const RefConversion *conversion = work->conversion;
  RefModel model = work->in->format->model;

  if (model == REF_BAYER &&
      (conversion->gain[0] != 1 || conversion->gain[2] != 1))
    return TRUE;
  return (model == REF_BAYER || model == REF_GREY) &&
      (conversion->black != 0 || conversion->white >= 0);
}

static gdouble
level (const Work *work, const RefPlane *codes, gint x, gint y)
{
  const RefConversion *conversion = work->conversion;
  const RefFormat *format = work->in->format;
  gint white =
      conversion->white < 0 ? ref_largest_code (codes) : conversion->white;
  gdouble signal =
      (*ref_at (codes, x, y) - conversion->black) / (white - conversion->black);

  if (format->model == REF_BAYER)
    signal *= conversion->gain[format->mosaic.at[y % 2][x % 2]];
  return CLAMP (signal, 0, 1);
}

static gint
step_of (const RefFormat *format, gint c, gint axis)
{
  if (!ref_is_chroma (format, c))
    return 1;
  return axis ? format->down : format->across;
}

/* Takes the samples that the output's pixels lie in. What is cropped away may
 * be a decoder's padding, so no filter looks at it. */
static void
load_component (Work *work, gint c, const RefPlane *codes)
{
  const RefConversion *conversion = work->conversion;
  const gint size[] = {conversion->width, conversion->height};
  RefPlane *plane = &work->signal[c];
  gboolean levels = has_levels (work);
  gint first[2], end[2];

  for (gint axis = 0; axis < 2; axis++) {
    gint step = step_of (work->in->format, c, axis);

    first[axis] = conversion->crop[axis] / step;
    end[axis] = MIN (ref_divide_up (conversion->crop[axis] + size[axis], step),
        axis ? codes->height : codes->width);
  }
  ref_plane_init (plane, end[0] - first[0], end[1] - first[1], codes->depth);
  for (gint y = first[1]; y < end[1]; y++)
    for (gint x = first[0]; x < end[0]; x++)
      *ref_at (plane, x - first[0], y - first[1]) = levels
          ? level (work, codes, x, y)
          : ref_from_code (work->route.in_model, &work->route.in, c,
                codes->depth, *ref_at (codes, x, y));
}

static void
fill_component (Work *work, gint c, gdouble signal)
{
  RefPlane *plane = &work->signal[c];

  ref_plane_init (plane, work->conversion->width, work->conversion->height, 0);
  for (gint i = 0; i < ref_plane_length (plane); i++)
    plane->values[i] = signal;
}

static void
load_signals (Work *work)
{
  const RefPicture *in = work->in;
  RefModel model = in->format->model;
  const gdouble absent[] = {
      ref_from_code (REF_YUV, &work->route.in, 0, 8, MID_GREY), 0, 0,
      work->conversion->alpha};

  for (gint c = 0; c < REF_COMPONENTS; c++) {
    const RefPlane *codes = &in->plane[c == 0 ? work->view : c];

    if (codes->values && (model != REF_GREY || c == 0))
      load_component (work, c, codes);
    else
      fill_component (work, c, absent[c]);
  }
  if (model == REF_BAYER) {
    RefPlane mosaic = work->signal[0];

    work->signal[0].values = NULL;
    for (gint c = 0; c < 3; c++) {
      ref_plane_clear (&work->signal[c]);
      ref_demosaic (
          &work->sites, &mosaic, c, work->conversion->sharp, &work->signal[c]);
    }
    ref_plane_clear (&mosaic);
  }
}

typedef enum
{
  INPUT_TO_OUTPUT,
  INPUT_TO_PIXELS,
  PIXELS_TO_OUTPUT,
} Move;

/* Returns whether the input and the output have the same grid. */
static gboolean
move_axis (Work *work, gint c, gint axis, Move move)
{
  const RefConversion *conversion = work->conversion;
  gint step = step_of (work->in->format, c, axis);
  RefGrid from = {
      step, work->route.in.cosited[axis], -(conversion->crop[axis] % step)};
  RefGrid to = {
      step_of (conversion->out_format, c, axis), work->route.out.cosited[axis]};
  gboolean agree = ref_grids_agree (&from, &to);

  if (move != INPUT_TO_OUTPUT)
    *(move == INPUT_TO_PIXELS ? &to : &from) = (RefGrid){1};
  ref_resample (&work->signal[c], axis, from, to,
      ref_divide_up (axis ? conversion->height : conversion->width, to.step),
      conversion->box || agree);
  return agree;
}

static void
move_signals (Work *work, Move move, gboolean agree[REF_COMPONENTS])
{
  for (gint c = 0; c < REF_COMPONENTS; c++) {
    agree[c] = move_axis (work, c, 0, move);
    agree[c] &= move_axis (work, c, 1, move);
  }
}

static void
convert_pixels (Work *work)
{
  for (gint i = 0; i < ref_plane_length (work->signal); i++) {
    gdouble pixel[REF_COMPONENTS];

    for (gint c = 0; c < REF_COMPONENTS; c++)
      pixel[c] = work->signal[c].values[i];
    ref_route_apply (&work->route, pixel);
    for (gint c = 0; c < REF_COMPONENTS; c++)
      work->signal[c].values[i] = pixel[c];
  }
}

/* Between two matrices chroma owes nothing to luma, so it is filtered once,
 * from its own grid to the output's. */
static void
convert_chroma_directly (Work *work)
{
  for (gint c = 1; c < 3; c++) {
    ref_plane_clear (&work->signal[c]);
    load_component (work, c, &work->in->plane[c]);
    move_axis (work, c, 0, INPUT_TO_OUTPUT);
    move_axis (work, c, 1, INPUT_TO_OUTPUT);
  }
  for (gint i = 0; i < ref_plane_length (&work->signal[1]); i++) {
    gdouble pixel[REF_COMPONENTS] = {
        0, work->signal[1].values[i], work->signal[2].values[i]};

    ref_route_apply (&work->route, pixel);
    for (gint c = 1; c < 3; c++)
      work->signal[c].values[i] = pixel[c];
  }
}

static void
store_component (const Work *work, gint c, const RefPlane *codes)
{
  const RefFormat *format = work->conversion->out_format;

  for (gint y = 0; y < codes->height; y++)
    for (gint x = 0; x < codes->width; x++) {
      gint from =
          format->model == REF_BAYER ? format->mosaic.at[y % 2][x % 2] : c;
      gdouble code = ref_to_code (format->model, &work->route.out, c,
          codes->depth, *ref_at (&work->signal[from], x, y));

      *ref_at (codes, x, y) = format->model == REF_HSV && c == 0
          ? code
          : CLAMP (code, 0, ref_largest_code (codes));
    }
}

/* Whether the output's component @c holds the input's codes. */
static gboolean
keeps_codes (const Work *work, gint c, const RefPlane *codes)
{
  const RefFormat *in = work->in->format, *out = work->conversion->out_format;
  const RefRoute *route = &work->route;

  if (codes->depth != work->signal[c].depth)
    return FALSE;
  if (c == REF_ALPHA)
    return TRUE;
  for (gint i = 0; i < 4 && (in->model == REF_BAYER || out->model == REF_BAYER);
       i++) {
    gint wanted = out->model == REF_BAYER ? out->mosaic.at[i / 2][i % 2] : c;

    if (in->model == REF_BAYER ? work->sites.at[i / 2][i % 2] != wanted
                               : work->signal[wanted].depth != codes->depth)
      return FALSE;
  }
  return route->keeps_signals && !has_levels (work) &&
      ref_to_code (in->model, &route->in, c, codes->depth, 1) ==
      ref_to_code (out->model, &route->out, c, codes->depth, 1);
}

/* Fills the output's components from @first to @last. */
static void
convert_view (Work *work, RefResult *result, gint first, gint last)
{
  const RefRoute *route = &work->route;
  gboolean agree[REF_COMPONENTS];

  load_signals (work);
  if (route->keeps_signals && route->in_model == REF_YUV) {
    move_signals (work, INPUT_TO_OUTPUT, agree);
  } else {
    move_signals (work, INPUT_TO_PIXELS, agree);
    convert_pixels (work);
    move_signals (work, PIXELS_TO_OUTPUT, agree);
    if (route->in_model == REF_YUV && route->out_model == REF_YUV &&
        !result->through_light &&
        route->in.premultiplied == route->out.premultiplied)
      convert_chroma_directly (work);
  }

  for (gint c = first; c <= last; c++) {
    const RefPlane *codes = &result->samples->plane[c];
    gint from = work->route.out_model == REF_GREY ? 0 : c;

    store_component (work, from, codes);
    result->exact[c] =
        codes->values && agree[from] && keeps_codes (work, from, codes);
  }
  result->interpolated = work->in->format->across > 1 && !agree[1] &&
      !work->route.keeps_signals && !work->conversion->box;
  for (gint c = 0; c < REF_COMPONENTS; c++)
    ref_plane_clear (&work->signal[c]);
}

void
ref_convert (
    const RefPicture *in, const RefConversion *conversion, RefResult *result)
{
  const RefFormat *out = conversion->out_format;
  Work work = {in, conversion};
  gint depth[REF_COMPONENTS];

  ref_route_init (&work.route, in->format->model, &conversion->in_color,
      out->model, &conversion->out_color, conversion->relabel_light);
  if (conversion->sensor_matrix)
    ref_route_add_sensor_matrix (&work.route, conversion->sensor_matrix);
  if (conversion->peak > 0)
    ref_route_add_tone_map (&work.route, conversion->peak);
  for (gint i = 0; i < 4; i++)
    work.sites.at[i / 2][i % 2] =
        in->format->mosaic.at[(i / 2 + conversion->crop[1]) % 2]
                             [(i + conversion->crop[0]) % 2];
  ref_sample_depths (out, depth);
  *result = (RefResult){
      ref_picture_new (out, conversion->width, conversion->height, depth),
      in->format, .hues = conversion->out_color.encoding.hues};
  result->through_light = work.route.through_light ||
      (!work.route.keeps_signals &&
          (work.route.in.encoding.constant_luminance ||
              work.route.out.encoding.constant_luminance));

  if (is_stereo (in->format) && is_stereo (out)) {
    for (work.view = 0; work.view < 2; work.view++)
      convert_view (&work, result, work.view, work.view);
  } else {
    work.view = is_stereo (in->format) && conversion->second_view;
    convert_view (&work, result, 0, REF_ALPHA);
  }
}

void
ref_result_clear (RefResult *result)
{
  g_clear_pointer (&result->samples, ref_picture_free);
}
