/* Reads single samples from plain rows of any format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/sample-reader.h"

void
v4l2pix_plane_reader_init (
    V4l2PixPlaneReader *plane, const V4l2PixLayout *layout, guint index)
{
  *plane = (V4l2PixPlaneReader){0};
  v4l2pix_group_parse (&plane->group, layout->format->planes, index,
      layout->sample_shift, layout->packing);
  for (guint i = 0; i < plane->group.bytes; i++)
    plane->unused_bits[i] = 0xff;

  for (guint s = 0, x = 0; s < plane->group.n_samples; s++) {
    const V4l2PixSample *from = &plane->group.samples[s];
    V4l2PixSampleReader *sample = &plane->samples[s];

    if (from->component == 0)
      plane->pixels[x++] = s;
    sample->component = from->component;
    sample->depth = from->depth;
    for (guint k = 0; k < from->depth; k++) {
      guint bit = from->bit[k];
      V4l2PixBitField *bit_field;

      if (k == 0 || bit + 1 != from->bit[k - 1] || bit % 8 == 7)
        sample->n_bit_fields++;
      bit_field = &sample->bit_fields[sample->n_bit_fields - 1];
      *bit_field = (V4l2PixBitField){bit / 8, bit % 8, bit_field->bits + 1};
      plane->unused_bits[bit / 8] &= ~(1 << (bit % 8));
    }
  }
}
