/* A list of all that can be a guide.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/guide-list.h"

#include "plug-in/dialog/thumbnail.h"
#include "plug-in/resources.h"
#include "plug-in/settings.h"

enum
{
  THUMBNAIL_SIZE = 36,
  INDENT = 8,
  SENTENCE_WIDTH = 200,
  NO_DRAWABLE = -1,
  NO_GUIDE_ROW = 0,
};

/* The columns of the store in guide-list.ui. */
enum
{
  NAME,
  MARKUP,
  THUMBNAIL,
  ID,
  IS_CHOICE, /* not the heading of an image */
  PADDING,
  WRAP_WIDTH,
  ELLIPSIZE,
};

struct _GfGuideList
{
  GtkComboBox parent;

  GtkListStore *store;
  const GfTool *tool;
  const GfArgument *argument;
  GimpProcedureConfig *config;
  GimpDrawable *drawable;
  int stand_in;              /* the ID of what serves when no guide is chosen */
  const char *stand_in_name; /* NULL unless that is no drawable */

  gboolean is_syncing;
  guint thumbnail_source;
  int next_thumbnail;
};

G_DEFINE_FINAL_TYPE (GfGuideList, gf_guide_list, GTK_TYPE_COMBO_BOX)

static GimpDrawable *
drawable_at (GfGuideList *self, GtkTreeIter *row)
{
  int id;

  gtk_tree_model_get (GTK_TREE_MODEL (self->store), row, ID, &id, -1);
  return id == NO_DRAWABLE ? NULL : gimp_drawable_get_by_id (id);
}

static gboolean
nth_row (GfGuideList *self, int n, GtkTreeIter *row)
{
  return gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->store), row, NULL,
                                        n);
}

static void
load_thumbnail (GfGuideList *self, GtkTreeIter *row)
{
  g_autoptr (GtkTreePath) path
      = gtk_tree_model_get_path (GTK_TREE_MODEL (self->store), row);
  GimpDrawable *drawable = *gtk_tree_path_get_indices (path) == NO_GUIDE_ROW
                               ? gimp_drawable_get_by_id (self->stand_in)
                               : drawable_at (self, row);
  g_autoptr (GdkPixbuf) thumbnail
      = drawable ? gf_thumbnail_new (drawable, THUMBNAIL_SIZE) : NULL;

  gtk_list_store_set (self->store, row, THUMBNAIL, thumbnail, -1);
}

/* GIMP may take a while over each, so they come one at a time, and only the
 * chosen one comes while the list is closed. */
static gboolean
load_next_thumbnail (gpointer data)
{
  GfGuideList *self = data;
  GtkTreeIter row;
  gboolean is_open;

  g_object_get (self, "popup-shown", &is_open, NULL);
  if (is_open && nth_row (self, self->next_thumbnail, &row))
    {
      load_thumbnail (self, &row);
      self->next_thumbnail++;
      return G_SOURCE_CONTINUE;
    }

  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (self), &row))
    load_thumbnail (self, &row);
  self->thumbnail_source = 0;
  return G_SOURCE_REMOVE;
}

static void
queue_thumbnails (GfGuideList *self)
{
  if (!self->thumbnail_source && self->tool)
    self->thumbnail_source
        = g_idle_add_full (G_PRIORITY_LOW, load_next_thumbnail, self, NULL);
}

/* With a `wrap_width` of -1, a long name is cut short. */
static void
add_row (GfGuideList *self, const char *name, const char *markup, int id,
         int depth, int wrap_width)
{
  gtk_list_store_insert_with_values (
      self->store, NULL, -1, NAME, name, MARKUP, markup, ID, id, IS_CHOICE,
      TRUE, PADDING, (depth + 1) * INDENT, WRAP_WIDTH, wrap_width, ELLIPSIZE,
      wrap_width < 0 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, -1);
}

static void
add_item (GfGuideList *self, GimpItem *item, const char *name, const char *kind,
          int depth)
{
  g_autofree char *markup = g_markup_printf_escaped (
      "%s\n<span size='small' alpha='65%%'>%s</span>", name, kind);

  add_row (self, name, markup, gimp_item_get_id (item), depth, -1);
}

static void
add_mask (GfGuideList *self, GimpLayer *layer, const char *layer_name,
          int depth)
{
  GimpLayerMask *mask = gimp_layer_get_mask (layer);
  g_autofree char *name = g_strdup_printf (_ ("Mask of %s"), layer_name);

  if (mask)
    add_item (self, GIMP_ITEM (mask), name, _ ("Layer mask"), depth);
}

static void
add_layers (GfGuideList *self, GimpItem **layers, int depth)
{
  for (; layers && *layers; layers++)
    {
      const gboolean is_group = gimp_item_is_group (*layers);
      g_autofree char *name = gimp_item_get_name (*layers);
      g_autofree GimpItem **children
          = is_group ? gimp_item_get_children (*layers) : NULL;

      add_item (self, *layers, name, is_group ? _ ("Layer group") : _ ("Layer"),
                depth);
      add_mask (self, GIMP_LAYER (*layers), name, depth);
      add_layers (self, children, depth + 1);
    }
}

static void
add_image (GfGuideList *self, GimpImage *image)
{
  g_autofree GimpLayer **layers = gimp_image_get_layers (image);
  g_autofree GimpChannel **channels = gimp_image_get_channels (image);

  add_layers (self, (GimpItem **) layers, 0);
  for (GimpChannel **channel = channels; channel && *channel; channel++)
    {
      g_autofree char *name = gimp_item_get_name (GIMP_ITEM (*channel));

      add_item (self, GIMP_ITEM (*channel), name, _ ("Channel"), 0);
    }
}

static void
add_heading (GfGuideList *self, GimpImage *image)
{
  g_autofree char *name = gimp_image_get_name (image);
  g_autofree char *markup = g_markup_printf_escaped ("<b>%s-%d</b>", name,
                                                     gimp_image_get_id (image));

  gtk_list_store_insert_with_values (self->store, NULL, -1, NAME, name, MARKUP,
                                     markup, ID, NO_DRAWABLE, WRAP_WIDTH, -1,
                                     ELLIPSIZE, PANGO_ELLIPSIZE_END, -1);
}

static void
set_guide (GfGuideList *self, GimpDrawable *guide)
{
  g_object_set (self->config, self->argument->name, guide, NULL);
}

static void
on_choice (GfGuideList *self)
{
  GtkTreeIter row;

  queue_thumbnails (self);
  if (!self->is_syncing
      && gtk_combo_box_get_active_iter (GTK_COMBO_BOX (self), &row))
    set_guide (self, drawable_at (self, &row));
}

static int
row_of (GfGuideList *self, GimpDrawable *guide)
{
  GtkTreeIter row;

  for (int n = 0; guide && nth_row (self, n, &row); n++)
    {
      int id;

      gtk_tree_model_get (GTK_TREE_MODEL (self->store), &row, ID, &id, -1);
      if (id == gimp_item_get_id (GIMP_ITEM (guide)))
        return n;
    }
  return NO_GUIDE_ROW;
}

static void
show_guide (GfGuideList *self)
{
  GimpDrawable *guide = NULL;

  g_object_get (self->config, self->argument->name, &guide, NULL);

  const int row = row_of (self, guide);

  self->is_syncing = TRUE;
  gtk_combo_box_set_active (GTK_COMBO_BOX (self), row);
  self->is_syncing = FALSE;

  if (guide && row == NO_GUIDE_ROW)
    set_guide (self, NULL);
  g_clear_object (&guide);
}

/* The layer below the drawable, or else the first other one in the list. */
static void
propose_guide (GfGuideList *self)
{
  const int own = row_of (self, self->drawable);
  const int count
      = gtk_tree_model_iter_n_children (GTK_TREE_MODEL (self->store), NULL);
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (self->drawable));
  GtkTreeIter row;

  for (int i = 1; i < count && nth_row (self, (own + i) % count, &row); i++)
    {
      GimpDrawable *other = drawable_at (self, &row);

      if (GIMP_IS_LAYER (other) && !GIMP_IS_GROUP_LAYER (other)
          && gimp_item_get_image (GIMP_ITEM (other)) == image)
        {
          set_guide (self, other);
          return;
        }
    }
}

static void
destroy (GtkWidget *widget)
{
  GfGuideList *self = GF_GUIDE_LIST (widget);

  self->tool = NULL;
  self->is_syncing = TRUE;
  g_clear_handle_id (&self->thumbnail_source, g_source_remove);
  GTK_WIDGET_CLASS (gf_guide_list_parent_class)->destroy (widget);
}

static void
gf_guide_list_class_init (GfGuideListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->destroy = destroy;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/guide-list.ui");
  gtk_widget_class_bind_template_child (widget_class, GfGuideList, store);
  gtk_widget_class_bind_template_callback (widget_class, on_choice);
  gtk_widget_class_bind_template_callback (widget_class, queue_thumbnails);
}

static void
gf_guide_list_init (GfGuideList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
gf_guide_list_new (const GfTool *tool, GimpProcedureConfig *config,
                   GimpDrawable *drawable)
{
  GfGuideList *self = g_object_new (GF_TYPE_GUIDE_LIST, NULL);
  const GfArgument *argument = &tool->arguments[gf_argument_by_type (
      tool->arguments, GF_ARGUMENT_GUIDE)];
  g_autofree char *signal = g_strconcat ("notify::", argument->name, NULL);

  self->tool = tool;
  self->argument = argument;
  self->config = config;
  self->drawable = drawable;
  self->stand_in = NO_DRAWABLE;

  g_signal_connect_object (config, signal, G_CALLBACK (show_guide), self,
                           G_CONNECT_SWAPPED);
  gf_guide_list_reload (self, NULL);
  if (!argument->none_label && !gf_settings_get_guide (tool, config))
    propose_guide (self);
  return GTK_WIDGET (self);
}

static const char *
name_of_none (GfGuideList *self)
{
  if (self->stand_in_name)
    return self->stand_in_name;
  return self->argument->none_label ? _ (self->argument->none_label)
                                    : _ ("Choose one");
}

void
gf_guide_list_reload (GfGuideList *self, GSList *hidden)
{
  const char *none = name_of_none (self);
  g_autofree char *markup = g_markup_escape_text (none, -1);
  g_autofree GimpImage **images = gimp_get_images ();
  GimpImage *own = gimp_item_get_image (GIMP_ITEM (self->drawable));

  self->is_syncing = TRUE;
  self->next_thumbnail = 0;
  gtk_list_store_clear (self->store);

  add_row (self, none, markup, NO_DRAWABLE, 0, SENTENCE_WIDTH);
  add_image (self, own);
  for (GimpImage **image = images; image && *image; image++)
    if (*image != own && !g_slist_find (hidden, *image))
      {
        add_heading (self, *image);
        add_image (self, *image);
      }
  show_guide (self);
}

void
gf_guide_list_show_stand_in (GfGuideList *self, GimpDrawable *stand_in,
                             const char *name)
{
  const int id
      = stand_in ? gimp_item_get_id (GIMP_ITEM (stand_in)) : NO_DRAWABLE;
  GtkTreeIter row;

  if (gtk_combo_box_get_active (GTK_COMBO_BOX (self)) != NO_GUIDE_ROW)
    return;

  if (name != self->stand_in_name && nth_row (self, NO_GUIDE_ROW, &row))
    {
      self->stand_in_name = name;

      g_autofree char *markup = g_markup_escape_text (name_of_none (self), -1);

      gtk_list_store_set (self->store, &row, NAME, name_of_none (self), MARKUP,
                          markup, -1);
    }
  if (id != self->stand_in)
    {
      self->stand_in = id;
      queue_thumbnails (self);
    }
}
