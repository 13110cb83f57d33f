python := ".venv/bin/python"
binary := "target/release/tintpaint"
tested := quote(env("TINTPAINT_BIN", "target/debug/tintpaint"))

# List the recipes
default:
    @just --list

# The release binary
build:
    cargo build --locked --release

# The Rust tests; with TINTPAINT_CORPUS set, the corpus tests too
test:
    cargo test -- {{ if env("TINTPAINT_CORPUS", "") == "" { "" } else { "--include-ignored" } }}

# A virtual environment with the Python tools and the peers
venv:
    test -d .venv || python3 -m venv .venv
    .venv/bin/pip install --quiet --disable-pip-version-check -r tools/requirements.txt

# Install the Python package into it
python-package profile="release": venv
    VIRTUAL_ENV=.venv .venv/bin/maturin develop --quiet --locked --profile {{ profile }} -m crates/tintpaint-py/Cargo.toml

# The Python tests
test-python: (python-package "dev")
    tools/need ffmpeg imagemagick libavif-bin libheif-examples libimage-exiftool-perl libjpeg-turbo-progs libjxl-tools \
        librsvg2-bin libtiff-tools pngcheck webp
    {{ python }} -m pytest -q crates/tintpaint-py/tests

# The tools that check the JavaScript; they need Node 20 or later
node-modules:
    command -v npm >/dev/null || tools/need nodejs npm
    test node_modules/.package-lock.json -nt package-lock.json || npm ci --no-audit --no-fund

# Chromium, unless CHROMIUM names one
browser: node-modules
    test -n "${CHROMIUM:-}" || tools/need chromium fonts-dejavu-core

# The paint page, end to end in the browser
test-page: browser
    tools/need unzip
    test -n "${TINTPAINT_BIN:-}" || cargo build --locked
    node --test --test-concurrency=2 --test-reporter=spec browser/tests/*.test.js

# The C library as installed, from C and C++ under valgrind; any flags go to cargo
test-c *flags:
    #!/usr/bin/env bash
    set -euo pipefail
    tools/need g++ imagemagick make pkg-config valgrind
    test -n "${TINTPAINT_BIN:-}" || cargo build --locked
    work=$(mktemp -d)
    trap 'rm -r "$work"' EXIT
    make --silent -C crates/tintpaint-c install PROFILE=dev CARGO_FLAGS="--locked {{ flags }}" BUILD="$work/build" PREFIX="$work/prefix"
    crates/tintpaint-c/tests/run "$work/prefix" {{ tested }}

# The npm package, as target/tintpaint-wasm-VERSION.tgz
npm-package: node-modules
    mkdir -p target && rm -f target/tintpaint-wasm-*.tgz
    tools/cross wasm32-unknown-unknown npm pack --silent --pack-destination target ./crates/tintpaint-wasm

# That package as installed, in Node and in Chromium
test-wasm: browser npm-package
    test -n "${TINTPAINT_BIN:-}" || cargo build --locked
    crates/tintpaint-wasm/tests/run "$PWD"/target/tintpaint-wasm-*.tgz {{ tested }}

# The command's tests on Windows, under Wine; with --files, the file tests
test-windows *arguments:
    tools/windows {{ arguments }}

# Unoptimized, as the generator runs for a moment and compiles for a minute.
# Rewrite the C header and the steps of Python and JavaScript from the table of steps
bindings *arguments:
    RUSTFLAGS="-Copt-level=0 -Cdebuginfo=0" cargo run --locked --quiet -p tintpaint-bindings -- {{ arguments }}

# Formatting, lints, types and documentation
lint: venv node-modules
    {{ just_executable() }} bindings --check
    for folder in . benches/rust-peers fuzz; do cargo fmt --manifest-path $folder/Cargo.toml --all --check || exit; done
    cargo clippy --locked --workspace --all-targets -- -D warnings
    cargo clippy --locked -p tintpaint --no-default-features -- -D warnings
    for folder in benches/rust-peers fuzz; do cargo clippy --locked --manifest-path $folder/Cargo.toml --target-dir target -- -D warnings || exit; done
    RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps
    .venv/bin/ruff format --check .
    .venv/bin/ruff check .
    .venv/bin/mypy
    npx biome check --error-on-warnings .
    npx tsc
    npx tsc --project browser

# Clippy on the code that is only for Windows or WebAssembly
lint-targets:
    tools/need gcc-mingw-w64-x86-64-win32
    CFLAGS=-O0 tools/cross x86_64-pc-windows-gnu cargo clippy --locked -p tintpaint --lib --bins --test cli --target x86_64-pc-windows-gnu -- -D warnings
    RUSTFLAGS="-Ctarget-feature=+simd128 --cfg=tintpaint_lean" tools/cross wasm32-unknown-unknown cargo clippy --locked -p tintpaint-wasm --target wasm32-unknown-unknown -- -D warnings

# Scalar and a plain loop against each back end on this CPU
bench *arguments: build
    {{ binary }} bench {{ arguments }}

# The criterion benches whose names match, such as tint/rgb8; all of them take about an hour
criterion pattern="":
    cargo bench --locked -p tintpaint-benches -- '{{ pattern }}'

# Race the peers on a folder of photos, or on generated ones, and rewrite docs/benchmarks.md
[positional-arguments]
compare *arguments: build python-package
    tools/need ffmpeg gtk-update-icon-cache imagemagick librsvg2-bin time
    test -x target/lutgen/bin/lutgen || cargo install --locked --root target/lutgen lutgen-cli
    cargo build --locked --release --manifest-path benches/rust-peers/Cargo.toml
    PYTHONPATH=benches {{ python }} -m compare "$@"

# The paint page's delays and memory, on a photo with a coloured part at that place, or on the cup at 24 Mpx
bench-page photo="target/cup.jpg" place="0.3,0.7" scale="1": build browser
    tools/need imagemagick procps
    test -f target/cup.jpg || convert fixtures/coffee.png -resize '6000x4000!' -seed 1 -attenuate 0.15 +noise Gaussian -quality 92 target/cup.jpg
    TINTPAINT_BIN={{ binary }} node browser/bench/main.js {{ quote(photo) }} {{ place }} {{ scale }}

# Race the npm package against plain JavaScript, and rewrite the figures in its README
bench-wasm: browser npm-package
    tools/need imagemagick
    node crates/tintpaint-wasm/bench/main.js

# Remake the generated fixtures and the pictures of the README and the docs
pictures: build venv browser
    tools/need ffmpeg librsvg2-bin
    {{ python }} tools/fixtures.py
    {{ python }} tools/pictures.py {{ binary }}
    TINTPAINT_BIN={{ binary }} node browser/screenshot.js docs/images/paint.jpg

# The binary on emulated CPUs with only SSE2, SSE4.2 and AVX2
old-x86 profile="release":
    cargo build --locked --profile {{ profile }}
    tools/old-x86 target/{{ replace(profile, "dev", "debug") }}/tintpaint

# The kernel tests on emulated ARM
arm *arguments="--skip every_color":
    tools/arm {{ arguments }}

# The kernel tests that reach every unsafe block of the AVX2 back end, under valgrind
valgrind:
    tools/need valgrind
    cargo test --locked --config 'target."cfg(all())".runner="valgrind --quiet --error-exitcode=1"' \
        -p tintpaint-simd --test kernels -- geometry same_bytes conversions::planes cases

# Fuzz one of containers, bands, metadata, lists, names, svg and views; further folders seed it
fuzz target seconds="180" *seeds="fixtures":
    command -v cargo-fuzz || cargo install --locked cargo-fuzz
    mkdir -p fuzz/corpus/{{ target }}
    cargo fuzz run --sanitizer none {{ target }} fuzz/corpus/{{ target }} {{ seeds }} -- \
        -max_total_time={{ seconds }} -max_len=8192 -timeout=10

# Install each package from git and as built, and run it outside the checkout
packages *kinds: browser
    tools/need g++ imagemagick make pkg-config valgrind
    tools/packages {{ kinds }}
