# shellcheck shell=bash
# Sourced by the other scripts. Each `need_*` installs one thing, and returns at once if it is there.

readonly TRUNK_VERSION=0.21.14
readonly WASM=wasm32-unknown-unknown
readonly OLDEST_RUST=95

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Outside the checkout, so that a new clone starts warm.
CACHE=${NEXTLINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/nextline}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$CACHE/target}
export PATH=$CACHE/debian-rust:$CACHE/bin:$ROOT/node_modules/.bin:$PATH
mkdir -p "$CACHE"
# These name folders as the caller sees them.
for variable in NEXTLINE_EXAMPLES NEXTLINE_DATA; do
  case ${!variable:-/} in /*) ;; *) export "$variable=$PWD/${!variable}" ;; esac
done
cd "$ROOT" || exit 1

say() { printf '\033[1m==> %s\033[0m\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  say "Installing $* with apt"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

rust_is_recent() {
  has rustc && [ "$(rustc --version | cut -d. -f2)" -ge "$OLDEST_RUST" ]
}

has_wasm_std() {
  rust_is_recent && compgen -G "$(rustc --print sysroot)/lib/rustlib/$WASM/lib/libstd-*.rlib" >/dev/null
}

# Debian's compiler comes with its library's source, which is enough to build the target's.
use_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm lld-22
  mkdir -p "$CACHE/debian-rust"
  for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
    ln -sf "/usr/bin/$tool" "$CACHE/debian-rust/$tool"
  done
  hash -r
}

build_wasm_std() {
  say "Building Rust's standard library for WebAssembly (about a minute)"
  local crate library
  crate=$(mktemp -d)
  library=$(rustc --print sysroot)/lib/rustlib/$WASM/lib
  (
    cd "$crate" || exit 1
    cargo init --quiet --lib --vcs none --name empty
    CARGO_TARGET_DIR=target RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
      cargo build --quiet --release -Zbuild-std=std,panic_abort --target "$WASM"
    rm target/$WASM/release/deps/libempty-*
    as_root mkdir -p "$library"
    as_root cp target/$WASM/release/deps/*.{rlib,rmeta} "$library"
  )
  rm -r "$crate"
}

need_rust() {
  has_wasm_std && return
  if has rustup && rust_is_recent; then
    say "Adding the WebAssembly target with rustup"
    RUSTUP_MAX_RETRIES=0 rustup target add "$WASM" && rustup component add clippy rustfmt && has_wasm_std && return
    say "rustup could not; trying Debian's packages"
  fi
  has apt-get || fail "Nextline needs Rust 1.$OLDEST_RUST or later. Install it from https://rustup.rs, or run 'rustup update'."
  use_debian_rust
  has_wasm_std || build_wasm_std
}

# The tools do little work themselves, so they are compiled for a quick install.
cargo_install() {
  say "Installing $1 (a few minutes, once)"
  CARGO_TARGET_DIR=$CACHE/tool-build CARGO_PROFILE_RELEASE_OPT_LEVEL=$2 CARGO_PROFILE_RELEASE_LTO=false \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=256 cargo install --quiet --force --root "$CACHE" "$1" "${@:3}"
  rm -rf "$CACHE/tool-build"
  hash -r
}

has_version() { has "$1" && [ "$("$1" --version)" = "$1 $2" ]; }

need_trunk() {
  has_version trunk "$TRUNK_VERSION" || cargo_install "trunk@$TRUNK_VERSION" 0 --locked
  # The program must be of the very version that the crate is.
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  has_version wasm-bindgen "$bindgen" || cargo_install "wasm-bindgen-cli@$bindgen" 1 --bin wasm-bindgen
}

need_node_modules() {
  has npm || fail "Nextline's scripts need Node.js 20 or later. Install it from https://nodejs.org."
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing the npm packages (wasm-opt, Playwright, linters)"
  npm ci --silent
  cp package-lock.json node_modules/.installed
}

# need_program COMMAND BREW_NAME APT_PACKAGE...
need_program() {
  has "$1" && return
  if has apt-get; then
    apt_install "${@:3}"
  elif has brew; then
    say "Installing $2 with Homebrew"
    brew install "$2"
  else
    fail "Install $1, then run this again."
  fi
}

need_chromium() {
  [ -n "${CHROMIUM:-}" ] && return
  local candidate
  for candidate in chromium google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    CHROMIUM=$(command -v "$candidate") && export CHROMIUM && return
  done
  need_program chromium google-chrome chromium fonts-dejavu-core
  need_chromium
}

need_firefox() {
  [ -n "${FIREFOX:-}" ] && return
  local candidate
  for candidate in firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; do
    FIREFOX=$(command -v "$candidate") && export FIREFOX && return
  done
  need_program firefox-esr firefox firefox-esr
  need_firefox
}

need_build_tools() {
  need_rust
  need_node_modules
  need_trunk
}

build_site() {
  say "Building the site (some minutes the first time)"
  # Offline, so that Trunk takes the tools above and downloads none. Cargo has fetched what it needs by then.
  cargo fetch --quiet --locked
  trunk build --release --offline --locked --log warn
}
