#!/bin/bash
# Install, use, upgrade and uninstall the installer that build.sh made. Leaves a screenshot in the work folder.
# Given the installer of an earlier release, it installs that first, so that the new one goes over it.
set -euo pipefail
source "$(dirname "$0")/environment.sh"

cd "$ROOT"
INSTALLER=$(ls -t dist/Fractile-*-windows-x64.exe | head -1)
FOLDER='Mes données/Fractile à moi'
TARGET=$WINEPREFIX/drive_c/$FOLDER
PROJECT='Mes données/délais de mai.fractile'
SETTINGS='HKCU\Software\Fractile\Fractile'
UNINSTALL_KEY='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Fractile'

require() {
    local claim=$1
    shift
    if "$@" >/dev/null; then echo "ok: $claim"; else echo "FAILED: $claim" && exit 1; fi
}
fails() { ! "$@"; }
# A project may hold a plan, a fit or both.
runs() { windows "$TARGET/fractile-cli.exe" inventory "$1" || windows "$TARGET/fractile-cli.exe" fit "$1"; }
has_key() { windows reg query "$@"; }
has_shortcut() { [ -n "$(find "$WINEPREFIX/drive_c/users" -name Fractile.lnk)" ]; }

has_key "$SETTINGS" /v recent_files >/dev/null && windows reg delete "$SETTINGS" /f >/dev/null

# NSIS wants the folder unquoted, so each of its words is passed as an argument.
read -ra WORDS <<<"/D=C:\\${FOLDER//\//\\}"
if [ $# -gt 0 ]; then
    require "the earlier release installs" windows "$1" /S "${WORDS[@]}"
    require "the earlier release runs" windows "$TARGET/fractile-cli.exe" --version
    WORDS=()
fi
require "silent install" windows "$INSTALLER" /S "${WORDS[@]}"
require "the program is in a folder with spaces and accents" test -f "$TARGET/Fractile.exe"
require "Start menu entry" has_shortcut
require "project files open with it" has_key 'HKCU\Software\Classes\.fractile'
python3 -m installer.smoke wine "$TARGET/fractile-cli.exe"
require "self-test with no console" windows "$TARGET/Fractile.exe" --self-test

for SAVED in tests/project/formats/*.fractile; do
    require "$SAVED runs" runs "$SAVED"
done

cp tests/project/formats/1.fractile "$WINEPREFIX/drive_c/$PROJECT"
openbox >/dev/null 2>&1 &
# Windows merges the user's file types with the machine's. Wine 8 reads only the machine's.
for KEY in .fractile Fractile.Project; do
    windows reg copy "HKCU\\Software\\Classes\\$KEY" "HKCR\\$KEY" /s /f >/dev/null
done
# As a double click does, this goes by the file type and gives the program no console.
require "a project opens by its file type" wine start "C:\\${PROJECT//\//\\}"
for KEY in .fractile Fractile.Project; do windows reg delete "HKCR\\$KEY" /f >/dev/null; done
# A search fails if any window closes while it runs, so it is repeated.
for _ in $(seq 180); do
    WINDOW=$(xdotool search --onlyvisible --name 'mai\.fractile' 2>/dev/null) && break
    sleep 1
done
require "the window has the project's name" test -n "$WINDOW"
require "no upgrade while the program runs" fails windows "$INSTALLER" /S
sleep 30
import -window root "$WORK/window.png"
xdotool windowactivate --sync "$WINDOW" key ctrl+q
require "quitting leaves no process behind" timeout 60 wineserver --wait

require "the program noted its recent files" has_key "$SETTINGS" /v recent_files
echo mine >"$TARGET/notes.txt"
require "upgrade" windows "$INSTALLER" /S
require "it stayed in its folder" test -f "$TARGET/Fractile.exe"
require "it kept the settings" has_key "$SETTINGS" /v recent_files
require "it still passes the self-test" windows "$TARGET/fractile-cli.exe" --self-test

windows "$TARGET/Uninstall Fractile.exe" /S
wineserver --wait
require "uninstalling left only the user's file" test "$(ls -A "$TARGET")" = notes.txt
require "no Start menu entry" fails has_shortcut
require "no file association" fails has_key 'HKCU\Software\Classes\.fractile'
require "no entry among the installed apps" fails has_key "$UNINSTALL_KEY"
rm -r "$(dirname "$TARGET")"
echo "Look at $WORK/window.png"
