/* What a cut-out was made from, as a parasite.
 *
 * The parasite has two numbers of 32 bits with the low byte first: the format's
 * version, and the size of what follows once it is inflated. Then comes a zlib
 * stream of a little-endian GVariant, whose type is in record.c.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/signature.h"

typedef struct
{
  /* The same in each copy, and in no other record. */
  guint32 id;

  char *tool;
  GVariant *settings; /* a{sv}: numbers, and the names of choices */
  GVariant *strokes;  /* see gf_strokes_to_variant() */
  GBytes *rough_mask; /* see gf_rough_mask_pack() */

  /* The photo's layer. The tattoo is 0 if that is the cut-out itself. */
  guint32 photo_tattoo;
  char *photo_name;

  /* The photo, and the mask and the pixels that were made of it. The checksum
   * is 0 if the pixels are not the tool's. */
  GfSignature photo, mask;
  guint64 colors_checksum;
} GfRecord;

typedef enum
{
  /* On a cut-out's mask. It is saved in the file, and follows undo. */
  GF_RECORD_OF_RESULT,

  /* On the layer that a dialog was last accepted for, until its image closes.
   * It outlives a run that failed or was undone, and a selection. */
  GF_RECORD_OF_LAST_RUN,
} GfRecordKind;

void gf_record_free (GfRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GfRecord, gf_record_free)

void gf_record_attach (const GfRecord *record, GfRecordKind kind,
                       GimpDrawable *drawable);
void gf_record_detach (GfRecordKind kind, GimpDrawable *drawable);

/* NULL if there is none, and with an error if it is damaged or too new. */
GfRecord *gf_record_find (GfRecordKind kind, GimpDrawable *drawable,
                          GError **error);

/* Sets that error for a record that proves damaged later, and returns FALSE. */
gboolean gf_record_damaged (GError **error);
