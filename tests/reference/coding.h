/* Palettes, A-law and DPCM: between stored bytes and samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "picture.h"

G_BEGIN_DECLS

typedef struct
{
  /* 0xAARRGGBB. */
  guint32 palette[256];
  guint16 alaw[256];
} RefTables;

/* 3-3-2 RGB, and the textbook curve with A = 14.8. */
const RefTables *ref_default_tables (void);

/* Of the samples, once the coding is undone. */
void ref_sample_depths (const RefFormat *format, gint depth[REF_COMPONENTS]);

RefPicture *ref_decode (const RefPicture *codes, const RefTables *tables);
RefPicture *ref_encode (const RefPicture *samples, const RefTables *tables);

G_END_DECLS
