/* Holds the product's reading of a layout against another library's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "evidence.h"
#include "sweep.h"

G_BEGIN_DECLS

/* Converts as the product would, between images of the same size. */
typedef void (*Peer) (const Image *in, Image *out);

/* Both convert noise in each format of @cases. */
void check_against_peer (
    Peer peer, const PeerCase *cases, gint width, gint height);

G_END_DECLS
