# Sourced by the scripts beside it: makes .venv in the checkout, and installs what is missing.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

debian_packages() {
    local missing=() package as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu. If a step fails, install your system's versions of: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *" ok installed" ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    [[ $(id -u) == 0 ]] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# python_packages [EXTRAS]: installs the checkout, again whenever pyproject.toml has changed.
python_packages() {
    local stamp=$venv/installed${1:-}.toml python=${PYTHON:-python3}
    cmp -s "$root/pyproject.toml" "$stamp" && return
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "hbgear-cad needs Python 3.11 or newer. Install it, or name it in the variable PYTHON." >&2
        exit 2
    fi
    "$python" -c 'import ensurepip' 2>/dev/null || debian_packages python3-venv
    echo "Installing hbgear-cad and its libraries in $venv" >&2
    "$python" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --editable "$root${1:-}" >&2
    "$venv/bin/python" -c 'import OCP' 2>/dev/null || debian_packages libgl1 libx11-6 libxrender1 libexpat1
    cp "$root/pyproject.toml" "$stamp"
}
