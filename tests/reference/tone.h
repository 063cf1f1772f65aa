/* Tone mapping, as BT.2100 and BT.2390 write it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Light is 1 at 100 cd/m², as is @peak, the brightest that a display shows. */

/* HLG's OOTF, from the light of a scene to that of a display, and back. */
void ref_hlg_to_display (gdouble rgb[3], gdouble peak);
void ref_hlg_from_display (gdouble rgb[3], gdouble peak);

/* The EETF on the largest of the three, from one display's peak to another's. */
void ref_roll_off (gdouble rgb[3], gdouble from_peak, gdouble to_peak);

G_END_DECLS
