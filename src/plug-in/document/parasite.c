/* Notes that stick to an item, as GVariants.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/parasite.h"

void
gf_parasite_attach (GimpDrawable *drawable, const char *name, guint32 flags,
                    GVariant *value)
{
  g_autoptr (GVariant) owned = g_variant_ref_sink (value);
  GimpParasite *parasite
      = gimp_parasite_new (name, flags, (guint32) g_variant_get_size (owned),
                           g_variant_get_data (owned));

  gimp_item_attach_parasite (GIMP_ITEM (drawable), parasite);
  gimp_parasite_free (parasite);
}

static gboolean
has_parasite (GimpDrawable *drawable, const char *name)
{
  g_auto (GStrv) names = gimp_item_get_parasite_list (GIMP_ITEM (drawable));

  return names && g_strv_contains ((const char *const *) names, name);
}

void
gf_parasite_detach (GimpDrawable *drawable, const char *name)
{
  if (has_parasite (drawable, name))
    gimp_item_detach_parasite (GIMP_ITEM (drawable), name);
}

GVariant *
gf_parasite_find (GimpDrawable *drawable, const char *name, const char *type)
{
  if (!has_parasite (drawable, name))
    return NULL;

  GimpParasite *parasite = gimp_item_get_parasite (GIMP_ITEM (drawable), name);
  guint32 size = 0;
  gconstpointer data = gimp_parasite_get_data (parasite, &size);

  return g_variant_ref_sink (
      g_variant_new_from_data (G_VARIANT_TYPE (type), data, size, FALSE,
                               (GDestroyNotify) gimp_parasite_free, parasite));
}
