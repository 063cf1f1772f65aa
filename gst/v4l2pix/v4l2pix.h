/* V4L2 formats, caps and conversion for applications.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* From <linux/videodev2.h>, which this header leaves to the application. */
struct v4l2_format;

#ifdef __GI_SCANNER__
#define GST_V4L2PIX_API extern
#else
#define GST_V4L2PIX_API extern __attribute__ ((visibility ("default")))
#endif

/* Errors */

#define GST_V4L2PIX_ERROR (gst_v4l2pix_error_quark ())

/**
 * GstV4l2PixError:
 * @GST_V4L2PIX_ERROR_UNKNOWN_FORMAT: no format, or several, have that name
 * @GST_V4L2PIX_ERROR_INVALID: a value is missing, out of range or at odds with
 *   another
 * @GST_V4L2PIX_ERROR_TOO_LARGE: past 32768 pixels a side or 2 GiB a frame
 * @GST_V4L2PIX_ERROR_SHORT_FRAME: the memory does not hold a whole frame
 * @GST_V4L2PIX_ERROR_UNSUPPORTED: well described, but it cannot be converted,
 *   or said in the form asked for
 *
 * The codes of %GST_V4L2PIX_ERROR. More may be added.
 */
typedef enum
{
  GST_V4L2PIX_ERROR_UNKNOWN_FORMAT,
  GST_V4L2PIX_ERROR_INVALID,
  GST_V4L2PIX_ERROR_TOO_LARGE,
  GST_V4L2PIX_ERROR_SHORT_FRAME,
  GST_V4L2PIX_ERROR_UNSUPPORTED,
} GstV4l2PixError;

GST_V4L2PIX_API GQuark gst_v4l2pix_error_quark (void);

/* Formats */

GST_V4L2PIX_API guint32 gst_v4l2pix_fourcc_from_string (
    const gchar *pixelformat, GError **error);
GST_V4L2PIX_API const gchar *gst_v4l2pix_fourcc_get_name (guint32 fourcc);
GST_V4L2PIX_API guint32 *gst_v4l2pix_list_fourccs (guint *n_fourccs);

/* Caps and colorimetry */

GST_V4L2PIX_API GstCaps *gst_v4l2pix_caps_from_v4l2_format (
    const struct v4l2_format *format, GError **error);
GST_V4L2PIX_API gboolean gst_v4l2pix_caps_to_v4l2_format (const GstCaps *caps,
    guint32 type, struct v4l2_format *format, GError **error);

GST_V4L2PIX_API gboolean gst_v4l2pix_colorimetry_from_v4l2 (guint32 fourcc,
    guint32 colorspace, guint32 xfer_func, guint32 encoding,
    guint32 quantization, GstVideoColorimetry *colorimetry);
GST_V4L2PIX_API gboolean gst_v4l2pix_colorimetry_to_v4l2 (guint32 fourcc,
    const GstVideoColorimetry *colorimetry, guint32 *colorspace,
    guint32 *xfer_func, guint32 *encoding, guint32 *quantization);

/* Frames */

/**
 * GstV4l2PixInfo:
 *
 * The format, size, layout and colour of frames. It never changes, so threads
 * may share it.
 */
typedef struct _GstV4l2PixInfo GstV4l2PixInfo;

#define GST_TYPE_V4L2PIX_INFO (gst_v4l2pix_info_get_type ())
GST_V4L2PIX_API GType gst_v4l2pix_info_get_type (void);

GST_V4L2PIX_API GstV4l2PixInfo *gst_v4l2pix_info_new (const gchar *pixelformat,
    gint width, gint height, gint bytesperline, GError **error);
GST_V4L2PIX_API GstV4l2PixInfo *gst_v4l2pix_info_new_from_caps (
    const GstCaps *caps, GError **error);
GST_V4L2PIX_API GstV4l2PixInfo *gst_v4l2pix_info_ref (GstV4l2PixInfo *info);
GST_V4L2PIX_API void gst_v4l2pix_info_unref (GstV4l2PixInfo *info);

GST_V4L2PIX_API GstCaps *gst_v4l2pix_info_to_caps (const GstV4l2PixInfo *info);
GST_V4L2PIX_API guint32 gst_v4l2pix_info_get_fourcc (
    const GstV4l2PixInfo *info);
GST_V4L2PIX_API gint gst_v4l2pix_info_get_width (const GstV4l2PixInfo *info);
GST_V4L2PIX_API gint gst_v4l2pix_info_get_height (const GstV4l2PixInfo *info);
GST_V4L2PIX_API gsize gst_v4l2pix_info_get_size (const GstV4l2PixInfo *info);
GST_V4L2PIX_API guint gst_v4l2pix_info_get_n_planes (
    const GstV4l2PixInfo *info);
GST_V4L2PIX_API gint gst_v4l2pix_info_get_stride (
    const GstV4l2PixInfo *info, guint plane);
GST_V4L2PIX_API gsize gst_v4l2pix_info_get_offset (
    const GstV4l2PixInfo *info, guint plane);

GST_V4L2PIX_API GstBuffer *gst_v4l2pix_info_wrap_planes (
    const GstV4l2PixInfo *info, GstMemoryFlags flags, guint n_planes,
    const gpointer *data, const gsize *sizes, gpointer user_data,
    GDestroyNotify release, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstV4l2PixInfo, gst_v4l2pix_info_unref)

/* Conversion */

/**
 * GstV4l2PixConverter:
 *
 * Converts frames without a pipeline. One thread may use it at a time.
 */
typedef struct _GstV4l2PixConverter GstV4l2PixConverter;

#define GST_TYPE_V4L2PIX_CONVERTER (gst_v4l2pix_converter_get_type ())
GST_V4L2PIX_API GType gst_v4l2pix_converter_get_type (void);

GST_V4L2PIX_API GstV4l2PixConverter *gst_v4l2pix_converter_new (
    const GstV4l2PixInfo *input, const GstV4l2PixInfo *output,
    const GstStructure *options, GError **error);
GST_V4L2PIX_API GstV4l2PixConverter *gst_v4l2pix_converter_ref (
    GstV4l2PixConverter *converter);
GST_V4L2PIX_API void gst_v4l2pix_converter_unref (
    GstV4l2PixConverter *converter);

GST_V4L2PIX_API GstV4l2PixInfo *gst_v4l2pix_converter_get_output (
    const GstV4l2PixConverter *converter);
GST_V4L2PIX_API gchar **gst_v4l2pix_converter_get_notes (
    const GstV4l2PixConverter *converter);
GST_V4L2PIX_API const gchar *gst_v4l2pix_converter_get_warning (
    const GstV4l2PixConverter *converter);
GST_V4L2PIX_API GstStructure *gst_v4l2pix_converter_get_measured (
    const GstV4l2PixConverter *converter);
GST_V4L2PIX_API gboolean gst_v4l2pix_converter_convert (
    GstV4l2PixConverter *converter, gconstpointer input, gsize input_size,
    gpointer output, gsize output_size, GError **error);
GST_V4L2PIX_API GstBuffer *gst_v4l2pix_converter_convert_buffer (
    GstV4l2PixConverter *converter, GstBuffer *input, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstV4l2PixConverter, gst_v4l2pix_converter_unref)

G_END_DECLS
