# shellcheck shell=bash
# What the other scripts share: finding out what this machine lacks, and installing it or saying how to.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

BUILD_PACKAGES=(build-essential ca-certificates curl)
# Mesa includes a software driver, so pictures need no GPU.
PICTURE_PACKAGES=(libvulkan1 mesa-vulkan-drivers)
WINDOW_PACKAGES=(libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 libxrandr2)
TEST_PACKAGES=(xauth xdotool xvfb)
PYTHON_PACKAGES=(python3 python3-venv)

say() { printf '%s\n' "$*" >&2; }

# Installs those of the Debian packages that are missing. Elsewhere, only names them.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    [[ $(uname) != Linux ]] || say "This is not Debian. If a step fails, install your system's equivalents of: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    as_root=(sudo)
    [[ -t 0 ]] || as_root+=(--non-interactive)
  fi
  say "Installing ${missing[*]}"
  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq >&2 || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2; then
    say "These packages are missing. Install them, then run this again:"
    say "  sudo apt-get update && sudo apt-get install ${missing[*]}"
    exit 1
  fi
}

# Makes `cargo` one that is new enough, through rustup if that is installed.
need_rust() {
  local wanted have
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")
  [[ ! -x ${CARGO_HOME:-$HOME/.cargo}/bin/cargo ]] || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
  have=$(cargo --version 2>/dev/null | cut -d ' ' -f 2) || true
  if [[ $(printf '%s\n' "$wanted" "${have:-0}" | sort -V | head -n 1) == "$wanted" ]]; then
    return
  fi
  if ! command -v rustup >/dev/null; then
    say "Diedro needs Rust $wanted or later${have:+, and this machine has $have}. Install it, then run this again:"
    say "  curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y"
    exit 1
  fi
  say "Installing Rust $wanted"
  rustup toolchain install --profile minimal --no-self-update "$wanted" >&2
  export RUSTUP_TOOLCHAIN=$wanted
}

# Cargo's folder for what it builds.
target_folder() {
  cargo metadata --manifest-path "$root/Cargo.toml" --no-deps --format-version 1 |
    sed 's/.*"target_directory":"\([^"]*\)".*/\1/'
}
