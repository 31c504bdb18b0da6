#!/bin/bash
# Install the .deb in a minimal Debian that has no Python, use it as an ordinary user, and purge it.
# Then run the portable archive there, with the libraries that the package brought.
# Run as root, with debootstrap and Xvfb installed, after `python -m installer.linux`.
set -euo pipefail
cd "$(dirname "$0")/.."
SYSTEM=${FRACTILE_DEBIAN:-$PWD/build/debian}

# The window goes to a screen outside, so that the system holds only what the package asks for.
[ -n "${DISPLAY:-}" ] || exec xvfb-run -a bash installer/try_deb.sh
[ -d "$SYSTEM" ] || debootstrap --variant=minbase bookworm "$SYSTEM"

inside() { chroot "$SYSTEM" env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive "$@"; }
as_user() { inside runuser -u planner -- env -C /home/planner DISPLAY="$DISPLAY" XAUTHORITY=/tmp/screen LANG=C.UTF-8 "$@"; }

cp "$(ls -t dist/fractile_*.deb | head -1)" "$SYSTEM/tmp/fractile.deb"
install -m 644 "${XAUTHORITY:-$HOME/.Xauthority}" "$SYSTEM/tmp/screen"
inside id planner >/dev/null 2>&1 || inside useradd --create-home planner
inside apt-get -qq update
inside apt-get -qq install -y --no-install-recommends /tmp/fractile.deb >/dev/null
if inside sh -c 'command -v python3'; then echo "FAILED: the system has Python" && exit 1; fi

mount -t proc proc "$SYSTEM/proc"
trap 'umount "$SYSTEM/proc"; rm "$SYSTEM/tmp/screen"' EXIT
as_user fractile --self-test
as_user fractile fit /usr/lib/fractile/_internal/resources/examples/chemical_yield.csv | sed -n 1,2p
for SAVED in tests/project/formats/*.fractile; do
    install -m 644 "$SAVED" "$SYSTEM/tmp/saved.fractile"
    # A project may hold a plan, a fit or both.
    as_user fractile inventory /tmp/saved.fractile >/dev/null 2>&1 || as_user fractile fit /tmp/saved.fractile >/dev/null
    echo "ok: $SAVED runs"
done

inside apt-get -qq purge -y fractile >/dev/null
LEFT=$(find "$SYSTEM/etc" "$SYSTEM/usr" -iname '*fractile*')
[ -z "$LEFT" ] || { echo "FAILED: purging left $LEFT" && exit 1; }
echo "ok: the package installed, passed its self-test, and purged"

FOLDER='Mes données'
as_user mkdir -p "$FOLDER"
as_user tar -xz -C "$FOLDER" <"$(ls -t dist/Fractile-*.tar.gz | head -1)"
as_user "$FOLDER/Fractile/fractile" --self-test
as_user rm -r "$FOLDER"
echo "ok: the portable archive passed its self-test"
