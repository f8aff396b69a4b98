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
    {
        flock 9  # Steps may run side by side, but apt cannot.
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
    } 9<"$root/scripts/environment.sh" >&2
}

# python_packages [EXTRAS [PIP_FLAG]]: installs the checkout, again whenever pyproject.toml has changed.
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
    "$venv/bin/python" -m pip install --quiet ${2:-} --editable "$root${1:-}" >&2
    "$venv/bin/python" -c 'import OCP' 2>/dev/null || debian_packages libgl1 libx11-6 libxrender1 libexpat1
    cp "$root/pyproject.toml" "$stamp"
}

# freecad_folder VERSION: where conda_freecad puts that version. It is large, so all checkouts share it.
freecad_folder() {
    echo "${XDG_CACHE_HOME:-$HOME/.cache}/hbgear-cad/freecad-$1"
}

# conda_freecad VERSION: installs conda-forge's FreeCAD, unless it is there. "weekly" is its newest build.
conda_freecad() {
    local folder wanted=freecad=$1
    folder=$(freecad_folder "$1")
    [[ -e $folder/installed ]] && return
    if ! command -v micromamba >/dev/null; then
        echo "FreeCAD $1 is installed with micromamba, which is not on the PATH. Install it first." >&2
        return 2
    fi
    [[ $1 != weekly ]] || wanted=freecad
    echo "Installing FreeCAD $1 in $folder" >&2
    rm -rf "$folder"
    micromamba create --yes --quiet --no-pyc --prefix "$folder" --override-channels --channel conda-forge \
        "$wanted" scipy defusedxml >&2  # The weekly build's Addon Manager needs the last, and does not ask for it.
    touch "$folder/installed"
}

# test_programs and test_libraries: all that the tests need, but for conda-forge's FreeCAD.
test_programs() {
    debian_packages git freecad freecad-python3 python3-scipy xvfb xauth libgl1-mesa-dri calculix-ccx chromium \
        librecad poppler-utils fonts-dejavu-core libglu1-mesa libxcursor1 libxft2 libxinerama1 libgomp1
}

test_libraries() {
    unset PYTHONDONTWRITEBYTECODE  # Each module is then compiled once, when it is first used, and not in every process.
    python_packages "[test]" --no-compile
}
