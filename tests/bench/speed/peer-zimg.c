/* The race's changes of curve and gamut in zimg, which does not tone-map.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <stdlib.h>
#include <zimg.h>

#include "cases.h"

typedef struct
{
  zimg_filter_graph *graph;
  gpointer scratch;
  gint in_bytes;
} Filter;

/* Planar 4:2:0, in 8 bits unless it is PQ. */
typedef struct
{
  const gchar *name;
  zimg_matrix_coefficients_e matrix;
  zimg_transfer_characteristics_e transfer;
  zimg_color_primaries_e primaries;
} Colours;

static const Colours inputs[] = {
    {"BT2020>BT709", ZIMG_MATRIX_BT2020_NCL, ZIMG_TRANSFER_BT709,
        ZIMG_PRIMARIES_BT2020},
    {"sRGB>BT709", ZIMG_MATRIX_ST170_M, ZIMG_TRANSFER_IEC_61966_2_1,
        ZIMG_PRIMARIES_BT709},
    {"PQ>BT709", ZIMG_MATRIX_BT2020_NCL, ZIMG_TRANSFER_ST2084,
        ZIMG_PRIMARIES_BT2020},
};
static const Colours output = {
    NULL, ZIMG_MATRIX_BT709, ZIMG_TRANSFER_BT709, ZIMG_PRIMARIES_BT709};

static void
run (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  const Filter *filter = data;
  const gsize pixels = (gsize) frames->width * frames->height;
  const gsize offsets[3] = {0, pixels, pixels * 5 / 4};
  zimg_image_buffer_const from = {ZIMG_API_VERSION};
  zimg_image_buffer to = {ZIMG_API_VERSION};

  for (guint p = 0; p < 3; p++) {
    from.plane[p].data = in + offsets[p] * filter->in_bytes;
    to.plane[p].data = out + offsets[p];
    to.plane[p].stride = p ? frames->width / 2 : frames->width;
    from.plane[p].stride = to.plane[p].stride * filter->in_bytes;
    from.plane[p].mask = to.plane[p].mask = ZIMG_BUFFER_MAX;
  }
  zimg_filter_graph_process (
      filter->graph, &from, &to, filter->scratch, NULL, NULL, NULL, NULL);
}

static void
free_filter (gpointer data)
{
  Filter *filter = data;

  zimg_filter_graph_free (filter->graph);
  free (filter->scratch);
  g_free (filter);
}

static zimg_image_format
describe (const Frames *frames, const Colours *colours)
{
  zimg_image_format format;

  zimg_image_format_default (&format, ZIMG_API_VERSION);
  format.width = frames->width;
  format.height = frames->height;
  format.pixel_type = colours->transfer == ZIMG_TRANSFER_ST2084
      ? ZIMG_PIXEL_WORD
      : ZIMG_PIXEL_BYTE;
  format.subsample_w = format.subsample_h = 1;
  format.color_family = ZIMG_COLOR_YUV;
  format.transfer_characteristics = colours->transfer;
  format.matrix_coefficients = colours->matrix;
  format.color_primaries = colours->primaries;
  return format;
}

static Contender
build (const Colours *input, const Frames *frames, guint vector_bytes)
{
  const zimg_image_format from = describe (frames, input),
                          to = describe (frames, &output);
  zimg_graph_builder_params options;
  Filter *filter = g_new (Filter, 1);
  gsize size;

  zimg_graph_builder_params_default (&options, ZIMG_API_VERSION);
#ifdef __x86_64__
  options.cpu_type =
      vector_bytes == 32 ? ZIMG_CPU_X86_AVX2 : ZIMG_CPU_X86_SSE42;
  if (vector_bytes == 64)
    options.cpu_type = ZIMG_CPU_AUTO_64B;
#endif
  options.allow_approximate_gamma = 1;
  filter->in_bytes = from.pixel_type == ZIMG_PIXEL_WORD ? 2 : 1;
  filter->graph = zimg_filter_graph_build (&from, &to, &options);
  zimg_filter_graph_get_tmp_size (filter->graph, &size);
  filter->scratch = aligned_alloc (64, (size + 63) / 64 * 64);
  return (Contender){run, filter, free_filter};
}

Contender
zimg_contender (const Case *race_case, const Frames *frames, guint vector_bytes)
{
  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    if (g_str_equal (inputs[i].name, race_case->name))
      return build (&inputs[i], frames, vector_bytes);
  }
  return (Contender){NULL};
}
