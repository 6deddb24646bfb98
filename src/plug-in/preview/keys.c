/* Shortcuts that work on any keyboard, wherever the focus is.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/keys.h"

typedef struct
{
  GtkWidget *widget;
  GfKeyFunc func;
} Listener;

/* What a key is on a US keyboard, or 0. Each system has its own codes. */
static gunichar
us_character (guint code)
{
#if defined(G_OS_WIN32)
  return code == 0xdb                 ? '['
         : code == 0xdd               ? ']'
         : code >= 'A' && code <= 'Z' ? code
                                      : 0;
#elif defined(__APPLE__)
  static const char keys[]
      = "asdfhgzxcv\0bqweryt123465=97-80]ou[ip\0lj'k;\\,/nm";

  return code < sizeof keys ? (guchar) keys[code] : 0;
#else
  static const char keys[] = "qwertyuiop[]\0\0asdfghjkl;'`\0\\zxcvbnm";
  const guint first = 24;

  return code >= first && code - first < sizeof keys
             ? (guchar) keys[code - first]
             : 0;
#endif
}

static GfKey
key_of (GtkWidget *widget, const GdkEventKey *event)
{
  const GdkModifierType control = gtk_widget_get_modifier_mask (
      widget, GDK_MODIFIER_INTENT_PRIMARY_ACCELERATOR);
  gunichar character = gdk_keyval_to_unicode (event->keyval);

  if (g_unichar_get_script (character) > G_UNICODE_SCRIPT_INHERITED
      && g_unichar_get_script (character) != G_UNICODE_SCRIPT_LATIN)
    character = us_character (event->hardware_keycode);

  /* Alt with a letter is a mnemonic. With a sign it may be how the sign is
   * typed: macOS reports Option as Alt, and Windows AltGr as Ctrl and Alt. */
  if (event->state & GDK_MOD1_MASK)
    return (GfKey) { g_unichar_ispunct (character) ? character : 0 };
  return (GfKey) { g_unichar_tolower (character), (event->state & control) != 0,
                   (event->state & GDK_SHIFT_MASK) != 0 };
}

/* An entry keeps what a number is made of. */
static gboolean
on_key (GtkWindow *window, GdkEventKey *event, const Listener *listener)
{
  const GfKey key = key_of (listener->widget, event);
  const gboolean is_for_entry
      = GTK_IS_EDITABLE (gtk_window_get_focus (window))
        && (g_unichar_isdigit (key.character) || key.character == '-'
            || key.character == '+');

  return key.character && !is_for_entry
         && gtk_widget_is_sensitive (listener->widget)
         && listener->func (listener->widget, key);
}

void
gf_keys_listen (GtkWidget *widget, GfKeyFunc func)
{
  Listener *listener = g_new (Listener, 1);
  GClosure *closure = g_cclosure_new (G_CALLBACK (on_key), listener, NULL);

  *listener = (Listener) { widget, func };
  g_object_set_data_full (G_OBJECT (widget), "gf-listener", listener, g_free);
  g_object_watch_closure (G_OBJECT (widget), closure);
  g_signal_connect_closure (gtk_widget_get_toplevel (widget), "key-press-event",
                            closure, FALSE);
}
