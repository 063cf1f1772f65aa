/* Strides, plane sizes and the place of each byte.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "geometry.h"

static gint
round_up (gint value, gint multiple)
{
  return ref_divide_up (value, multiple) * multiple;
}

static gboolean
has_split_bits (const RefFormat *format)
{
  return format->order == REF_MT2110T || format->order == REF_MT2110R;
}

static gint
first_component (const RefFormat *format, gint plane)
{
  gint c = 0;

  while (!format->group[plane].samples[c])
    c++;
  return c;
}

static gint
pixels_in_group (const RefFormat *format, gint plane)
{
  gint c = first_component (format, plane);

  return format->group[plane].samples[c] *
      (ref_is_chroma (format, c) ? format->across : 1);
}

gint
ref_groups_in_row (const RefGeometry *geometry, gint plane)
{
  return ref_divide_up (
      geometry->width, pixels_in_group (geometry->format, plane));
}

gint
ref_rows_in_plane (const RefGeometry *geometry, gint plane)
{
  const RefFormat *format = geometry->format;
  gboolean chroma = ref_is_chroma (format, first_component (format, plane));

  return ref_divide_up (geometry->height, chroma ? format->down : 1);
}

gint
ref_row_bytes (const RefGeometry *geometry, gint plane)
{
  gint samples = plane ? round_up (geometry->width, 2) : geometry->width;

  if (geometry->format->ends_at_word)
    return 4 * ref_divide_up (samples, 3);
  return ref_groups_in_row (geometry, plane) *
      geometry->format->group[plane].bytes;
}

void
ref_fit_size (const RefFormat *format, gint *width, gint *height)
{
  if (format->order > REF_M420) {
    *width = round_up (*width, format->order == REF_SN9C20X ? 16 : 2);
    *height = round_up (*height, format->order == REF_SN9C20X ? 8 : 2);
  }
  if (format->order == REF_KONICA) {
    *width = round_up (*width, 16);
    while (*width * *height % 256)
      *height += 2;
  }
}

/* The lines of a column that a plane takes. */
static gint
column_lines (const RefGeometry *geometry, gint plane)
{
  gint multiple = geometry->format->order == REF_COLUMNS ? 8 : 2;

  return round_up (geometry->height, multiple) / (plane ? 2 : 1);
}

static gint
first_stride (const RefGeometry *geometry, gint padding)
{
  const RefFormat *format = geometry->format;
  gint bytes = ref_row_bytes (geometry, 0);

  if (format->order == REF_ROWS)
    return bytes + padding;
  if (format->order == REF_JOINT_COLUMNS)
    return column_lines (geometry, 0) * 3 / 2 + padding;
  if (format->order > REF_M420)
    return bytes;

  bytes = MAX (bytes, ref_row_bytes (geometry, 1));
  if (has_split_bits (format))
    bytes = 20 * ref_divide_up (geometry->width, 16);
  return round_up (bytes + padding,
      format->order == REF_Z_TILES ? 128 : MAX (format->tile_bytes, 1));
}

void
ref_geometry_init (RefGeometry *geometry, const RefFormat *format, gint width,
    gint height, gint padding)
{
  *geometry = (RefGeometry){format, width, height,
      .n_planes = format->order >= REF_JOINT_COLUMNS ? 1 : format->n_planes};
  geometry->stride[0] = first_stride (geometry, padding);

  for (gint p = 1; p < geometry->n_planes; p++) {
    gint scaled = geometry->stride[0] * format->group[p].bytes *
        pixels_in_group (format, 0) /
        (format->group[0].bytes * pixels_in_group (format, p));

    geometry->stride[p] =
        format->tile_bytes ? scaled : MAX (scaled, ref_row_bytes (geometry, p));
  }
}

gsize
ref_plane_size (const RefGeometry *geometry, gint plane)
{
  const RefFormat *format = geometry->format;
  gint rows = ref_rows_in_plane (geometry, plane);

  if (format->order == REF_JOINT_COLUMNS)
    return (gsize) ref_divide_up (ref_row_bytes (geometry, 0), 128) * 128 *
        geometry->stride[0];
  if (format->order == REF_COLUMNS)
    rows = column_lines (geometry, plane);
  else if (format->tile_bytes)
    rows = round_up (rows, format->tile_rows[plane]);
  else if (geometry->n_planes < format->n_planes)
    rows = 3 * ref_divide_up (rows, 2);
  return (gsize) rows * geometry->stride[plane];
}

gsize
ref_plane_extent (const RefGeometry *geometry, gint plane)
{
  RefOrder order = geometry->format->order;
  gsize size = ref_plane_size (geometry, plane);

  if (order != REF_ROWS && order != REF_M420)
    return size;
  return size - geometry->stride[plane] +
      ref_row_bytes (geometry, order == REF_M420 ? 1 : plane);
}

static gint
tiled_offset (const RefGeometry *geometry, gint plane, gint y, gint b)
{
  const RefFormat *format = geometry->format;
  gint tb = format->tile_bytes, th = format->tile_rows[plane];
  gint nx = geometry->stride[plane] / tb, tx = b / tb, ty = y / th;
  gint ny = ref_divide_up (ref_rows_in_plane (geometry, plane), th);
  gint tile = ty * nx + tx;

  if (format->order == REF_Z_TILES && (ty | 1) < ny)
    tile = ty / 2 * 2 * nx + 4 * (tx / 2) + 2 * ((ty + tx / 2) % 2) + tx % 2;
  return tile * tb * th + y % th * tb + b % tb;
}

/* Even bytes of the plain row are a sample's high bits, odd ones its low. */
static RefPlace
locate_split_bits (const RefGeometry *geometry, gint plane, gint y, gint b)
{
  gint th = geometry->format->tile_rows[plane];
  gint tile = y / th * (geometry->stride[plane] / 20) + b / 2 / 16;
  gint run = tile * 20 * th + 80 * (y % th / 4), k = y % 4, c = b / 2 % 16;

  if (b % 2 == 0)
    return (RefPlace){plane, run + 16 + 16 * k + c};
  if (geometry->format->order == REF_MT2110T)
    return (RefPlace){plane, run + c, 2 * k};
  return (RefPlace){plane, run + 4 * k + c / 4, 2 * (c % 4)};
}

static gint
vendor_offset (RefOrder order, gint w, gint plane, gint y, gint b)
{
  /* The starts of Ya, Yb, U and V in halves of a row. */
  static const gint spca[][4] = {{0, 3, 2, 5}, {0, 2, 4, 5}, {0, 4, 2, 3}};
  gint part = plane ? plane + 1 : y % 2;
  gint pair = 3 * w * (plane ? y : y / 2);
  gint nth = y * (plane ? w / 2 : w) + b;

  switch (order) {
    case REF_CIT:
      return pair + (gint[]){b, w + 2 * b + 1, w + 4 * b + 2, w + 4 * b}[part];
    case REF_KONICA:
      return plane ? nth / 64 * 384 + 192 + 64 * plane + nth % 64
                   : nth / 256 * 384 + nth % 256;
    case REF_SN9C20X:
      return plane ? (y / 4 * (w / 16) + b / 8) * 192 + 96 + 32 * plane +
              y % 4 * 8 + b % 8
                   : (y / 8 * (w / 16) + b / 16) * 192 + b / 8 % 2 * 64 +
              y % 8 * 8 + b % 8;
    case REF_STV0680:
      return y * w + b % 2 * (w / 2) + b / 2;
    default:
      return pair + spca[order - REF_SPCA501][part] * w / 2 + b;
  }
}

static gint
stored_row (const RefGeometry *geometry, gint plane, gint y)
{
  gint first = geometry->sequence == REF_BOTTOM_FIELD_FIRST;

  if (geometry->sequence == REF_ROWS_IN_ORDER)
    return y;
  if (y % 2 == first)
    return y / 2;
  return (ref_rows_in_plane (geometry, plane) + !first) / 2 + y / 2;
}

RefPlace
ref_locate (const RefGeometry *geometry, gint plane, gint y, gint b)
{
  const RefFormat *format = geometry->format;

  y = stored_row (geometry, plane, y);
  if (format->order == REF_ROWS)
    return (RefPlace){plane, y * geometry->stride[plane] + b};
  if (format->order == REF_COLUMNS)
    return (RefPlace){
        plane, (b / 128 * column_lines (geometry, plane) + y) * 128 + b % 128};
  if (format->order == REF_JOINT_COLUMNS) {
    gint line = plane ? column_lines (geometry, 0) + y : y;

    return (RefPlace){
        0, (b / 128 * geometry->stride[0] + line) * 128 + b % 128};
  }
  if (has_split_bits (format))
    return locate_split_bits (geometry, plane, y, b);
  if (format->tile_bytes)
    return (RefPlace){plane, tiled_offset (geometry, plane, y, b)};
  if (format->order == REF_M420) {
    gint row = plane ? 3 * y + 2 : 3 * (y / 2) + y % 2;

    return (RefPlace){0, row * geometry->stride[0] + b};
  }
  return (RefPlace){
      0, vendor_offset (format->order, geometry->width, plane, y, b)};
}
