/* A small bitmap font for the captions of the contact sheet.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/font.h"

#include <string.h>

/* clang-format off */
static const struct
{
  const gchar *letters;
  const gchar *rows[V4L2PIX_GLYPH_HEIGHT];
} glyphs[] = {
  {"0123456789", {
    " ###    #    ###  ####  #  #  #####  ###  #####  ###   ###  ",
    "#   #  ##   #   #     # #  #  #     #         # #   # #   # ",
    "#  ##   #       #     # #  #  ####  #        #  #   # #   # ",
    "# # #   #     ##   ###  #####     # ####    #    ###   #### ",
    "##  #   #    #        #    #      # #   #   #   #   #     # ",
    "#   #   #   #         #    #  #   # #   #   #   #   #     # ",
    " ###   ###  ##### ####     #   ###   ###    #    ###   ###  ",
  }},
  {"ABCDEFGHIJ", {
    " ###  ####   #### ####  ##### #####  #### #   #  ###      # ",
    "#   # #   # #     #   # #     #     #     #   #   #       # ",
    "#   # #   # #     #   # #     #     #     #   #   #       # ",
    "##### ####  #     #   # ####  ####  #  ## #####   #       # ",
    "#   # #   # #     #   # #     #     #   # #   #   #       # ",
    "#   # #   # #     #   # #     #     #   # #   #   #   #   # ",
    "#   # ####   #### ####  ##### #      ###  #   #  ###   ###  ",
  }},
  {"KLMNOPQRST", {
    "#   # #     #   # #   #  ###  ####   ###  ####   #### ##### ",
    "#  #  #     ## ## ##  # #   # #   # #   # #   # #       #   ",
    "# #   #     # # # ##  # #   # #   # #   # #   # #       #   ",
    "##    #     # # # # # # #   # ####  #   # ####   ###    #   ",
    "# #   #     #   # #  ## #   # #     # # # #  #      #   #   ",
    "#  #  #     #   # #  ## #   # #     #  #  #   #     #   #   ",
    "#   # ##### #   # #   #  ###  #      ## # #   # ####    #   ",
  }},
  {"UVWXYZx_.", {
    "#   # #   # #   # #   # #   # #####                   ",
    "#   # #   # #   # #   # #   #     #                   ",
    "#   # #   # #   #  # #   # #     #  #   #             ",
    "#   # #   # # # #   #     #     #    # #              ",
    "#   #  # #  # # #  # #    #    #      #               ",
    "#   #  # #  ## ## #   #   #   #      # #         ##   ",
    " ###    #   #   # #   #   #   ##### #   # #####  ##   ",
  }},
};
/* clang-format on */

gboolean
v4l2pix_glyph_has_pixel (gchar letter, guint x, guint y)
{
  for (guint i = 0; letter && i < G_N_ELEMENTS (glyphs); i++) {
    const gchar *found = strchr (glyphs[i].letters, letter);

    if (found)
      return glyphs[i]
                 .rows[y][(found - glyphs[i].letters) * V4L2PIX_GLYPH_WIDTH +
                     x] == '#';
  }
  return FALSE;
}
