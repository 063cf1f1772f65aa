/* The engine's settings by name, for the element, the library and the command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/measured.h"
#include "engine/settings.h"

G_BEGIN_DECLS

/* Each is named after the type of its member in V4l2PixSettings. */
typedef enum
{
  V4L2PIX_OPTION_INT,
  /* A guint, or in an array also a guint16. */
  V4L2PIX_OPTION_UINT,
  V4L2PIX_OPTION_DOUBLE,
  V4L2PIX_OPTION_BOOLEAN,
  /* An enumeration. */
  V4L2PIX_OPTION_CHOICE,
  /* An interned string, so that settings can be copied; NULL if it is empty. */
  V4L2PIX_OPTION_STRING,
} V4l2PixOptionKind;

/* One row gives a property of v4l2pixconvert, an option of the library and a
 * flag of the command. The default is what v4l2pix_settings_init() sets. */
typedef struct
{
  const gchar *name, *title, *description;
  V4l2PixOptionKind kind;
  /* Where the member lies in V4l2PixSettings, and the bytes of one value. */
  gsize offset, size;
  /* For an array of numbers, its entries; otherwise 0. An empty array sets the
   * default, and a default of all zeros reads back as an empty one. */
  guint length;
  /* The range of a number, or of each entry. */
  gdouble least, most;
  const GEnumValue *choices;
} V4l2PixOption;

/* These fill in a row from `kind` to `length`. */
#define V4L2PIX_MEMBER(member) (((V4l2PixSettings *) NULL)->member)
#define V4L2PIX_HOLDS(kind, member)                                            \
  V4L2PIX_OPTION_##kind, offsetof (V4l2PixSettings, member),                   \
      sizeof V4L2PIX_MEMBER (member), 0
#define V4L2PIX_HOLDS_ARRAY(kind, member)                                      \
  V4L2PIX_OPTION_##kind, offsetof (V4l2PixSettings, member),                   \
      sizeof *V4L2PIX_MEMBER (member), G_N_ELEMENTS (V4L2PIX_MEMBER (member))

extern const V4l2PixOption v4l2pix_options[];
extern const guint v4l2pix_n_options;

const V4l2PixOption *v4l2pix_option_find (const gchar *name, GError **error);

/* Takes numbers of any type, and choices as enumerations or strings. A failure
 * changes nothing. */
gboolean v4l2pix_option_set (const V4l2PixOption *option,
    V4l2PixSettings *settings, const GValue *value, GError **error);

/* The same for what a person typed: "64", "0x40", "1.5", "Sharp", "yes",
 * "<1, 2, 3>" or "1,2,3". The error's message starts with the option's name. */
gboolean v4l2pix_option_set_text (const V4l2PixOption *option,
    V4l2PixSettings *settings, const gchar *text, GError **error);

/* @value already has the option's type: GstValueArray for an array, and any
 * enumeration for a choice. */
void v4l2pix_option_get (const V4l2PixOption *option,
    const V4l2PixSettings *settings, GValue *value);

/* Sets the option that each field of @options names. */
gboolean v4l2pix_settings_read (
    V4l2PixSettings *settings, const GstStructure *options, GError **error);

gboolean v4l2pix_measured_is_equal (
    const V4l2PixMeasured *a, const V4l2PixMeasured *b);

/* The options that state these values, as v4l2pix_settings_read() takes them. */
GstStructure *v4l2pix_measured_to_structure (const V4l2PixMeasured *measured);

G_END_DECLS
