/* What a cut-out was made from, as a parasite.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/record.h"

#include <string.h>

#include "plug-in/cutout/strokes.h"
#include "plug-in/cutout/zlib-streams.h"
#include "plug-in/document/parasite.h"
#include "tools/tool.h"

/* Users' files hold this. Another layout needs another version, and this one
 * must stay readable. */
#define VERSION 1
#define TYPE \
  "(usa{sv}" GF_STROKES_TYPE "ayus" GF_SIGNATURE_TYPE GF_SIGNATURE_TYPE "t)"

static const char *const names[] = {
  [GF_RECORD_OF_RESULT] = "guided-filter-cutout",
  [GF_RECORD_OF_LAST_RUN] = "guided-filter-last-cutout",
};

typedef struct
{
  guint32 version, size;
} Header;

void
gf_record_free (GfRecord *record)
{
  g_free (record->tool);
  g_free (record->photo_name);
  g_clear_pointer (&record->settings, g_variant_unref);
  g_clear_pointer (&record->strokes, g_variant_unref);
  g_clear_pointer (&record->rough_mask, g_bytes_unref);
  g_free (record);
}

/* From the processor's order to the file's, or back. */
static GVariant *
in_other_order (GVariant *variant)
{
  return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_variant_ref (variant)
                                         : g_variant_byteswap (variant);
}

static GVariant *
to_variant (const GfRecord *record)
{
  g_autoptr (GVariant) variant = g_variant_ref_sink (g_variant_new (
      "(us***us**t)", record->id, record->tool, record->settings,
      record->strokes,
      g_variant_new_from_bytes (G_VARIANT_TYPE_BYTESTRING, record->rough_mask,
                                TRUE),
      record->photo_tattoo, record->photo_name,
      gf_signature_to_variant (&record->photo),
      gf_signature_to_variant (&record->mask), record->colors_checksum));

  g_assert (g_variant_is_of_type (variant, G_VARIANT_TYPE (TYPE)));
  return in_other_order (variant);
}

static GfRecord *
from_variant (GVariant *stored)
{
  g_autoptr (GVariant) variant = in_other_order (stored);
  g_autoptr (GfRecord) record = g_new0 (GfRecord, 1);
  g_autoptr (GVariant) rough_mask = NULL;
  g_autoptr (GVariant) photo = NULL;
  g_autoptr (GVariant) mask = NULL;

  g_variant_get (variant, "(us***us**t)", &record->id, &record->tool,
                 &record->settings, &record->strokes, &rough_mask,
                 &record->photo_tattoo, &record->photo_name, &photo, &mask,
                 &record->colors_checksum);
  record->rough_mask = g_variant_get_data_as_bytes (rough_mask);
  return gf_signature_from_variant (&record->photo, photo)
                 && gf_signature_from_variant (&record->mask, mask)
                 && gf_strokes_are_valid (record->strokes)
             ? g_steal_pointer (&record)
             : NULL;
}

void
gf_record_attach (const GfRecord *record, GfRecordKind kind,
                  GimpDrawable *drawable)
{
  g_autoptr (GVariant) variant = to_variant (record);
  g_autoptr (GOutputStream) deflater = gf_deflater_new ();
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  const gsize size = g_variant_get_size (variant);
  const Header header = { GUINT32_TO_LE (VERSION), GUINT32_TO_LE (size) };

  g_output_stream_write_all (deflater, g_variant_get_data (variant), size, NULL,
                             NULL, NULL);

  g_autoptr (GBytes) body = gf_deflater_finish (deflater);

  g_byte_array_append (bytes, (const guint8 *) &header, sizeof header);
  g_byte_array_append (bytes, g_bytes_get_data (body, NULL),
                       (guint) g_bytes_get_size (body));
  gf_parasite_attach (drawable, names[kind],
                      kind == GF_RECORD_OF_RESULT
                          ? GIMP_PARASITE_PERSISTENT | GIMP_PARASITE_UNDOABLE
                          : 0,
                      g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE,
                                                 bytes->data, bytes->len, 1));
}

void
gf_record_detach (GfRecordKind kind, GimpDrawable *drawable)
{
  gf_parasite_detach (drawable, names[kind]);
}

static GfRecord *
inflate (GBytes *body, gsize size)
{
  g_autoptr (GInputStream) inflater = gf_inflater_new (body);
  g_autofree void *data = g_try_malloc (size);

  if (!data || !gf_inflater_read (inflater, data, size)
      || !gf_inflater_finish (inflater))
    return NULL;

  g_autoptr (GBytes) bytes = g_bytes_new_take (g_steal_pointer (&data), size);
  g_autoptr (GVariant) variant = g_variant_ref_sink (
      g_variant_new_from_bytes (G_VARIANT_TYPE (TYPE), bytes, FALSE));

  return from_variant (variant);
}

gboolean
gf_record_damaged (GError **error)
{
  g_set_error_literal (error, GF_ERROR, GF_ERROR_REFUSED,
                       _ ("The strokes that were saved with this cut-out are "
                          "damaged, so this starts from the layer as it is."));
  return FALSE;
}

GfRecord *
gf_record_find (GfRecordKind kind, GimpDrawable *drawable, GError **error)
{
  g_autoptr (GVariant) found = gf_parasite_find (drawable, names[kind], "ay");

  if (!found)
    return NULL;

  g_autoptr (GBytes) bytes = g_variant_get_data_as_bytes (found);
  const gsize size = g_bytes_get_size (bytes);
  Header header;

  if (size <= sizeof header)
    {
      gf_record_damaged (error);
      return NULL;
    }

  memcpy (&header, g_bytes_get_data (bytes, NULL), sizeof header);
  if (GUINT32_FROM_LE (header.version) > VERSION)
    {
      g_set_error_literal (
          error, GF_ERROR, GF_ERROR_REFUSED,
          _ ("This cut-out’s strokes need a newer version of the "
             "plug-in, so this starts from the layer as it is."));
      return NULL;
    }

  g_autoptr (GBytes) body
      = g_bytes_new_from_bytes (bytes, sizeof header, size - sizeof header);
  GfRecord *record = inflate (body, GUINT32_FROM_LE (header.size));

  if (!record)
    gf_record_damaged (error);
  return record;
}
