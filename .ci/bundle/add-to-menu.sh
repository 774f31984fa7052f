#!/bin/sh
# Puts Opij1di, from this folder, into your menu, and `opij1di` into ~/.local/bin. --remove takes both out.
set -eu
here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/opij1di.desktop
icon=$data/icons/hicolor/scalable/apps/opij1di.svg
command=$HOME/.local/bin/opij1di

# A command that pip or pipx has put there is left alone: only a bundle has this script beside it.
is_a_bundles() {
    [ -L "$command" ] && { [ ! -e "$command" ] || [ -e "$(dirname "$(readlink "$command")")/add-to-menu.sh" ]; }
}

if is_a_bundles; then rm "$command"; fi
if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon"
    exit
fi

mkdir -p "$(dirname "$entry")" "$(dirname "$icon")" "$(dirname "$command")"
cp "$here/opij1di.svg" "$icon"
[ -e "$command" ] || ln -s "$here/opij1di" "$command"
# A desktop entry escapes a quoted path twice: once as an argument, and once as a value.
escaped=$(printf '%s' "$here/opij1di" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
    grep -v '^Exec=' "$here/opij1di.desktop"
    printf 'Exec="%s" %%f\n' "$escaped"
} >"$entry"
