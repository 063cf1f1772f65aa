/* Writes a sensor's samples as DNG, with libtiff.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/writers/writer.h"

#ifdef HAVE_TIFF

#include <math.h>
#include <string.h>
#include <tiffio.h>

#include "format/matrix.h"

/* These numbers are those of the DNG 1.4 specification and of Exif. */
#define PHOTOMETRIC_MOSAIC 32803
#define PHOTOMETRIC_LINEAR_RAW 34892
#define ILLUMINANT_D65 21
/* No sensor's matrix comes near this, but that of a singular one passes it. */
#define MAX_MATRIX_ENTRY 1000

/* libtiff seeks, which a pipe cannot do, so the file is made in memory. */
typedef struct
{
  GByteArray *bytes;
  guint position;
} Memory;

static tmsize_t
on_read (thandle_t handle, void *data, tmsize_t size)
{
  return 0;
}

static tmsize_t
on_write (thandle_t handle, void *data, tmsize_t size)
{
  Memory *memory = handle;
  guint old = memory->bytes->len, end = memory->position + (guint) size;

  if (end > old)
    memset (
        g_byte_array_set_size (memory->bytes, end)->data + old, 0, end - old);
  memcpy (memory->bytes->data + memory->position, data, size);
  memory->position = end;
  return size;
}

static toff_t
on_size (thandle_t handle)
{
  return ((Memory *) handle)->bytes->len;
}

static toff_t
on_seek (thandle_t handle, toff_t offset, int whence)
{
  Memory *memory = handle;

  if (whence != SEEK_SET)
    offset += whence == SEEK_END ? memory->bytes->len : memory->position;
  memory->position = (guint) offset;
  return offset;
}

static int
on_close (thandle_t handle)
{
  return 0;
}

/* DNG wants the way back, from XYZ to the sensor's own RGB, and what the
 * sensor gives for white. Both are for D65, since the gains and the matrix lead
 * to sRGB whatever the light was. */
static gboolean
derive_color (const V4l2PixMeasured *values, gfloat color_matrix[9],
    gfloat neutral[3], GError **error)
{
  /* IEC 61966-2-1. */
  static const V4l2PixMatrix xyz_to_srgb = {{
      {3.2406255, -1.5372080, -0.4986286},
      {-0.9689307, 1.8757561, 0.0415175},
      {0.0557101, -0.2040211, 1.0569959},
  }};
  const gdouble gains[3] = {values->red_gain, 1, values->blue_gain};
  V4l2PixMatrix to_srgb = v4l2pix_identity, from_srgb, from_xyz;
  gdouble white[3] = {0};
  gboolean is_usable = TRUE;

  if (values->has_matrix)
    memcpy (to_srgb.at, values->color_matrix, sizeof to_srgb.at);
  for (guint i = 0; i < 9; i++)
    to_srgb.at[i / 3][i % 3] *= gains[i % 3];
  from_srgb = v4l2pix_matrix_invert (&to_srgb);
  from_xyz = v4l2pix_matrix_chain (&xyz_to_srgb, &from_srgb);

  for (guint i = 0; i < 9; i++) {
    color_matrix[i] = (gfloat) from_xyz.at[i / 3][i % 3];
    white[i / 3] += from_srgb.at[i / 3][i % 3];
    is_usable &= fabs (from_xyz.at[i / 3][i % 3]) < MAX_MATRIX_ENTRY;
  }
  for (guint c = 0; c < 3; c++) {
    neutral[c] = (gfloat) (white[c] / white[1]);
    is_usable &= white[c] > 0;
  }
  return is_usable ||
      v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "DNG stores the inverse of the gains and the colour matrix, and "
          "under these no light is white; check --red-gain, --blue-gain and "
          "--color-matrix");
}

static gboolean
set_mosaic (TIFF *tiff, const gchar *mosaic)
{
  static const gchar colors[] = "RGB";
  static const guint16 cell[2] = {2, 2};
  guint8 pattern[4];

  for (guint i = 0; i < 4; i++)
    pattern[i] = strchr (colors, mosaic[i]) - colors;
  /* The pattern takes a count from libtiff 4.2 on. */
  return TIFFSetField (tiff, TIFFTAG_CFAREPEATPATTERNDIM, cell) &&
      (TIFFFieldPassCount (TIFFFieldWithTag (tiff, TIFFTAG_CFAPATTERN))
              ? TIFFSetField (tiff, TIFFTAG_CFAPATTERN, 4, pattern)
              : TIFFSetField (tiff, TIFFTAG_CFAPATTERN, pattern));
}

static gboolean
set_color (TIFF *tiff, const gfloat color_matrix[9], const gfloat neutral[3])
{
  return TIFFSetField (tiff, TIFFTAG_COLORMATRIX1, 9, color_matrix) &&
      TIFFSetField (tiff, TIFFTAG_CALIBRATIONILLUMINANT1, ILLUMINANT_D65) &&
      TIFFSetField (tiff, TIFFTAG_ASSHOTNEUTRAL, 3, neutral);
}

static gboolean
set_levels (TIFF *tiff, const V4l2PixDevelopment *development)
{
  const gfloat black = (gfloat) development->values.black_level;
  const guint32 white = development->values.white_level;

  return TIFFSetField (tiff, TIFFTAG_BLACKLEVEL, 1, &black) &&
      TIFFSetField (tiff, TIFFTAG_WHITELEVEL, 1, &white) &&
      TIFFSetField (tiff, TIFFTAG_BASELINEEXPOSURE, development->exposure);
}

static gboolean
set_image (TIFF *tiff, const V4l2PixLayout *layout)
{
  static const guint8 version[4] = {1, 4}, oldest_reader[4] = {1, 1};

  return TIFFSetField (tiff, TIFFTAG_DNGVERSION, version) &&
      TIFFSetField (tiff, TIFFTAG_DNGBACKWARDVERSION, oldest_reader) &&
      TIFFSetField (tiff, TIFFTAG_MAKE, "V4L2") &&
      TIFFSetField (tiff, TIFFTAG_MODEL, "Camera") &&
      TIFFSetField (tiff, TIFFTAG_UNIQUECAMERAMODEL, "V4L2 Camera") &&
      TIFFSetField (tiff, TIFFTAG_SOFTWARE, "v4l2pix " VERSION) &&
      TIFFSetField (tiff, TIFFTAG_SUBFILETYPE, 0) &&
      TIFFSetField (tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT) &&
      TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, layout->width) &&
      TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, layout->height) &&
      TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP, layout->height) &&
      TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, 1) &&
      TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE,
          8 * (layout->stride[0] / layout->width)) &&
      TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
      TIFFSetField (tiff, TIFFTAG_COMPRESSION, COMPRESSION_NONE) &&
      TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC,
          layout->format->mosaic ? PHOTOMETRIC_MOSAIC : PHOTOMETRIC_LINEAR_RAW);
}

static gboolean
write_dng (V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  const V4l2PixLayout *layout = &picture->info->layout;
  const gchar *mosaic = layout->format->mosaic;
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  Memory memory = {bytes};
  gfloat color_matrix[9], neutral[3];
  gboolean done;
  TIFF *tiff;

  if (mosaic &&
      !derive_color (
          &picture->development.values, color_matrix, neutral, error))
    return FALSE;
  /* The file is little-endian like the samples, so they go in as they are. */
  tiff = TIFFClientOpen (output->name, "wl", &memory, on_read, on_write,
      on_seek, on_close, on_size, NULL, NULL);
  done = tiff && set_image (tiff, layout) &&
      set_levels (tiff, &picture->development) &&
      (!mosaic ||
          (set_mosaic (tiff, mosaic) &&
              set_color (tiff, color_matrix, neutral))) &&
      TIFFWriteRawStrip (
          tiff, 0, (gpointer) picture->data, (tmsize_t) layout->size) >= 0 &&
      TIFFWriteDirectory (tiff);
  g_clear_pointer (&tiff, TIFFClose);
  /* libtiff has printed the cause. */
  if (!done)
    return v4l2pix_fail (
        error, V4L2PIX_ERROR_INVALID, "libtiff cannot write %s", output->name);
  return v4l2pix_output_write (output, bytes->data, bytes->len, error);
}

#else

static gboolean
write_dng (V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "this v4l2pix was built without libtiff, which DNG needs");
}

#endif

#define MOSAICS(depth)                                                         \
  "SRGGB" #depth, "SGRBG" #depth, "SGBRG" #depth, "SBGGR" #depth

const V4l2PixWriter v4l2pix_dng_writer = {
    .name = "dng",
    .formats =
        (const gchar *const[]){"GREY", "Y10", "Y12", "Y14", "Y16", MOSAICS (8),
            MOSAICS (10), MOSAICS (12), MOSAICS (14), MOSAICS (16), NULL},
    .is_undeveloped = TRUE,
    .write = write_dng,
};
