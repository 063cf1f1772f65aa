/* The race's gamut conversion in zimg.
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
} Filter;

static void
run (gpointer data, const Frames *frames, guint8 *in, guint8 *out)
{
  const Filter *filter = data;
  const gsize pixels = (gsize) frames->width * frames->height;
  const gsize offsets[3] = {0, pixels, pixels * 5 / 4};
  zimg_image_buffer_const from = {ZIMG_API_VERSION};
  zimg_image_buffer to = {ZIMG_API_VERSION};

  for (guint p = 0; p < 3; p++) {
    from.plane[p].data = in + offsets[p];
    to.plane[p].data = out + offsets[p];
    from.plane[p].stride = to.plane[p].stride =
        p ? frames->width / 2 : frames->width;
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
describe (const Frames *frames, zimg_matrix_coefficients_e matrix,
    zimg_color_primaries_e primaries)
{
  zimg_image_format format;

  zimg_image_format_default (&format, ZIMG_API_VERSION);
  format.width = frames->width;
  format.height = frames->height;
  format.pixel_type = ZIMG_PIXEL_BYTE;
  format.subsample_w = format.subsample_h = 1;
  format.color_family = ZIMG_COLOR_YUV;
  format.transfer_characteristics = ZIMG_TRANSFER_BT709;
  format.matrix_coefficients = matrix;
  format.color_primaries = primaries;
  return format;
}

Contender
zimg_contender (const Case *race_case, const Frames *frames)
{
  const zimg_image_format from =
      describe (frames, ZIMG_MATRIX_BT2020_NCL, ZIMG_PRIMARIES_BT2020);
  const zimg_image_format to =
      describe (frames, ZIMG_MATRIX_BT709, ZIMG_PRIMARIES_BT709);
  zimg_graph_builder_params options;
  Filter *filter;
  gsize size;

  if (!g_str_equal (race_case->name, "BT2020>BT709"))
    return (Contender){NULL};
  zimg_graph_builder_params_default (&options, ZIMG_API_VERSION);
  options.cpu_type = ZIMG_CPU_AUTO_64B;
  options.allow_approximate_gamma = 1;
  filter = g_new (Filter, 1);
  filter->graph = zimg_filter_graph_build (&from, &to, &options);
  zimg_filter_graph_get_tmp_size (filter->graph, &size);
  filter->scratch = aligned_alloc (64, (size + 63) / 64 * 64);
  return (Contender){run, filter, free_filter};
}
