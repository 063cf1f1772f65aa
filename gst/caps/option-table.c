/* The one table of options, for the element, the library and the command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/options.h"

/* clang-format off */
#define CHOICES(...) .choices = (const GEnumValue[]) {__VA_ARGS__, {0}}

const V4l2PixOption v4l2pix_options[] = {
  {"n-threads", "Threads",
      "Threads to use (0 = pick from the work and the cores)",
      V4L2PIX_HOLDS (UINT, n_threads), 0, G_MAXUINT},
  {"chroma-filter", "Chroma filter", "How to resample chroma",
      V4L2PIX_HOLDS (CHOICE, chroma_filter), CHOICES (
    {V4L2PIX_CHROMA_FILTER_LINEAR, "Interpolate between the sited samples",
        "linear"},
    {V4L2PIX_CHROMA_FILTER_BOX, "Repeat going up, take the mean going down",
        "box"})},
  {"color-mode", "Colour mode", "Which differences of colorimetry to convert",
      V4L2PIX_HOLDS (CHOICE, color_mode), CHOICES (
    {V4L2PIX_COLOR_MODE_FULL, "Convert every stated difference", "full"},
    {V4L2PIX_COLOR_MODE_MATRIX,
        "Convert encoding and range, but only relabel transfer and primaries",
        "matrix"})},
  {"demosaic", "Demosaic",
      "How to fill in the colours that a Bayer pixel lacks",
      V4L2PIX_HOLDS (CHOICE, demosaic), CHOICES (
    {V4L2PIX_DEMOSAIC_BILINEAR, "Mean of the nearest samples", "bilinear"},
    {V4L2PIX_DEMOSAIC_SHARP, "Gradient-corrected", "sharp"},
    {V4L2PIX_DEMOSAIC_HALF,
        "One pixel for each 2x2 cell: half the width and height", "half"})},
  {"view", "View", "Which picture to read from a stereo or depth format",
      V4L2PIX_HOLDS (CHOICE, view), CHOICES (
    {V4L2PIX_VIEW_FIRST, "Left, or infrared", "first"},
    {V4L2PIX_VIEW_SECOND, "Right, or depth", "second"})},
  {"alpha", "Alpha", "Alpha to write where the input has none",
      V4L2PIX_HOLDS (DOUBLE, alpha), 0, 1},
  {"palette", "Palette",
      "The 256 colours of PAL8, as 0xAARRGGBB (default: opaque 3-3-2 RGB)",
      /* Parsed from text, 0xFF000000 is a negative int. */
      V4L2PIX_HOLDS_ARRAY (UINT, palette), G_MININT32, G_MAXUINT32},
  {"alaw-table", "A-law table",
      "The 10-bit sample that each of the 256 ALAW8 codes stands for "
      "(default: A-law with A = 14.8)",
      V4L2PIX_HOLDS_ARRAY (UINT, alaw_table), 0, 1023},
  {"black-level", "Black level", "The grey or Bayer code that becomes black",
      V4L2PIX_HOLDS (INT, black_level), 0, G_MAXINT},
  {"white-level", "White level",
      "The grey or Bayer code that becomes white (-1 = the largest, or automatic)",
      V4L2PIX_HOLDS (INT, white_level), -1, G_MAXINT},
  {"auto-levels", "Automatic levels",
      "Take the black and white levels of grey and Bayer from the picture",
      V4L2PIX_HOLDS (BOOLEAN, auto_levels)},
  {"auto-white-balance", "Automatic white balance",
      "Take the red and blue gains of Bayer from the picture",
      V4L2PIX_HOLDS (BOOLEAN, auto_white_balance)},
  {"red-gain", "Red gain", "Factor for the red samples of Bayer",
      V4L2PIX_HOLDS (DOUBLE, red_gain), 0, V4L2PIX_MAX_GAIN},
  {"blue-gain", "Blue gain", "Factor for the blue samples of Bayer",
      V4L2PIX_HOLDS (DOUBLE, blue_gain), 0, V4L2PIX_MAX_GAIN},
  {"look", "Look", "Which defaults the other properties have",
      V4L2PIX_HOLDS (CHOICE, look), CHOICES (
    {V4L2PIX_LOOK_EXACT, "Keep sample values exact", "exact"},
    {V4L2PIX_LOOK_NATURAL, "Make any input fit for a screen or an encoder",
        "natural"})},
  {"color-matrix", "Colour matrix",
      "Nine numbers, row by row, from white-balanced sensor RGB to linear sRGB",
      V4L2PIX_HOLDS_ARRAY (DOUBLE, color_matrix), -16, 16},
  {"tuning-file", "Tuning file",
      "A libcamera tuning file with the sensor's black level, colour matrices "
      "and white-balance curve",
      V4L2PIX_HOLDS (STRING, tuning_file)},
  {"tone-map", "Tone map", "How PQ and HLG reach a curve with less range",
      V4L2PIX_HOLDS (CHOICE, tone_map), CHOICES (
    {V4L2PIX_TONE_MAP_CLIP, "Cut off what is too bright", "clip"},
    {V4L2PIX_TONE_MAP_BT2390, "Roll the highlights off, as in ITU-R BT.2390",
        "bt2390"})},
  {"false-color", "False colour", "Colours for grey and depth, after the levels",
      V4L2PIX_HOLDS (CHOICE, false_color), CHOICES (
    {V4L2PIX_FALSE_COLOR_NONE, "Shades of grey", "none"},
    {V4L2PIX_FALSE_COLOR_IRON, "Black through red and yellow to white", "iron"},
    {V4L2PIX_FALSE_COLOR_RAINBOW, "Blue through green to red", "rainbow"},
    {V4L2PIX_FALSE_COLOR_PALETTE, "The colours of the palette property",
        "palette"})},
  {"crop-left", "Crop left", "Columns to remove from the left of the input",
      V4L2PIX_HOLDS (UINT, crop_left), 0, G_MAXINT},
  {"crop-right", "Crop right", "Columns to remove from the right of the input",
      V4L2PIX_HOLDS (UINT, crop_right), 0, G_MAXINT},
  {"crop-top", "Crop top", "Rows to remove from the top of the input",
      V4L2PIX_HOLDS (UINT, crop_top), 0, G_MAXINT},
  {"crop-bottom", "Crop bottom", "Rows to remove from the bottom of the input",
      V4L2PIX_HOLDS (UINT, crop_bottom), 0, G_MAXINT},
};
/* clang-format on */

const guint v4l2pix_n_options = G_N_ELEMENTS (v4l2pix_options);
