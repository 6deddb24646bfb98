/* Compressing into memory, and reading it back.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/zlib-streams.h"

GOutputStream *
gf_deflater_new (void)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GZlibCompressor) zlib
      = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB, -1);

  return g_converter_output_stream_new (memory, G_CONVERTER (zlib));
}

GBytes *
gf_deflater_finish (GOutputStream *deflater)
{
  GOutputStream *memory = g_filter_output_stream_get_base_stream (
      G_FILTER_OUTPUT_STREAM (deflater));

  g_output_stream_close (deflater, NULL, NULL);
  return g_memory_output_stream_steal_as_bytes (
      G_MEMORY_OUTPUT_STREAM (memory));
}

GInputStream *
gf_inflater_new (GBytes *bytes)
{
  g_autoptr (GInputStream) memory
      = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (GZlibDecompressor) zlib
      = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB);

  return g_converter_input_stream_new (memory, G_CONVERTER (zlib));
}

gboolean
gf_inflater_read (GInputStream *inflater, void *bytes, gsize size)
{
  gsize count = 0;

  return g_input_stream_read_all (inflater, bytes, size, &count, NULL, NULL)
         && count == size;
}

gboolean
gf_inflater_finish (GInputStream *inflater)
{
  guint8 byte;

  return g_input_stream_read (inflater, &byte, 1, NULL, NULL) == 0;
}
